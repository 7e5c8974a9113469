import { Refusal } from '../reader';

const EXPORT_AS_CSV = 'Export it as CSV or as an .xlsx workbook.';
const SAVE_AS_XLSX =
	'Save it as .xlsx or CSV, or read it with Extract From File and set Ledger Source to Input Items.';
const READ_AS_ITEMS =
	'Export the ledger as CSV, or read it with Extract From File and set Ledger Source to Input Items.';

/** What a file is instead of a table. The advice is for a ledger; whoever wants something else gives their own. */
export class NoTable extends Refusal {
	constructor(
		readonly what: string,
		advice: string,
	) {
		super(`${what}. ${advice}`);
	}
}

export const isArchive = (bytes: Buffer): boolean => bytes.toString('hex', 0, 4) === '504b0304';

/** An archive's names are not compressed. */
export const isWorkbook = (bytes: Buffer): boolean =>
	isArchive(bytes) &&
	!bytes.includes('xl/workbook.bin') &&
	(bytes.includes('workbook.xml') || bytes.includes('xl/worksheets'));

/** By the start of a file's bytes, written in hex. */
const SIGNATURES: Array<[RegExp, NoTable]> = [
	[/^255044462d/, new NoTable('is a PDF', EXPORT_AS_CSV)],
	[
		/^d0cf11e0/,
		new NoTable('is an older Excel workbook (.xls) or another Office file', SAVE_AS_XLSX),
	],
	[
		/^(504b0[35]0[46]|1f8b08|377abcaf|526172211a)/,
		new NoTable('is an archive', 'Unpack it first, such as with the Compression node.'),
	],
	[/^(89504e47|ffd8ff|474946383[79]61)/, new NoTable('is an image', EXPORT_AS_CSV)],
];

/** By a part that each holds. */
const OTHER_WORKBOOKS = [
	['opendocument.spreadsheet', 'an OpenDocument workbook (.ods)'],
	['Index/Document.iwa', 'a Numbers workbook'],
	['xl/workbook.bin', 'a binary Excel workbook (.xlsb)'],
];

/** Names a file that is something other than text. */
export function binaryKind(bytes: Buffer): Refusal | undefined {
	const start = bytes.toString('hex', 0, 8);
	if (start.startsWith('d0cf11e0') && bytes.includes('EncryptedPackage', 0, 'utf16le'))
		return new Refusal(
			'is a workbook with a password. Open it, remove the password, and save it again.',
		);
	const [, other] =
		(isArchive(bytes) && OTHER_WORKBOOKS.find(([part]) => bytes.includes(part))) || [];
	return other
		? new NoTable(`is ${other}`, SAVE_AS_XLSX)
		: SIGNATURES.find(([signature]) => signature.test(start))?.[1];
}

/** Names text that is no table. */
export function textKind(text: string): Refusal | undefined {
	const start = text.slice(0, 2000).trim();
	if (start === '') return new NoTable('is empty', 'Export it again.');
	// A stray one in a note does no harm, while in random bytes every ninth is a control character.
	const controls = start.match(/[^\P{Cc}\t\n\r\f]/gu)?.length ?? 0;
	if (controls > start.length / 15 || /^\ufffd+$/.test(start))
		return new NoTable('is not text', EXPORT_AS_CSV);
	if (/^<(!doctype|\?xml|html|head|body|table)\b/i.test(start))
		return new NoTable(
			'is a web page or XML, not a table',
			`Check that the download did not end at a login page. If its name ends in .xls, open it in a spreadsheet program and save it as .xlsx.`,
		);
	return /^(\{\s*"|\[\s*[{[\]])/.test(start) ? new NoTable('is JSON', READ_AS_ITEMS) : undefined;
}
