import { isOwing } from '../../../invoice/account';
import { isBilled } from '../../../invoice/balance';
import { InputError } from '../../../invoice/input/problems';
import type { Invoice } from '../../../invoice/model';
import { currencyInHeading, readCurrency } from '../../../reading/currency';
import { deepEqual } from '../../../reading/json';
import { parseNumeral } from '../../../reading/numeral';
import { Refusal } from '../../../reading/reader';
import { headerFault, likeliestHeader } from '../../../reading/tables/header';
import type { Sample } from '../../../reading/tables/table';
import { squash } from '../../../reading/texts';
import {
	type Column,
	type Columns,
	COLUMNS,
	type Layout,
	type LedgerSettings,
	type MatcherFor,
} from '../model';
import { paidStateReader } from '../rows/paidStates';
import { isReceivable, kindOfType, readSign } from '../rows/rowKinds';
import { type AmountLayout, findAmountColumns, findBalanceColumn, totalsIn } from './amountColumns';
import {
	agreement,
	type Candidate,
	candidatesIn,
	distinct,
	figuresIn,
	holdsAmounts,
	isEmptyColumn,
	rowsByInvoice,
	shareOf,
	whichColumn,
} from './evidence';
import { findNumberColumn } from './numberColumn';
import { type Heading, OPEN_ITEMS } from './vocabulary';

/** In a field that names a column: there is to be none. */
export const NO_COLUMN = '-';

export interface Found {
	how: Layout;
	/** How many of PayPal's invoices the sample names. */
	matches: number;
	warnings: string[];
}

/** Each package numbers its statuses in its own way, so a 1 need not mean paid. */
const isCode = (column: Candidate): boolean => /code$/i.test(column.name) && holdsAmounts(column);

function findStateColumn(
	all: Candidate[],
	{ ownWords, settings, comparesAll }: LedgerSettings,
): Candidate | undefined {
	const read = paidStateReader(ownWords);
	const statesIn = (column: Candidate): unknown[] =>
		column.texts.map((text) => (text ? read(text, settings) : undefined));
	const isUnderstood = (column: Candidate): boolean =>
		shareOf(column, (text) => !(read(text, settings) instanceof Refusal)) >= 0.5;
	const saysPaid = (column: Candidate): boolean => statesIn(column).includes('paid');
	const headed = (heading: Heading): Candidate[] =>
		all.filter((column) => column.heading === heading && !isEmptyColumn(column) && !isCode(column));
	const ticks = headed('paid').filter(
		(column) =>
			!holdsAmounts(column) ||
			(column.texts.every((text) => /^[01]?$/.test(text)) &&
				(!comparesAll || column.texts.includes('1'))),
	);
	const ranks = [[...headed('paymentStatus'), ...ticks], headed('status'), headed('paidDate')].map(
		(rank) => distinct(rank.filter(isUnderstood)),
	);
	const [first, ...others] =
		ranks.map((rank) => rank.filter(saysPaid)).find(({ length }) => length > 0) ??
		ranks.find(({ length }) => length > 0) ??
		[];
	const rival = others.find((other) => !deepEqual(statesIn(other), statesIn(first)));
	if (rival)
		throw whichColumn('paidStateField', 'whether the invoice is paid', [first, rival], all);
	// A status in words that are not known may say "void", so it is read all the same, and refused by name.
	return (
		first ??
		[...headed('paymentStatus'), ...headed('status')].find(
			({ name }) => !/^(state|estado|stato)$/i.test(name),
		)
	);
}

/** Whether every row is still owed, and the invoices that PayPal has as paid are just the ones left out. */
function looksLikeOpenItems(
	balance: Candidate | undefined,
	matched: Map<Invoice, number[]>,
	inRange: Invoice[],
): boolean {
	const owed = balance ? figuresIn(balance).filter((figure) => figure !== undefined) : [];
	return (
		owed.length > 1 &&
		owed.every((figure) => !figure.eq(0)) &&
		inRange.some(
			(invoice) => isBilled(invoice.status) && !isOwing(invoice) && !matched.has(invoice),
		)
	);
}

const TAKEN_AS_OPEN =
	'Every row has a balance, so the books were read as a list of open items, and paid invoices are not expected in them. If they should be, add Open Items Only in Options and turn it off.';

const isAllOwed = ({ isBalance, ages, amount }: AmountLayout): boolean =>
	Boolean(isBalance && (ages ?? !figuresIn(amount).some((figure) => figure?.eq(0))));

/** Such a column may as well name the way to pay, which the state's words then tell. */
function takeAsPaid(column: Candidate): void {
	if (column.heading === 'settled' || column.heading === 'payment') column.heading = 'paid';
}

function requireHeader({ ages, amount }: AmountLayout): void {
	if (!ages && !(parseNumeral(amount.name) instanceof Refusal))
		throw new InputError([
			'The ledger has no header. Export it again, with the names of its columns.',
		]);
}

function columnNamed(name: string | undefined, all: Candidate[]): Candidate | undefined {
	if (!name || name === NO_COLUMN) return undefined;
	const header = likeliestHeader([all.map((column) => column.name)], { names: [name] });
	const fault = header && headerFault(header, [name]);
	if (fault) throw new InputError([`The ledger ${fault.reason}`]);
	return header && all[header.places[0][0]];
}

