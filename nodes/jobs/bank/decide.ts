// What one transfer pays. A wrong match is worse than none, as it stops the reminders for a real debt.
import type { Invoice, Transaction } from '../../invoice/model';
import { sum } from '../../invoice/money';
import { transferKey } from '../../invoice/stored/marks';
import type { BankEntry } from '../../reading/bank/entry';
import { type Day, daysBetween } from '../../reading/calendar';
import { formatMoney } from '../../reading/decimals';
import { Big } from '../../vendor';
import type { InvoiceNames, Mention } from './mentions';
import { isPayerOf, payerKey } from './payers';

/** One bank gives the day of booking, and its other format the day of value. */
const SAME_TRANSFER_DAYS = 5;
const MOST_SUGGESTED = 5;
const BANK_MARK = '[ref: bank ';

export interface PaidPart {
	invoice: Invoice;
	amount: Big;
}

export interface BankDecision {
	result:
		'paymentRecorded' | 'alreadyRecorded' | 'suggested' | 'unmatched' | 'skipped' | 'reversed';
	reason: string;
	allocations: PaidPart[];
}

export interface Transfer {
	entry: BankEntry;
	mentions: Mention[];
	/** For each invoice named: how many transfers of this day and amount have named it earlier in the same file. */
	places: Map<Invoice, number>;
}

/** What is known of the account. It is kept up to date as transfers are decided. */
export interface Debts {
	names: InvoiceNames;
	byPayer: Map<string, Invoice[]>;
	dueOn(invoice: Invoice): Big;
	/** The payments that were recorded on a named invoice, by anyone. */
	recordedOn(invoice: Invoice): Transaction[];
	/** Whether some file has a transfer of this day and amount for the invoice. A negative one may be on any later day. */
	hasTransfer(invoice: Invoice, day: Day, amount: Big): boolean;
	isOneCurrency: boolean;
	takesParts: boolean;
}

const decision = (
	result: BankDecision['result'],
	reason: string,
	allocations: PaidPart[] = [],
): BankDecision => ({ result, reason, allocations });
const numbersOf = (mentions: Array<{ invoice: Invoice }>): string =>
	mentions.map(({ invoice }) => invoice.number).join(', ');
const isStrong = ({ isDistinctive, isIntroduced, hasRival }: Mention): boolean =>
	(isDistinctive || isIntroduced) && !hasRival;
const isInCurrency = ({ currencies }: BankEntry, { currencyCode }: Invoice): boolean =>
	currencies?.includes(currencyCode ?? '') ?? true;

/** A transfer is on an invoice if that has more payments of its day and amount than earlier transfers explain. */
function recordedOf({ entry: { day, amount }, places }: Transfer, debts: Debts): PaidPart[] {
	return [...places].flatMap(([invoice, place]) => {
		const same = debts
			.recordedOn(invoice)
			.filter(({ date, note, amount: paid }) =>
				note?.includes(BANK_MARK)
					? note.includes(`[ref: ${transferKey(day, amount, '')}`)
					: date === day && amount.eq(paid ?? 0),
			);
		const own = same[place];
		return own ? { invoice, amount: new Big(own.amount ?? 0) } : [];
	});
}

function ofDebit({ entry, mentions }: Transfer, debts: Debts): BankDecision | undefined {
	const paid = mentions.filter(({ invoice }) =>
		debts
			.recordedOn(invoice)
			.some(
				({ note, date }) =>
					note?.includes(BANK_MARK) &&
					note.includes(` ${entry.amount.abs().toFixed()} #`) &&
					(date ?? '') <= entry.day,
			),
	);
	return paid.length > 0
		? decision(
				'reversed',
				`This takes back a transfer that was recorded on invoice ${numbersOf(paid)}. If the customer owes it again, use Delete Recorded Payment or Mark as Unpaid.`,
			)
		: undefined;
}

/** Why a match that fits must still be left to a person. */
function doubtOn(
	invoice: Invoice,
	entry: BankEntry,
	isPart: boolean,
	debts: Debts,
): string | undefined {
	const { day, amount, name } = entry;
	if (entry.doubt) return entry.doubt;
	if (daysBetween(day, invoice.invoiceDate ?? day) > 1)
		return `The money came before invoice ${invoice.number} was written.`;
	if (debts.hasTransfer(invoice, day, amount.neg()))
		return 'The same amount went out again, with the same number.';
	const twin = debts.recordedOn(invoice).find(({ date, note, amount: paid }) => {
		const days = daysBetween(day, date ?? day);
		return (
			amount.eq(paid ?? 0) &&
			!debts.hasTransfer(invoice, date ?? day, amount) &&
			days >= -SAME_TRANSFER_DAYS &&
			(days <= SAME_TRANSFER_DAYS || !note?.includes(BANK_MARK))
		);
	});
	if (twin)
		return `Invoice ${invoice.number} has a payment of this amount from ${twin.date}, which may be this one.`;
	const isPayer = isPayerOf(invoice, entry);
	const theirs = debts.byPayer.get(payerKey(name)) ?? [];
	if (!isPayer && theirs.length > 0)
		return `Invoice ${invoice.number} is not this payer's, who has ${theirs[0].number}. The number may be mistyped.`;
	if (!isPart) return undefined;
	const meant = debts.names
		.near(invoice)
		.find(
			(other) =>
				debts.dueOn(other).eq(amount) &&
				(!isPayer || payerKey(other.payerName) === payerKey(invoice.payerName)),
		);
	return (
		meant && `The number may be mistyped, as invoice ${meant.number} is for exactly this amount.`
	);
}

