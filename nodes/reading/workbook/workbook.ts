// An .xlsx file: a zip of XML parts, which name each other through relationships.
import { quote, Refusal } from '../reader';
import { FileBudget, UnreadableFile, type Grid } from '../tables/grid';
import { namesOfColumns } from '../tables/header';
import { attribute, plainText, readTags } from '../xmlTags';
import { Archive, damaged } from '../zip';
import { rowsOfSheet, type SheetContext } from './sheet';
import { numberStyles } from './styles';

const MAX_SHARED_STRINGS = 3_000_000;
const MAX_LISTED = 10_000;
const EPOCHS = { usual: '1899-12-30', from1904: '1904-01-01' };

const [idIn, relationIdIn, kindIn, targetIn, nameIn, stateIn, from1904In] = [
	'Id',
	'id',
	'Type',
	'Target',
	'name',
	'state',
	'date1904',
].map(attribute);

/** The attributes of each of these tags in a part. */
async function tagsIn(archive: Archive, part: string, names: string[]): Promise<string[][]> {
	const found = names.map((): string[] => []);
	await readTags(archive.text(part), {
		open(name, attributes) {
			if ((found[names.indexOf(name)]?.push(attributes) ?? 0) > MAX_LISTED) throw damaged();
		},
	});
	return found;
}

async function sharedStrings(chunks: AsyncIterable<string>): Promise<string[]> {
	const strings: string[] = [];
	const budget = new FileBudget(MAX_SHARED_STRINGS);
	let [runs, isPhonetic] = ['', false];
	await readTags(chunks, {
		open(name, _, text) {
			if (name === 'rPh') isPhonetic = true;
			else if (name === 't' && !isPhonetic) runs += text;
		},
		close(name) {
			if (name === 'rPh') isPhonetic = false;
			if (name !== 'si') return;
			budget.spend(runs.length, 1);
			// A copy, as a slice would keep all of its chunk alive.
			strings.push(Buffer.from(plainText(runs)).toString());
			runs = '';
		},
	});
	return strings;
}

async function readSheets(
	bytes: Buffer,
	wanted: string | undefined,
	budget: FileBudget,
): Promise<Grid[]> {
	const archive = new Archive(bytes);
	const book = archive.names.find((name) => /(^|\/)workbook\.xml$/.test(name)) ?? '';
	const folder = book.slice(0, book.lastIndexOf('/') + 1);
	const [sheets, [properties = '']] = await tagsIn(archive, book, ['sheet', 'workbookPr']);
	const [relations] = await tagsIn(archive, `${folder}_rels/workbook.xml.rels`, ['Relationship']);
	const partOf = (kind: string, id?: string): string | undefined => {
		const target = targetIn(
			relations.find(
				(each) => kindIn(each)?.endsWith(`/${kind}`) && (id ?? idIn(each)) === idIn(each),
			) ?? '',
		);
		return target && (target.startsWith('/') ? target.slice(1) : folder + target);
	};

	const all = sheets.flatMap((sheet) => {
		const part = partOf('worksheet', relationIdIn(sheet) ?? '');
		return part
			? { name: nameIn(sheet) ?? '', isHidden: /hidden/i.test(stateIn(sheet) ?? ''), part }
			: [];
	});
	const chosen = all.filter(({ name, isHidden }) =>
		wanted ? name.trim().toLowerCase() === wanted.toLowerCase() : !isHidden,
	);
	if (chosen.length === 0)
		throw new UnreadableFile(
			`has no ${wanted ? `sheet ${quote(wanted)}` : 'visible sheet'}; its sheets are ${namesOfColumns(all.map(({ name }) => name))}. Enter one as Sheet in Options.`,
		);

	const [strings, styles] = ['sharedStrings', 'styles'].map((kind) =>
		archive.names.find((name) => name === partOf(kind)?.toLowerCase()),
	);
	archive.expect([strings ?? '', ...chosen.map(({ part }) => part)]);
	const context: SheetContext = {
		strings: strings ? await sharedStrings(archive.text(strings)) : [],
		styles: styles ? await numberStyles(archive.text(styles)) : [],
		epoch: /^(1|true)$/.test(from1904In(properties) ?? '') ? EPOCHS.from1904 : EPOCHS.usual,
		budget,
	};
	const grids: Grid[] = [];
	for (const { name, part } of chosen)
		grids.push({ sheet: name, rows: await rowsOfSheet(archive.text(part), context) });
	const filled = grids.filter(({ rows }) => rows.length > 0);
	if (filled.length === 0) throw new UnreadableFile('is empty. Export the ledger again.');
	return filled;
}

/** The visible sheets that hold anything, or else the one that is named. */
export async function sheetsOf(
	bytes: Buffer,
	wanted: string | undefined,
	budget: FileBudget,
): Promise<Grid[] | Refusal> {
	// Any other error is a read past the end of the file, or the platform's word that a checksum is wrong.
	return await readSheets(bytes, wanted, budget).catch(
		(error: unknown) => new Refusal((error instanceof UnreadableFile ? error : damaged()).message),
	);
}