const firstAmong =
	(columns: Candidate[]) =>
	(heading?: Heading, holds: (column: Candidate) => boolean = () => true): Candidate | undefined =>
		columns.find((column) => column.heading === heading && !isEmptyColumn(column) && holds(column));

/** The columns that need only be recognised: by their names, and by values that fit. */
function plainColumns(
	free: Candidate[],
	payments: Candidate[],
	{ invoiceTypes, comparesAll }: LedgerSettings,
): Partial<Record<Column, Candidate>> {
	const first = firstAmong(free);
	const mostly = (holds: (text: string) => boolean) => (column: Candidate) =>
		shareOf(column, holds) >= 0.5;
	const isType = (text: string): boolean =>
		kindOfType(text) !== undefined ||
		(invoiceTypes?.some((type) => squash(type) === squash(text)) ?? false);
	// A customer's ledger tells its invoices from its payments in a column such as Details.
	const tellsPayments = (column: Candidate): boolean =>
		comparesAll &&
		shareOf(column, isType) === 1 &&
		['invoice', 'payment'].every((kind) => column.texts.some((text) => kindOfType(text) === kind));
	return {
		currencyField: first(
			'currency',
			mostly((text) => !(readCurrency(text) instanceof Refusal)),
		),
		typeField:
			first('type', (column) => column.texts.some(isType)) ?? first(undefined, tellsPayments),
		signField: first(
			'sign',
			mostly((text) => !(readSign(text) instanceof Refusal)),
		),
		accountField: first('account', (column) => column.texts.some(isReceivable)) ?? first('account'),
		contraAccountField: first('contraAccount'),
		...(comparesAll && {
			itemField: first('item'),
			quantityField: first('quantity', holdsAmounts),
			priceField: first('price', holdsAmounts),
			partField: first('lineAmount', holdsAmounts) ?? payments.find(holdsAmounts),
		}),
	};
}

/** The settings with every column that the user has not named, as the sample shows it. Throws a question where nothing decides. */
export function findColumns(
	sample: Sample,
	given: LedgerSettings,
	matcherFor: MatcherFor,
	inRange: Invoice[],
): Found {
	const all = candidatesIn(sample);
	const payments = all.filter(({ heading }) => heading === 'payment');
	if (given.comparesAll) all.forEach(takeAsPaid);
	const named = (role: Column): Candidate | undefined => columnNamed(given.columns[role], all);
	const taken = [named('numberField'), named('amountField')];
	const others = all.filter(
		(column) => !taken.includes(column) && !Object.values(given.columns).includes(column.name),
	);
	const number = taken[0] ?? findNumberColumn(others, matcherFor);
	const matched = rowsByInvoice(number, matcherFor);
	const free = others.filter((column) => column !== number);
	const amounts = findAmountColumns(
		free,
		matched,
		taken[1],
		given.openItemsOnly ?? OPEN_ITEMS.test(sample.title),
	);
	if (!taken[1]) requireHeader(amounts);
	// One number that PayPal knows may be chance, unless its total stands beside it.
	const isChance =
		!number.heading && !amounts.isBalance && agreement(matched, totalsIn(amounts)) === 0;
	if (!taken[0] && isChance) throw whichColumn('numberField', "the invoice's number", [], all);

	const first = firstAmong(free);
	const balance = amounts.isBalance ? undefined : findBalanceColumn(free, amounts);
	const state = given.columns.paidStateField ? undefined : findStateColumn(free, given);
	const found: Partial<Record<Column, Candidate>> = {
		numberField: number,
		amountField: amounts.amount,
		taxField: amounts.tax,
		creditField: amounts.credit,
		dueAmountField: balance,
		paidStateField: state,
		paidAmountField:
			balance || amounts.isBalance
				? undefined
				: first('paid', (column) => column !== state && holdsAmounts(column)),
		...plainColumns(free, payments, given),
		issueStateField: state && first('status', (column) => column !== state),
	};
	const columns: Columns = Object.fromEntries(
		COLUMNS.flatMap((role) => {
			const name = given.columns[role] ?? found[role]?.name;
			return name && name !== NO_COLUMN ? [[role, name]] : [];
		}),
	);
	if (given.invoiceTypes && !columns.typeField)
		throw whichColumn('typeField', 'the Invoice Types that you entered', [], all);

	const seemsOpen = looksLikeOpenItems(named('dueAmountField') ?? balance, matched, inRange);
	const saysOpen =
		OPEN_ITEMS.test(sample.title) ||
		isAllOwed(amounts) ||
		(seemsOpen && free.some(({ heading }) => heading === 'daysLate' || heading === 'age'));
	return {
		matches: matched.size,
		how: {
			...given,
			columns,
			amountIsTotal: amounts.amount.heading === 'total',
			paymentsAddUp: payments.some(
				({ name }) => name === columns.paidAmountField && !given.columns.paidAmountField,
			),
			currencyCode: given.comparesAll ? currencyInHeading(amounts.amount.name) : undefined,
			ageColumns: amounts.ages?.map(({ name }) => name),
			amountIsBalance:
				amounts.isBalance ||
				(given.openItemsOnly && !columns.dueAmountField && amounts.amount.heading !== 'total'),
			openItemsOnly: given.openItemsOnly ?? (saysOpen || seemsOpen),
		},
		warnings: given.openItemsOnly === undefined && seemsOpen && !saysOpen ? [TAKEN_AS_OPEN] : [],
	};
}
