import { accountOf } from '../../invoice/account';
import type { FullInvoice, Invoice, KnownInvoice } from '../../invoice/model';
import { sum } from '../../invoice/money';
import { keyInNote } from '../../invoice/stored/marks';
import { groupPaced, mapPaced, restIfDue } from '../../pace';
import { attempt, PayPalError } from '../../paypal/errors';
import type { Gateway } from '../../paypal/gateway';
import { readEach } from '../../paypal/listing';
import type { Day } from '../../reading/calendar';
import { formatMoney } from '../../reading/decimals';
import { Big } from '../../vendor';
import { adjustOnce } from '../billing/adjust';
import { inTurn } from '../invoiceMemory';
import { inFull } from '../invoiceReader';
import { recordKeyed } from '../payments/keyedTransactions';
import { SAFE_TO_REPEAT } from '../results';
import type { KeyedPart, Matched } from './match';
import { numbersOf } from './transfer';

// Records the transfers that are certain, and forgives what a bank's fee has left unpaid.

/** More than this share of an invoice is no fee, but a debt. */
const MOST_FORGIVEN_SHARE = '0.2';

export interface Forgiving {
	upTo: Big;
	onlySmallShare: boolean;
	day: Day;
}

interface Payment extends KeyedPart {
	match: Matched;
	isNew: boolean;
}

function holdBack({ match, invoice }: Payment, why: string): void {
	Object.assign(match, {
		result: 'suggested',
		reason: `It was not recorded on invoice ${invoice.number}: ${why}.`,
	});
}

/** Whether anything but these very payments has changed what is owed, since they were decided. */
function hasChanged(now: FullInvoice, payments: Payment[]): boolean {
	const keys = new Set<string | undefined>(payments.map(({ key }) => key));
	const own = now.payments
		.filter(({ note }) => keys.has(keyInNote(note)))
		.map(({ amount }) => new Big(amount ?? now.total ?? 0));
	return !accountOf(now).owed.plus(sum(own)).eq(accountOf(payments[0].invoice).owed);
}

/** Gives the invoice as it is afterwards. */
async function record(gateway: Gateway, now: FullInvoice, payment: Payment): Promise<Invoice> {
	const { match, invoice, amount, key } = payment;
	const transaction = {
		method: 'BankTransfer',
		amount: formatMoney(amount, invoice.currencyCode),
		date: match.entry.day,
	} as const;
	const after = await attempt(
		async () => await recordKeyed(gateway, now, 'payments', transaction, key),
	);
	if (after instanceof PayPalError) {
		if (after.facts.outcome !== 'refused' || after.facts.kind === 'denied')
			throw after.retold('Not every transfer was recorded', {
				fix: SAFE_TO_REPEAT,
				mustNotRepeat: false,
			});
		holdBack(payment, after.message);
		return now;
	}
	payment.isNew = !after.isRepeat;
	if (payment.isNew) match.warnings.push(...after.warnings);
	return { ...after, warnings: [], isRepeat: undefined };
}

async function forgiveRest(
	gateway: Gateway,
	now: FullInvoice,
	{ match }: Payment,
	{ upTo, onlySmallShare, day }: Forgiving,
): Promise<void> {
	const left = accountOf(now).owed;
	if (left.gt(upTo) || now.status !== 'partiallyPaid' || match.result === 'suggested') return;
	const rest = `The ${formatMoney(left, now.currencyCode)} that was left on invoice ${now.number}`;
	if (onlySmallShare && left.gt(new Big(now.total ?? 0).times(MOST_FORGIVEN_SHARE)))
		return void match.warnings.push(`${rest} is more than a fifth of it, and was not written off.`);
	// An update must send back what only PayPal's own reply holds.
	await adjustOnce(
		gateway,
		await gateway.get(now.invoiceId),
		{ kind: 'forgiven', name: 'Written off', day, refusesRedating: false },
		{ notifyPayer: false },
	);
	match.warnings.push(`${rest} was written off.`);
}

async function recordOn(
	gateway: Gateway,
	first: FullInvoice,
	payments: Payment[],
	forgiving: Forgiving,
): Promise<void> {
	const added = payments.filter(({ isNew }) => isNew);
	if (added.length > 0 && hasChanged(first, added))
		return added.forEach((each) =>
			holdBack(each, 'the invoice has just been paid or changed. Upload the statement again'),
		);
	let now: KnownInvoice = first;
	// Where PayPal's reply was lost, only the invoice's ID is known.
	const current = async (): Promise<FullInvoice> =>
		now.number === null ? await gateway.get(first.invoiceId) : await inFull(gateway, now);
	for (const payment of added) {
		now = await record(gateway, await current(), payment);
		await restIfDue();
	}
	if (forgiving.upTo.gt(0))
		await forgiveRest(gateway, await current(), payments[payments.length - 1], forgiving);
}

/** Changes the result of each match that could not be recorded after all. */
export async function recordMatches(
	gateway: Gateway,
	matches: Matched[],
	forgiving: Forgiving,
): Promise<void> {
	const payments = await mapPaced(matches, (match) =>
		match.result === 'paymentRecorded' ||
		(match.result === 'alreadyRecorded' && forgiving.upTo.gt(0))
			? match.allocations.map((each) => ({
					...each,
					match,
					isNew: match.result === 'paymentRecorded',
				}))
			: undefined,
	);
	await readEach(
		[...(await groupPaced(payments.flat(), ({ invoice }) => invoice))],
		async ([{ invoiceId }, own]) =>
			await inTurn(
				gateway,
				async () => await gateway.get(invoiceId),
				async (now) => await recordOn(gateway, now, own, forgiving),
			),
	);
	for (const parts of payments)
		if (parts[0]?.match.result === 'paymentRecorded' && parts.every(({ isNew }) => !isNew))
			Object.assign(parts[0].match, {
				result: 'alreadyRecorded',
				reason: `Invoice ${numbersOf(parts)} has had this payment before.`,
			});
}
