import { InputError } from '../../../invoice/input/problems';
import { mapPaced } from '../../../pace';
import { Refusal } from '../../../reading/reader';
import { type BillRow, billRowsOf } from '../../../reading/tables/billRows';
import { tablesOfFile } from '../../../reading/tables/fromFile';
import { FileBudget, MAX_ROWS } from '../../../reading/tables/grid';
import { placeOf, type TableRow } from '../../../reading/tables/table';
import { listOf, readText } from '../../../reading/texts';
import { text } from '../../fields/build';
import { filesOf } from '../../input/files';
import { asOne, type Operation, type Output } from '../../run/operation';

const readNames = listOf(readText);

function outputOf({ row, names, fault }: BillRow, columns: string[]): Output {
	const bill = names.filter(Boolean).join(' ');
	const json = fault
		? { error: `${placeOf(row)}${bill && ` (${bill})`} ${fault}` }
		: {
				...Object.fromEntries(columns.map((name, place) => [name, row.cells[place] ?? ''])),
				bill,
				line: row.line,
			};
	return { json, items: [row.item] };
}

export const readRows: Operation = {
	choice: {
		name: 'Read Rows',
		value: 'readRows',
		action: 'Read rows to bill from file',
		description:
			'Turn a CSV file or a workbook into items for Create and Send. Choose it over Extract From File to have each broken row named.',
	},
	output: () => ({ bill: 'string', line: 'number' }),
	hasFieldPicker: false,
	fields: [
		text('columnNames', {
			required: true,
			placeholder: 'e.g. Customer, Period, Email, Item, Price',
			description:
				'The columns to read, with commas between them. The file may write them in another letter case.',
		}),
		text('billColumns', {
			displayName: 'Columns That Name a Bill',
			required: true,
			placeholder: 'e.g. Customer, Period',
			description:
				'Rows that agree in these columns are one bill. If one of its rows is broken, all of them come out as errors.',
		}),
	],
	options: [text('sheet', { description: "The workbook's sheet to read, if it has several" })],
	group: asOne,
	prepare(input) {
		const [named = [], naming = []] = ['columnNames', 'billColumns'].map(
			(name): string[] | undefined => input.required(name, readNames),
		);
		const columns = [...new Set([...named, ...naming])];
		const sheet = input.option('sheet', readText);
		return {
			async run() {
				const budget = new FileBudget(MAX_ROWS);
				const rows: TableRow[][] = [];
				for await (const file of filesOf(input.run)) {
					const tables = await tablesOfFile(file, { names: columns }, { sheet }, budget);
					const own =
						tables instanceof Refusal
							? tables
							: tables.length > 1
								? new Refusal('has several sheets. Name one as Sheet in Options.')
								: await tables[0].rows({ names: columns });
					if (own instanceof Refusal) throw new InputError([`${file.name} ${own.reason}`]);
					if (own.length === 0)
						throw new InputError([
							`${file.name} has no rows below its header. Upload one that has.`,
						]);
					rows.push(own);
				}
				const read = await billRowsOf(
					rows.flat(),
					columns,
					naming.map((name) => columns.indexOf(name)),
				);
				return await mapPaced(read, (row) => outputOf(row, columns));
			},
		};
	},
};
