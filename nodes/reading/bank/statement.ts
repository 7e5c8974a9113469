// Tells a bank's file by its content, and reads it.
import { decodeText } from '../encodings';
import type { Fields } from '../json';
import { quote, Refusal, type Warned } from '../reader';
import { binaryKind, isArchive, isWorkbook } from '../tables/fileKinds';
import { gridsOfFile } from '../tables/fromFile';
import {
	cellsOf,
	FileBudget,
	headerOf,
	MAX_FILE_MEGABYTES,
	MAX_ROWS,
	UnreadableFile,
} from '../tables/grid';
import { byLikeness } from '../tables/header';
import { Archive } from '../zip';
import { readCamt } from './camt';
import { isBankColumn } from './columns';
import { BankStatement, type BankEntry } from './entry';
import { readMt940 } from './mt940';
import { readOfx } from './ofx';
import { readItems, readTable, type BankRow, type TableSettings } from './table';

const READERS: Array<[RegExp, (text: string, statement: BankStatement) => Promise<void>]> = [
	[/<(\w+:)?BkToCstmr(Stmt|AcctRpt|DbtCdtNtfctn)\b/, readCamt],
	[/<OFX>/, readOfx],
	[/^:(60[FM]|34F):/m, readMt940],
];
const HEAD_LENGTH = 5000;

const readerOf = (text: string): (typeof READERS)[number][1] | undefined =>
	READERS.find(([sign]) => sign.test(text.slice(0, HEAD_LENGTH)))?.[1];

async function readZip(bytes: Buffer, statement: BankStatement): Promise<number[]> {
	const archive = new Archive(bytes);
	const names = archive.names
		.filter((name) => name.endsWith('.xml') && !name.startsWith('__macosx/'))
		.sort();
	if (names.length === 0)
		throw new UnreadableFile(
			'is an archive with no XML statement in it. Unpack it first, such as with the Compression node.',
		);
	const starts = [];
	let length = 0;
	for (const name of names) {
		let xml = '';
		for await (const chunk of archive.text(name)) {
			if ((length += chunk.length) > MAX_FILE_MEGABYTES * 1e6)
				throw new UnreadableFile(
					`unpacks to more than the limit of ${MAX_FILE_MEGABYTES} MB. Export a shorter period.`,
				);
			xml += chunk;
		}
		if (readerOf(xml) !== readCamt)
			throw new UnreadableFile(
				`holds ${quote(name)}, which is no CAMT statement. Remove it from the archive.`,
			);
		starts.push(statement.entries.length);
		await readCamt(xml, statement);
	}
	return starts;
}

/** Gives where each of its files starts among the entries. */
async function readInto(
	statement: BankStatement,
	bytes: Buffer,
	how: TableSettings & { encoding?: string },
): Promise<number[]> {
	if (isArchive(bytes) && !isWorkbook(bytes)) return await readZip(bytes, statement);
	const text = binaryKind(bytes) ? '' : await decodeText(bytes, how.encoding);
	const read = readerOf(text);
	if (read) return await read(text, statement).then(() => [0]);
	const wish = { names: [], isUsual: isBankColumn };
	const grids = await gridsOfFile(bytes, wish, how, new FileBudget(MAX_ROWS));
	if (grids instanceof Refusal)
		throw new UnreadableFile(
			/limit|password|damaged|quot/.test(grids.reason)
				? grids.reason
				: `${grids.reason.split('. ')[0].replace(/\.$/, '')}. Download the statement as CAMT, MT940, OFX, CSV or .xlsx.`,
		);
	const [best] = grids
		.flatMap((grid) => {
			const header = headerOf(grid, wish);
			return header ? { ...header, grid } : [];
		})
		.sort(byLikeness);
	function* rows(): Generator<BankRow> {
		for (const row of best.grid.rows.slice(best.index + 1))
			yield { place: `Line ${row.line}`, cells: cellsOf(row) };
	}
	await readTable(best?.cells ?? [], rows, how, statement);
	return [0];
}

/** The entries of each file in it, as two files may tell of the same money. `source` is a file or a node's items. */
export async function readBankStatement(
	source: Buffer | Fields[],
	how: TableSettings & { encoding?: string },
	budget: FileBudget,
): Promise<Warned<BankEntry[][]> | Refusal> {
	const statement = new BankStatement(budget);
	try {
		const starts = Array.isArray(source)
			? await readItems(source, how, statement).then(() => [0])
			: await readInto(statement, source, how);
		return {
			value: starts.map((start, index) => statement.entries.slice(start, starts[index + 1])),
			warnings: [...statement.warnings],
		};
	} catch (error) {
		if (error instanceof UnreadableFile)
			return new Refusal(error.message.replace('is a workbook that is damaged', 'is damaged'));
		// Damage can point a zip's offsets anywhere, and make its parts fail to unpack.
		return new Refusal('is damaged or cut short. Download it again.');
	}
}
