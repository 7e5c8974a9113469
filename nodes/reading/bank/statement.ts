// Tells a bank's file by its content, and reads it.
import { decodeText } from '../encodings';
import type { Fields } from '../json';
import type { Warned } from '../reader';
import { quote, Refusal } from '../reader';
import { binaryKind, isArchive, isWorkbook, NoTable } from '../tables/fileKinds';
import { tablesOfFile } from '../tables/fromFile';
import { tableOfItems } from '../tables/fromItems';
import { FileBudget, MAX_FILE_MEGABYTES, MAX_ROWS, UnreadableFile } from '../tables/grid';
import type { Table } from '../tables/table';
import { Archive } from '../zip';
import { readCamt } from './camt';
import type { BankColumns } from './columns';
import { isBankColumn } from './columns';
import type { BankEntry } from './entry';
import { BankStatement } from './entry';
import { readMt940 } from './mt940';
import { readOfx } from './ofx';
import type { TableSettings } from './table';
import { BANK_HEADER, readTable } from './table';

const READERS: Array<[RegExp, (text: string, statement: BankStatement) => Promise<void>]> = [
	[/<(\w+:)?BkToCstmr(Stmt|AcctRpt|DbtCdtNtfctn)\b/, readCamt],
	[/<OFX[\s>]/i, readOfx],
	[/^:(60[FM]?|34F):/m, readMt940],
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
	const tables = await tablesOfFile({ bytes, item: 0 }, BANK_HEADER, how, new FileBudget(MAX_ROWS));
	if (tables instanceof Refusal)
		throw new UnreadableFile(
			tables instanceof NoTable
				? `${tables.what}. Download the statement as CAMT, MT940, OFX, CSV or .xlsx.`
				: tables.reason,
		);
	const usualNames = (table: Table): number =>
		table.sample(BANK_HEADER).header.filter(isBankColumn).length;
	await readTable(
		tables.reduce((best, table) => (usualNames(table) > usualNames(best) ? table : best)),
		how,
		statement,
	);
	return [0];
}

/** The entries of each file in it, as two files may tell of the same money. `source` is a file or a node's items. */
export async function readBankStatement(
	source: Buffer | Fields[],
	how: TableSettings & { encoding?: string },
	budget: FileBudget,
): Promise<(Warned<BankEntry[][]> & { columns?: BankColumns }) | Refusal> {
	const statement = new BankStatement(budget);
	try {
		const starts = Array.isArray(source)
			? await readTable(tableOfItems(source), how, statement).then(() => [0])
			: await readInto(statement, source, how);
		return {
			value: starts.map((start, index) => statement.entries.slice(start, starts[index + 1])),
			warnings: [...statement.warnings],
			columns: statement.columns,
		};
	} catch (error) {
		if (error instanceof UnreadableFile) return new Refusal(error.message);
		// Damage can point a zip's offsets anywhere, and make its parts fail to unpack.
		return new Refusal('is damaged or cut short. Download it again.');
	}
}
