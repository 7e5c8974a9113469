import type { Invoice } from '../../invoice/model';
import { least } from '../../invoice/money';
import { formatMoney } from '../../reading/decimals';
import type { Big } from '../../vendor';
import { type Debts, doubtOn, twinOf, twinWords } from './doubts';
import type { Mention } from './mentions';
import {
	type BankDecision,
	decision,
	isFromCustomerOf,
	isInCurrency,
	isMeant,
	numbersOf,
	type PaidPart,
	restOf,
	sumOfParts,
	type Transfer,
} from './transfer';

// What one credit pays. A wrong match is worse than none, as it stops the reminders for a real debt.

const MOST_SUGGESTED = 5;
const MOST_SEARCHED = 200;
/** No rate of exchange is known here. Only a figure this near the balance is offered as all of it. */
const SIMILAR_FIGURE = { from: '0.85', to: '1.2' };
const PAYOUT = /pay ?pal\W*(europe|pte|inc\b|s\.?[aà]\.? ?r|transfer|payout)|\bPP\.\d{4}\.PP\b/i;
const BY_CHANCE =
	"the number could stand in the text by chance, and the payer's name does not confirm it";

/** A credit with what each rule needs to know of it. */
interface Credit {
	transfer: Transfer;
	debts: Debts;
	rest: Big;
	/** The invoices in its text that it has not paid yet, and that it could pay. */
	open: Mention[];
	/** The invoices that it surely means, whatever their state. */
	meant: Mention[];
	/** The invoices that earlier credits of its file are suggested for. */
	suggested: ReadonlySet<Invoice>;
}

const balancesOf = (mentions: Array<{ invoice: Invoice }>, debts: Debts): PaidPart[] =>
	mentions.map(({ invoice }) => ({ invoice, amount: debts.dueOn(invoice) }));

const suggestion = (allocations: PaidPart[], doubt: string): BankDecision =>
	decision('suggested', `It names invoice ${numbersOf(allocations)}, but ${doubt}.`, allocations);

function recordedUnlessDoubted(
	{ transfer, debts }: Credit,
	allocations: PaidPart[],
	isPart: boolean,
	isSure: boolean,
): BankDecision {
	const doubt =
		allocations.map(({ invoice }) => doubtOn({ transfer, invoice, isPart, debts })).find(Boolean) ??
		(isSure ? undefined : BY_CHANCE);
	return doubt
		? suggestion(allocations, doubt)
		: decision(
				'paymentRecorded',
				`It names invoice ${numbersOf(allocations)}, and pays ${isPart ? 'a part of it' : 'exactly what is due'}.`,
				allocations,
			);
}

function isNoPayment({ transfer: { entry, payers } }: Credit): BankDecision | undefined {
	if (entry.isPending) return decision('skipped', 'The bank has not booked it.');
	if (entry.isReversal) return decision('skipped', 'It is money of your own that has come back.');
	const isPayout = /pay ?pal/i.test(entry.name) || (payers.length === 0 && PAYOUT.test(entry.text));
	return isPayout ? decision('skipped', 'It is a payout from PayPal.') : undefined;
}

function isRecorded({ transfer: { recorded }, rest }: Credit): BankDecision | undefined {
	if (rest.gt(0)) return undefined;
	return recorded.some(({ hasComeBack }) => hasComeBack)
		? decision(
				'alreadyRecorded',
				`Invoice ${numbersOf(recorded)} had this payment, which then came back.`,
			)
		: decision(
				'alreadyRecorded',
				`Invoice ${numbersOf(recorded)} already has this payment.`,
				recorded,
			);
}

function paysBalances(credit: Credit): BankDecision | undefined {
	const { transfer, debts, open, meant, rest } = credit;
	const isOneMeant = (mention: Mention): boolean => meant.includes(mention);
	const whole = [
		open.filter(isOneMeant),
		open.filter(({ invoice }) => isFromCustomerOf(invoice, transfer, debts.customers)),
		open.filter(({ hasRival }) => !hasRival),
		open,
	].find((set) => sumOfParts(balancesOf(set, debts)).eq(rest));
	if (!whole) return undefined;
	// In "Invoices 0012, 0013" only the first is introduced, and the sum confirms the other.
	const isSure =
		whole.every(isOneMeant) || (whole.some(isOneMeant) && !whole.some(({ hasRival }) => hasRival));
	return recordedUnlessDoubted(credit, balancesOf(whole, debts), false, isSure);
}

function paysPart(credit: Credit): BankDecision | undefined {
	const { transfer, debts, open, meant, rest } = credit;
	const [mention] = meant;
	if (
		meant.length !== 1 ||
		!open.includes(mention) ||
		transfer.recorded.length > 0 ||
		rest.gt(debts.dueOn(mention.invoice))
	)
		return undefined;
	const { invoice, isRagged, isPiece, hasRival, isDistinctive } = mention;
	const signs = [isDistinctive, isFromCustomerOf(invoice, transfer, debts.customers)];
	const isSure = !isPiece && !hasRival && (isRagged ? signs.every(Boolean) : signs.some(Boolean));
	return recordedUnlessDoubted(credit, [{ invoice, amount: rest }], true, isSure);
}

