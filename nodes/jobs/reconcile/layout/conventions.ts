// How the books write things, as all their rows together show it.
import { InputError } from '../../../invoice/input/problems';
import { sum } from '../../../invoice/money';
import { invoiceOfNote } from '../../../invoice/notes';
import { filterPaced, forEachPaced, groupPaced, mapPaced } from '../../../pace';
import { quote, type Warned } from '../../../reading/reader';
import { dateFormatsIn, numberFormatsIn, provenBy } from '../../../reading/tables/formats';
import { namesOfColumns } from '../../../reading/tables/header';
import type { TableRow } from '../../../reading/tables/table';
import { squash } from '../../../reading/texts';
import type { Column, Layout, MatcherFor } from '../model';
import { isDate } from '../rows/paidStates';
import { kindOfType } from '../rows/rowKinds';
import { amountsOf, areEqual, isCredit, isDebit, type Posted, RowReader } from '../rows/rowReader';
import { skipReason } from '../rows/skipping';

const AMOUNTS = [
	'amountField',
	'paidAmountField',
	'dueAmountField',
	'taxField',
	'creditField',
] as const;
/** So many invoices show whether the books are a journal, and which side is theirs. */
const MOST_GROUPS = 2000;

/** A format that the user has set outranks what the values show. */
async function formatsOf(rows: TableRow[], reader: RowReader): Promise<Partial<Layout>> {
	const { settings, columns } = reader.how;
	const cellsOf =
		(column: Column) =>
		(row: TableRow): unknown[] => [
			reader.cell(row, column),
			...(column === 'amountField' ? reader.ages(row) : []),
		];
	const rowsWith = (column: Column): TableRow[] => (columns[column] ? rows : []);
	const agreed = <T>(proven: T[]): T | undefined => (proven.length === 1 ? proven[0] : undefined);
	const numberFormats: Layout['numberFormats'] = {};
	for (const column of settings.numberFormat ? [] : AMOUNTS)
		numberFormats[column] = agreed(await numberFormatsIn(rowsWith(column), cellsOf(column)));
	return {
		numberFormats,
		isPaidByDate: agreed(
			await provenBy(
				rowsWith('paidStateField'),
				cellsOf('paidStateField'),
				(cell) => isDate(cell) || undefined,
			),
		),
		settings: {
			...settings,
			dateFormat:
				settings.dateFormat ??
				agreed(await dateFormatsIn(rowsWith('dateField'), cellsOf('dateField'))),
		},
	};
}

async function typesOf(rows: TableRow[], reader: RowReader): Promise<Warned<Layout['types']>> {
	const { invoiceTypes, columns } = reader.how;
	const own = invoiceTypes?.map(squash);
	const written = columns.typeField
		? await groupPaced(rows, (row) => reader.textOf(row, 'typeField'))
		: new Map<string, never>();
	const kinds = await mapPaced(written.keys(), (type) => {
		const kind = kindOfType(type);
		const chosen = own?.includes(squash(type))
			? 'invoice'
			: kind && kind !== 'invoice'
				? kind
				: 'other';
		return type ? ([type, own ? chosen : kind] as const) : undefined;
	});
	const unknown = kinds.flatMap(([type, kind]) => (kind ? [] : type));
	const hasInvoices = kinds.some(([, kind]) => kind === 'invoice');
	if (kinds.length > 0 && !hasInvoices && unknown.length !== 1)
		throw new InputError([
			`Invoice Types: the column ${quote(columns.typeField)} has ${namesOfColumns(kinds.map(([type]) => type))}, and it is not clear which of them are invoices. Enter those under Invoice Types in Options.`,
		]);
	return {
		value: kinds.map(([type, kind]) => [type, kind ?? (hasInvoices ? 'other' : 'invoice')]),
		warnings:
			hasInvoices && unknown.length > 0
				? [
						`Rows of the type ${namesOfColumns(unknown)} were not taken for invoices. If they are, list all the types that are under Invoice Types in Options.`,
					]
				: [],
	};
}

/** PayPal's numbers only say on which side the sales stand, as a list may hold more expenses than sales. */
async function postingOf(
	rows: TableRow[],
	reader: RowReader,
	matcherFor: MatcherFor,
): Promise<Partial<Layout>> {
	const invoices = await filterPaced(rows, (row) => reader.kindOf(row) === 'invoice');
	const groups = [...(await groupPaced(invoices, (row) => reader.nameOf(row)))].slice(
		0,
		MOST_GROUPS,
	);
	const posted = await mapPaced(groups, ([name, group]) => ({
		name,
		all: group.slice(0, MOST_GROUPS).map((row) => reader.posted(row)),
	}));
	const isMostly = (among: typeof posted, holds: (all: Posted[]) => boolean): boolean =>
		among.filter(({ all }) => holds(all)).length > among.length / 2;

	const isBalanced = (all: Posted[]): boolean => all.some(isDebit) && sum(amountsOf(all)).eq(0);
	const hasReceivable = (all: Posted[]): boolean =>
		all.some((each) => isDebit(each) && reader.isReceivable(each.row));
	if (
		isMostly(
			posted,
			(all) =>
				hasReceivable(all) && all.some((each) => isCredit(each) && !reader.isReceivable(each.row)),
		)
	)
		return { journal: 'byAccount' };
	if (isMostly(posted, isBalanced))
		return { journal: posted.some(({ all }) => hasReceivable(all)) ? 'byAccount' : 'bySize' };

	const match = matcherFor(posted.map(({ name }) => name));
	const known = posted.filter(({ name }) => match(name).length > 0);
	const several = posted.filter(({ all }) => all.length > 1);
	const addUp = isMostly(several, (all) => new Set(all.map(isCredit)).size === 1 && !areEqual(all));
	const mayAddUp = reader.how.amountIsTotal === false && several.length < 2;
	return {
		isReversed: isMostly(known.length > 0 ? known : posted, ([first]) => isCredit(first)),
		equalRows: addUp ? 'lines' : mayAddUp ? 'likelyLines' : 'oneTotal',
	};
}

/** What PayPal's numbers and totals tell about the numbers in the books. */
async function numbersOf(
	rows: TableRow[],
	reader: RowReader,
	matcherFor: MatcherFor,
): Promise<Partial<Layout>> {
	const groups = await groupPaced(rows, (row) => reader.nameOf(row));
	const match = matcherFor([...groups.keys()]);
	const [repeatedTotals, noteNumbers] = [new Set<string>(), new Set<string>()];
	await forEachPaced(groups, ([name, group]) => {
		if (invoiceOfNote(name) && match(name).length === 0) noteNumbers.add(name);
		const total = group.length > 1 && match(name)[0]?.total;
		if (
			total &&
			group.slice(0, MOST_GROUPS).every((row) => reader.posted(row).amount?.abs().eq(total))
		)
			repeatedTotals.add(name);
	});
	return { repeatedTotals, noteNumbers };
}

export async function withConventions(
	columns: Layout,
	all: TableRow[],
	matcherFor: MatcherFor,
): Promise<Warned<Layout>> {
	const plain = new RowReader(columns);
	const rows = await filterPaced(all, (row) => !skipReason(row, plain));
	const { value: types, warnings } = await typesOf(rows, plain);
	const typed = { ...columns, ...(await formatsOf(rows, plain)), types };
	const how = {
		...typed,
		...(columns.comparesAll && (await numbersOf(rows, new RowReader(typed), matcherFor))),
	};
	return {
		value: {
			...how,
			...(how.repeatedRows === 'auto' && (await postingOf(rows, new RowReader(how), matcherFor))),
		},
		warnings,
	};
}