/** The payer's own open invoices: one of exactly this amount, or the oldest ones that add up to it. */
function byName(entry: BankEntry, debts: Debts): BankDecision | undefined {
	const open = (debts.byPayer.get(payerKey(entry.name)) ?? [])
		.slice(0, 200)
		.filter((invoice) => isInCurrency(entry, invoice) && debts.dueOn(invoice).gt(0))
		.map((invoice) => ({ invoice, amount: debts.dueOn(invoice) }));
	const sets = [
		...open.map((one) => [one]),
		...open.slice(1, MOST_SUGGESTED).map((_, index) => open.slice(0, index + 2)),
	];
	const fitting = sets.find((set) => sum(set.map(({ amount }) => amount)).eq(entry.amount));
	return (
		fitting &&
		decision(
			'suggested',
			`The payer's name and the amount fit ${numbersOf(fitting)}, but the text does not name it.`,
			fitting,
		)
	);
}

/** Undefined for money going out that concerns no invoice. */
export function decideTransfer(transfer: Transfer, debts: Debts): BankDecision | undefined {
	const { entry, mentions } = transfer;
	if (entry.amount.lte(0)) return entry.isPending ? undefined : ofDebit(transfer, debts);
	if (entry.isPending) return decision('skipped', 'The bank has not booked it yet.');
	if (entry.isReversal) return decision('skipped', 'It is money of your own that has come back.');
	if (/paypal/i.test(entry.name)) return decision('skipped', 'It is a payout from PayPal.');

	const recorded = recordedOf(transfer, debts);
	const rest = entry.amount.minus(sum(recorded.map(({ amount }) => amount)));
	if (rest.lte(0))
		return decision(
			'alreadyRecorded',
			`Invoice ${numbersOf(recorded)} already has this payment.`,
			recorded,
		);

	const named = mentions.filter(
		({ invoice }) => !recorded.some((each) => each.invoice === invoice),
	);
	const open = named.filter(
		({ invoice }) => debts.dueOn(invoice).gt(0) && isInCurrency(entry, invoice),
	);
	const isPayers = ({ invoice }: Mention): boolean => isPayerOf(invoice, entry);
	const isLikely = (mention: Mention): boolean => isStrong(mention) || isPayers(mention);
	const balances = (these: Mention[]): PaidPart[] =>
		these.map(({ invoice }) => ({ invoice, amount: debts.dueOn(invoice) }));
	const unlessDoubted = (
		allocations: PaidPart[],
		reason: string,
		isPart: boolean,
		own?: string,
	): BankDecision => {
		const doubt =
			own ?? allocations.map(({ invoice }) => doubtOn(invoice, entry, isPart, debts)).find(Boolean);
		return decision(doubt ? 'suggested' : 'paymentRecorded', doubt ?? reason, allocations);
	};
	const UNSURE =
		"The number could stand in the text by chance, and the payer's name does not confirm it.";

	const whole = [
		open.filter(isLikely),
		open.filter(isPayers),
		open.filter(({ hasRival }) => !hasRival),
		open,
	].find((set) => sum(balances(set).map(({ amount }) => amount)).eq(rest));
	if (whole)
		return unlessDoubted(
			balances(whole),
			`It names invoice ${numbersOf(whole)}, and pays exactly what is due.`,
			false,
			whole.every(isLikely) ||
				(whole.length > 1 && whole.some(isLikely) && !whole.some(({ hasRival }) => hasRival))
				? undefined
				: UNSURE,
		);

	const likely = named.filter(isLikely);
	const likelyOpen = open.filter(isLikely);
	if (
		likelyOpen.length === 1 &&
		likely.length === 1 &&
		recorded.length === 0 &&
		rest.lt(debts.dueOn(likelyOpen[0].invoice))
	) {
		const [mention] = likelyOpen;
		const isSure =
			!mention.isRagged && !mention.hasRival && (mention.isDistinctive || isPayers(mention));
		return unlessDoubted(
			[{ invoice: mention.invoice, amount: rest }],
			`It names invoice ${numbersOf(likelyOpen)}, and pays a part of it.`,
			true,
			!isSure
				? UNSURE
				: !debts.takesParts
					? 'It pays a part, and the Classic API records only whole payments.'
					: !entry.currencies && !debts.isOneCurrency
						? 'It pays a part, and the statement does not give its currency.'
						: undefined,
		);
	}
	if (likelyOpen.length > 0) {
		const due = sum(balances(likelyOpen).map(({ amount }) => amount));
		let left = rest;
		const allocations = balances(likelyOpen).flatMap(({ invoice, amount }) => {
			const share = amount.lt(left) ? amount : left;
			left = left.minus(share);
			return share.gt(0) ? { invoice, amount: share } : [];
		});
		return decision(
			'suggested',
			`It names ${numbersOf(likely)}, but is ${rest.gt(due) ? 'more' : 'less'} than the ${formatMoney(due, likelyOpen[0].invoice.currencyCode)} that is due.`,
			allocations,
		);
	}
	const foreign = likely.filter(({ invoice }) => debts.dueOn(invoice).gt(0));
	if (foreign.length > 0)
		return decision(
			'suggested',
			`It names invoice ${numbersOf(foreign)}, which is in ${foreign[0].invoice.currencyCode}. Check that it pays all of that.`,
			balances(foreign),
		);
	if (likely.length > 0)
		return decision(
			'unmatched',
			`It names invoice ${numbersOf(likely)}, which is already ${likely[0].invoice.status === 'canceled' ? 'canceled' : 'paid'}. Check whether the customer has paid twice, or meant another invoice.`,
		);
	return (
		byName(entry, debts) ??
		decision('unmatched', 'It names no invoice, and fits none by its payer and amount.')
	);
}