function paysOtherAmount({ transfer, debts, open, meant, rest }: Credit): BankDecision | undefined {
	const balances = balancesOf(
		meant.filter((each) => open.includes(each)),
		debts,
	);
	if (balances.length === 0) return undefined;
	let left = rest;
	const allocations = balances.flatMap(({ invoice, amount }) => {
		const share = least(amount, left);
		left = left.minus(share);
		return share.gt(0) ? { invoice, amount: share } : [];
	});
	const [{ invoice }] = balances;
	const due = sumOfParts(balances);
	const doubt = doubtOn({ transfer, invoice, isPart: false, debts });
	return decision(
		'suggested',
		`It names invoice ${numbersOf(meant)}, but is ${rest.gt(due) ? 'more' : 'less'} than the ${formatMoney(due, invoice.currencyCode)} that is due${doubt ? `, and ${doubt}` : ''}.`,
		allocations,
	);
}

function isInOtherCurrency({ debts, meant, rest }: Credit): BankDecision | undefined {
	const balances = balancesOf(meant, debts).filter(({ amount }) => amount.gt(0));
	if (balances.length === 0) return undefined;
	const [due, { currencyCode }] = [sumOfParts(balances), balances[0].invoice];
	const names = `It names invoice ${numbersOf(balances)}, which is in ${currencyCode}.`;
	return rest.gte(due.times(SIMILAR_FIGURE.from)) && rest.lte(due.times(SIMILAR_FIGURE.to))
		? decision(
				'suggested',
				`${names} Check that it pays all of the ${formatMoney(due, currencyCode)} that is due.`,
				balances,
			)
		: decision(
				'suggested',
				`${names} Work out what it pays in ${currencyCode}, and record that with Mark as Paid.`,
			);
}

function isOverpaid({ transfer: { recorded }, rest }: Credit): BankDecision | undefined {
	return recorded.length > 0
		? decision(
				'unmatched',
				`Invoice ${numbersOf(recorded)} has this payment, but for ${formatMoney(rest, recorded[0].invoice.currencyCode)} that was not due on it. Send that back, or record it on another invoice.`,
			)
		: undefined;
}

function namesSettled({ meant }: Credit): BankDecision | undefined {
	return meant.length > 0
		? decision(
				'unmatched',
				`It names invoice ${numbersOf(meant)}, which is already ${meant[0].invoice.status === 'canceled' ? 'canceled' : 'paid'}. Check whether the customer has paid twice, or meant another invoice.`,
			)
		: undefined;
}

/** The payer's own open invoices: one of exactly this amount, or the oldest ones that add up to it. */
function fitsByName({ transfer, debts, suggested }: Credit): BankDecision | undefined {
	const { entry, payers } = transfer;
	const twin = payers.map((payer) => twinOf(transfer, payer, debts)).find(Boolean);
	if (twin) return decision('unmatched', `It names no invoice, and ${twinWords(twin)}.`);
	const open = payers
		.flatMap(({ invoices }) => invoices)
		.filter(
			(invoice) =>
				debts.dueOn(invoice).gt(0) && isInCurrency(entry, invoice) && !suggested.has(invoice),
		)
		.slice(0, MOST_SEARCHED)
		.map((invoice) => ({ invoice, amount: debts.dueOn(invoice) }));
	const fitting = [
		...open.map((one) => [one]),
		...open.slice(1, MOST_SUGGESTED).map((_, index) => open.slice(0, index + 2)),
	].find((set) => sumOfParts(set).eq(entry.amount));
	if (!fitting) return undefined;
	const doubt = doubtOn({ transfer, invoice: fitting[0].invoice, isPart: false, debts });
	return decision(
		'suggested',
		`The payer's name and the amount fit ${numbersOf(fitting)}, but the text does not name it${doubt ? `, and ${doubt}` : ''}.`,
		fitting,
	);
}

/** The first rule that has an answer decides. Only `paysBalances` and `paysPart` ever record. */
const RULES = [
	isNoPayment,
	isRecorded,
	paysBalances,
	paysPart,
	paysOtherAmount,
	isInOtherCurrency,
	isOverpaid,
	namesSettled,
	fitsByName,
];

export function decideCredit(
	transfer: Transfer,
	debts: Debts,
	suggested: ReadonlySet<Invoice>,
): BankDecision {
	const named = transfer.mentions.filter(
		({ invoice }) => !transfer.recorded.some((each) => each.invoice === invoice),
	);
	const credit = {
		transfer,
		debts,
		suggested,
		rest: restOf(transfer),
		open: named.filter(
			({ invoice }) => debts.dueOn(invoice).gt(0) && isInCurrency(transfer.entry, invoice),
		),
		meant: named.filter((mention) => isMeant(mention, transfer, debts.customers)),
	};
	for (const rule of RULES) {
		const decided = rule(credit);
		if (decided) return decided;
	}
	return decision('unmatched', 'It names no invoice, and fits none by its payer and amount.');
}
