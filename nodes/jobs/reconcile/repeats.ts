// What several rows with one number are, where the user has not said: duplicates, lines, payments or a journal's entries.
import type { Invoice } from '../../invoice/model';
import { sum } from '../../invoice/money';
import { Refusal } from '../../reading/reader';
import type { TableRow } from '../../reading/tables/table';
import type { Big } from '../../vendor';
import type { LedgerEntry, Matcher } from './model';
import { isReceivable, PAYMENT_WORDS } from './rowKinds';
import type { RowReader } from './rowReader';
import type { SkipReason } from './skipping';

export type Counted = Pick<LedgerEntry, 'rows' | 'addsUp'>;

interface Posted {
	row: TableRow;
	/** Unset if the row has none, or it cannot be read. */
	amount?: Big;
}

type Skip = (row: TableRow, reason: SkipReason) => void;

const amountsOf = (group: Posted[]): Big[] => group.flatMap(({ amount }) => amount ?? []);
const isDebit = ({ amount }: Posted): boolean => amount?.gt(0) ?? false;
const isCredit = ({ amount }: Posted): boolean => amount?.lt(0) ?? false;
const isBalanced = (group: Posted[]): boolean => group.some(isDebit) && sum(amountsOf(group)).eq(0);
const isRepeated = (group: Posted[]): boolean =>
	amountsOf(group).every((amount, _, [first]) => amount.eq(first));
const comesTo = (group: Posted[], invoice?: Invoice): boolean =>
	Boolean(invoice?.total) && sum(amountsOf(group)).eq(invoice?.total ?? 0);
const counted = (group: Posted[], addsUp: boolean): Counted => ({
	rows: group.map(({ row }) => row),
	addsUp,
});

/** The invoice is the debit on the receivables account. Where no account is known for that, no other debit is as large. */
function inJournal(
	group: Posted[],
	isOwed: ((posted: Posted) => boolean) | undefined,
	invoice: Invoice | undefined,
	skip: Skip,
): Counted[] {
	const debits = group.filter((posted) => isDebit(posted) && (isOwed?.(posted) ?? true));
	if (debits.length === 0) {
		for (const { row } of group)
			skip(row, group.some((posted) => isOwed?.(posted)) ? 'payment' : 'other');
		return [];
	}
	const largest = debits.reduce((most, posted) =>
		posted.amount?.gt(most.amount ?? 0) ? posted : most,
	);
	return [counted(isOwed || comesTo(debits, invoice) ? debits : [largest], true)];
}

/** A credit counts against the invoice, unless it says that it is a payment, or PayPal has been paid as much. */
function withoutPayments(group: Posted[], invoice: Invoice | undefined, skip: Skip): Posted[] {
	const [credits, rest] = [group.filter(isCredit), group.filter((posted) => !isCredit(posted))];
	const arePaid =
		comesTo(rest, invoice) &&
		sum(amountsOf(credits))
			.abs()
			.lte(invoice?.amountPaid ?? 0);
	return group.filter((posted) => {
		if (!isCredit(posted)) return true;
		const isPayment = arePaid || PAYMENT_WORDS.test(posted.row.text);
		if (isPayment || rest.length === 0) skip(posted.row, isPayment ? 'payment' : 'credit');
		return !isPayment && rest.length > 0;
	});
}

/** The entries that these groups of rows make. A row that is alike in every cell makes one of its own, to be reported as a duplicate. */
export function countRows(
	groups: TableRow[][],
	reader: RowReader,
	match: Matcher,
	skip: Skip,
): Counted[] {
	const post = (): Posted[][] =>
		groups.map((rows) =>
			rows.map((row) => {
				const amount = reader.total(row);
				return { row, amount: amount instanceof Refusal ? undefined : amount };
			}),
		);
	let posted = post();
	const isMostly = (holds: (group: Posted[]) => boolean): boolean =>
		posted.filter(holds).length > posted.length / 2;
	const invoiceOf = ([{ row }]: Posted[]): Invoice | undefined =>
		match(reader.textOf(row, 'numberField'))[0];

	const isOwed = ({ row }: Posted): boolean => isReceivable(reader.textOf(row, 'accountField'));
	if (isMostly(isBalanced)) {
		const knowsAccount = posted.some((group) =>
			group.some((each) => isDebit(each) && isOwed(each)),
		);
		return posted.flatMap((group) =>
			inJournal(group, knowsAccount ? isOwed : undefined, invoiceOf(group), skip),
		);
	}
	// The invoices that PayPal knows say which side is theirs, as a list may hold more expenses than sales.
	const known = posted.filter(invoiceOf);
	const judged = known.length > 0 ? known : posted;
	if (judged.filter(([first]) => isCredit(first)).length > judged.length / 2) {
		reader.isReversed = true;
		posted = post();
	}

	const several = posted.filter(({ length }) => length > 1);
	const mostlyAddUp =
		several.filter((group) => !group.some(isCredit) && !isRepeated(group)).length >
		several.length / 2;
	return posted.flatMap((all) => {
		if (all.length === 1 && !isCredit(all[0])) return counted(all, false);
		const invoice = invoiceOf(all);
		const group = withoutPayments(all, invoice, skip);
		const byText = new Map(group.toReversed().map((each) => [each.row.text, each]));
		const isOwn = (each: Posted): boolean => byText.get(each.row.text) === each;
		const originals = group.filter(isOwn);
		// Among other lines, two alike are lines too, if that is what PayPal's total says.
		const areLines = originals.length > 1 && !isRepeated(group) && comesTo(group, invoice);
		const lines = areLines ? group : originals;
		if (lines.length === 0) return [];
		const addsUp = !isRepeated(lines) || mostlyAddUp || comesTo(lines, invoice);
		return [
			counted(lines, addsUp),
			...(areLines
				? []
				: group.filter((each) => !isOwn(each)).map((each) => counted([each], false))),
		];
	});
}
