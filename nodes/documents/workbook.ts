import { mapPaced } from '../pace';
import { daysBetween } from '../reading/calendar';
import { elementsOf, xmlFile, type Markup } from './einvoice/xml';

// Tables as an Excel workbook. n8n's own node writes one sheet, and every date and amount of ours as text.

/** In the order of their styles. Text is stored as text, so that a name such as =1+1 is no formula. */
const CELL_TYPES = ['text', 'number', 'money', 'day'] as const;
export type CellType = (typeof CELL_TYPES)[number];
/** Excel's built-in formats: text, general, #,##0.00, and the reader's own short date. */
const NUMBER_FORMATS = ['49', '0', '4', '14'];

export interface Sheet {
	name: string;
	columns: Array<{ heading: string; type: CellType }>;
	rows: Array<Array<string | number | null>>;
}

const element = elementsOf('');
const OFFICE = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${OFFICE}/spreadsheetml/2006/main"`;
const RELATIONS = `${OFFICE}/officeDocument/2006/relationships`;
const CONTENT = 'application/vnd.openxmlformats-officedocument.spreadsheetml';
export const WORKBOOK_TYPE = `${CONTENT}.sheet`;

function cellOf(
	value: string | number | null,
	type: CellType,
	r: string,
	s = String(CELL_TYPES.indexOf(type)),
): Markup {
	const text = String(value ?? '');
	if (type === 'text')
		return element('c', [element('is', [element('t', text)])], { r, s, t: 'inlineStr' });
	return element(
		'c',
		[element('v', type === 'day' && text ? String(daysBetween('1899-12-30', text)) : text)],
		{ r, s },
	);
}

async function sheetXml({ columns, rows }: Sheet): Promise<string> {
	const place = (column: number, row: number): string =>
		`${String.fromCharCode(65 + column)}${row + 1}`;
	const header = element(
		'row',
		columns.map(({ heading, type }, column) =>
			cellOf(
				heading,
				'text',
				place(column, 0),
				String(CELL_TYPES.length + CELL_TYPES.indexOf(type)),
			),
		),
		{ r: '1' },
	);
	const body = await mapPaced(
		rows.entries(),
		([row, cells]) =>
			element(
				'row',
				cells.map((value, column) => cellOf(value, columns[column].type, place(column, row + 1))),
				{ r: String(row + 2) },
			).xml,
	);
	const widths = columns.map(({ heading }, column) => {
		const longest = rows
			.slice(0, 200)
			.reduce((most, cells) => Math.max(most, String(cells[column] ?? '').length), heading.length);
		return `<col min="${column + 1}" max="${column + 1}" width="${Math.min(longest, 40) + 4}" customWidth="1"/>`;
	});
	const frozenHeader =
		'<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView></sheetViews>';
	return `<worksheet ${MAIN}>${frozenHeader}<cols>${widths.join('')}</cols><sheetData>${header.xml}${body.join('')}</sheetData></worksheet>`;
}

const FONT = '<sz val="11"/><name val="Calibri"/>';
const styleOf = (type: CellType, format: string, font: number): string =>
	`<xf numFmtId="${format}" fontId="${font}" applyNumberFormat="1" applyFont="1" applyAlignment="1"><alignment horizontal="${type === 'text' || type === 'day' ? 'left' : 'right'}" indent="1"/></xf>`;

/** One for each type of cell, and then one for each type's heading, which stands on the same side. */
const STYLES = [
	`<styleSheet ${MAIN}><fonts><font>${FONT}</font><font><b/>${FONT}</font></fonts>`,
	'<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills><borders><border/></borders>',
	'<cellStyleXfs><xf/></cellStyleXfs><cellXfs>',
	...CELL_TYPES.map((type, index) => styleOf(type, NUMBER_FORMATS[index], 0)),
	...CELL_TYPES.map((type) => styleOf(type, NUMBER_FORMATS[0], 1)),
	'</cellXfs></styleSheet>',
].join('');

/** A gzip stream holds just what a zip file's entry needs: the deflated bytes, then their checksum and their size. */
async function zipped(parts: Array<[name: string, xml: string]>): Promise<Buffer> {
	const [files, directory]: Buffer[][] = [[], []];
	let offset = 0;
	const numbers = (...values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer);
	for (const [name, xml] of parts) {
		const gzip = Buffer.from(
			await new Response(
				new Blob([xmlFile({ xml })]).stream().pipeThrough(new CompressionStream('gzip')),
			).arrayBuffer(),
		);
		const packed = gzip.subarray(10, -8);
		// Version 2.0, no flags, deflated, and dated 1 January 1980.
		const entry = [
			Buffer.from('14000000080000002100', 'hex'),
			gzip.subarray(-8, -4),
			numbers(packed.length),
			gzip.subarray(-4),
			numbers(name.length),
		];
		const file = Buffer.concat([numbers(0x04034b50), ...entry, Buffer.from(name), packed]);
		directory.push(
			numbers(0x02014b50),
			Buffer.from('1400', 'hex'),
			...entry,
			Buffer.alloc(10),
			numbers(offset),
			Buffer.from(name),
		);
		files.push(file);
		offset += file.length;
	}
	const listing = Buffer.concat(directory);
	return Buffer.concat([
		...files,
		listing,
		numbers(0x06054b50, 0, parts.length * 0x10001, listing.length, offset),
		Buffer.alloc(2),
	]);
}

export async function writeWorkbook(sheets: Sheet[]): Promise<Buffer> {
	const relations = (targets: Array<[type: string, target: string]>): string =>
		`<Relationships xmlns="${OFFICE}/package/2006/relationships">${targets.map(([type, target], index) => `<Relationship Id="r${index}" Type="${RELATIONS}/${type}" Target="${target}"/>`).join('')}</Relationships>`;
	const inner: Array<[type: string, target: string]> = [
		...sheets.map((_, index): [string, string] => [
			'worksheet',
			`worksheets/sheet${index + 1}.xml`,
		]),
		['styles', 'styles.xml'],
	];
	const types = [['sheet.main', 'workbook.xml'], ...inner].map(
		([type, target]) => `<Override PartName="/xl/${target}" ContentType="${CONTENT}.${type}+xml"/>`,
	);
	const parts: Array<[string, string]> = [
		[
			'[Content_Types].xml',
			`<Types xmlns="${OFFICE}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>${types.join('')}</Types>`,
		],
		['_rels/.rels', relations([['officeDocument', 'xl/workbook.xml']])],
		[
			'xl/workbook.xml',
			`<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${sheets.map(({ name }, index) => `<sheet name="${name}" sheetId="${index + 1}" r:id="r${index}"/>`).join('')}</sheets></workbook>`,
		],
		['xl/_rels/workbook.xml.rels', relations(inner)],
		['xl/styles.xml', STYLES],
	];
	for (const [index, sheet] of sheets.entries())
		parts.push([`xl/${inner[index][1]}`, await sheetXml(sheet)]);
	return await zipped(parts);
}

/** The same tables for a node that writes to a spreadsheet: each row under its headings. */
export const tablesOf = (sheets: Sheet[]): Record<string, object[]> =>
	Object.fromEntries(
		sheets.map(({ name, columns, rows }) => [
			name,
			rows.map((cells) =>
				Object.fromEntries(columns.map(({ heading }, column) => [heading, cells[column]])),
			),
		]),
	);
