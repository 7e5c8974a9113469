import { accountOf } from '../../invoice/account';
import {
	adjustingItems,
	adjustmentsOf,
	asIssued,
	describeAdjustment,
	isUnedited,
} from '../../invoice/adjustments';
import { allocationOf, saleShares } from '../../invoice/allocation';
import { isAt } from '../../invoice/balance';
import { isInClosedMonth, todayIn } from '../../invoice/days';
import type { FullInvoice, Invoice, InvoiceFields } from '../../invoice/model';
import { ZERO } from '../../invoice/money';
import { grossOf, settlementIn } from '../../invoice/sale/fromInvoice';
import { partOf } from '../../invoice/sale/parts';
import { less, type Share, sharesOn } from '../../invoice/shares';
import { plainStatus } from '../../invoice/status';
import {
	fingerprintOf,
	INVOICE_AMOUNTS,
	INVOICE_WORDS,
	SWITCHES,
} from '../../invoice/stored/fingerprint';
import { hashOfChange } from '../../invoice/stored/lineMarks';
import type { PayPalError } from '../../paypal/errors';
import { type Gateway, isRest, type Notice } from '../../paypal/gateway';
import { today } from '../../reading/calendar';
import { formatMoney, minorUnitOf } from '../../reading/decimals';
import { compact, deepEqual } from '../../reading/json';
import type { Warned } from '../../reading/reader';
import { sameEmail } from '../../reading/texts';
import type { Big } from '../../vendor';
import { inTurn } from '../invoiceMemory';
import { nameOf } from '../results';
import { amendOnce, withLines } from './amend';
import { type Bill, type Billed, howToBillAgain } from './bill';

// Bringing an invoice up to date with a deal that has changed. A closed month must not change, so
// only an invoice of this month with nothing on it is rewritten. Any other gets dated lines.

/** Why an invoice must be left as it is, and what the user can do instead. */
export interface Obstacle {
	why: string;
	advice: string;
}

const USE_UPDATE = 'To correct the existing invoice, use Update.';

/** What a rewrite takes from the item. The number, dates and memo stay. */
const REWRITTEN = [
	...INVOICE_WORDS,
	...INVOICE_AMOUNTS,
	...SWITCHES,
	'items',
	'shippingTaxName',
	'customAmountLabel',
	'tag',
] as const;

/** What the item adds to the sale as it was billed, with its earlier changes. Credits and charges are no part of that. */
function changeOf({ fields }: Bill, invoice: FullInvoice): Share[] {
	const billed = allocationOf(invoice).splits.filter(
		({ kind, isOpening }) => isOpening ?? kind === 'change',
	);
	return less(
		saleShares(asIssued(fields)),
		sharesOn(
			'sale',
			billed.flatMap(({ rates }) => rates),
		),
	);
}

const hasCredits = (invoice: FullInvoice): boolean =>
	accountOf(invoice)
		.ofKind('credit', 'refund')
		.some(({ isOpening }) => !isOpening);

/** Two crates were credited, and the shop has now taken the same two off its order. */
export function agreesAfterCredits({ fields }: Bill, invoice: FullInvoice): boolean {
	return (
		hasCredits(invoice) &&
		sameEmail(invoice.payerEmail, fields.payerEmail) &&
		invoice.currencyCode === fields.currencyCode &&
		grossOf(saleShares(fields)).eq(grossOf(sharesOn('sale', allocationOf(invoice).standing)))
	);
}

function mayRewrite(
	gateway: Gateway,
	{ whenChanged, timezone }: Bill,
	invoice: FullInvoice,
): boolean {
	if (isAt(invoice.status, 'unsent')) return true;
	// Classic dates an invoice anew with any change, so dated lines would spare no month there.
	const isOpenMonth = !isRest(gateway) || !isInClosedMonth(invoice.invoiceDate, todayIn(timezone));
	return (
		whenChanged === 'revise' &&
		isOpenMonth &&
		invoice.payments.length + adjustingItems(invoice.fields).length === 0
	);
}

function obstacleToLines(bill: Bill, invoice: FullInvoice): Obstacle | undefined {
	const change = changeOf(bill, invoice);
	const [now, then] = [bill.fields, invoice.fields]
		.map(settlementIn)
		.map(({ settledBy, amount }) => (settledBy === 'refunded' ? ZERO : amount));
	const due = accountOf(invoice).owed;
	const money = (amount: Big): string => formatMoney(amount, invoice.currencyCode);
	if (invoice.payments.length > 0 && bill.whenChanged === 'revise' && !bill.rules.revisesMore)
		return {
			why: 'it has a payment',
			advice: 'To add the difference as a line of its own, set When Changed to Adjust in Options.',
		};
	if (invoice.currencyCode !== bill.fields.currencyCode)
		return {
			why: 'it is in another currency',
			advice: `Cancel it, and bill again with ${howToBillAgain(bill)}.`,
		};
	if (!now.eq(then))
		return {
			why: 'what was paid beforehand has changed',
			advice: `Give ${money(then)} as paid, as when it was billed, and record later payments with Mark as Paid.`,
		};
	const hasShrunk =
		grossOf(change).lt(0) ||
		change.some((share) =>
			grossOf([share]).plus(minorUnitOf(bill.fields.currencyCode).times(5)).lt(0),
		);
	if (hasShrunk && hasCredits(invoice))
		return {
			why: 'it has a credit, which may be for the same goods',
			advice: `Without its charges it bills ${money(grossOf(sharesOn('sale', allocationOf(invoice).standing)))}. If that is too much, credit the rest with Adjust. Otherwise correct the order, or use Update.`,
		};
	if (
		due.plus(grossOf(change)).lt(0) ||
		grossOf(change)
			.plus(invoice.total ?? 0)
			.lte(0)
	)
		return {
			why: `only ${money(due)} is still due`,
			advice:
				'Credit what is due with Adjust, and give the rest back with Refund or Mark as Refunded. If nothing was paid, use Cancel.',
		};
	return undefined;
}

export function obstacleToRevising(
	gateway: Gateway,
	bill: Bill,
	invoice: FullInvoice,
): Obstacle | undefined {
	if (bill.finalInvoice)
		return {
			why: `its final invoice, ${nameOf(bill.finalInvoice)}, has taken it off`,
			advice:
				'Leave the deposit as it is. The node with Deduct Deposit puts the whole change on the final invoice.',
		};
	if (partOf(null, invoice.fields) === 'final' && !bill.part)
		return {
			why: 'it is the final invoice after a deposit',
			advice: 'Turn on Deduct Deposit in Options, or the deposit would be billed twice.',
		};
	if (invoice.status === 'canceled')
		return { why: 'its status is canceled', advice: `To bill again, use ${howToBillAgain(bill)}.` };
	if (!isAt(invoice.status, 'unsent', 'awaiting'))
		return {
			why: `its status is ${plainStatus(invoice)}`,
			advice:
				bill.part === 'deposit'
					? 'Leave the deposit as it is. The node with Deduct Deposit puts the whole change on the final invoice.'
					: 'If the sale has shrunk, give the difference back with Refund or Mark as Refunded. If it has grown, bill only the difference, on an invoice of its own, and leave this item out from now on.',
		};
	if (!invoice.tag) return { why: 'its memo does not say what was billed', advice: USE_UPDATE };
	if (!isUnedited(invoice.fields)) return { why: 'someone has edited it', advice: USE_UPDATE };
	if (!sameEmail(invoice.payerEmail, bill.fields.payerEmail))
		return { why: 'it is for another payer', advice: USE_UPDATE };
	return mayRewrite(gateway, bill, invoice) ? undefined : obstacleToLines(bill, invoice);
}

/** The item's name and addresses, where it gives any that the invoice does not have. */
export function correctedContacts(
	gateway: Gateway,
	{ fields, rules, whenChanged }: Bill,
	invoice: FullInvoice,
): Partial<InvoiceFields> {
	if (
		!rules.revisesMore ||
		whenChanged !== 'revise' ||
		!sameEmail(invoice.payerEmail, fields.payerEmail)
	)
		return {};
	const asked = gateway.asStored(fields);
	return Object.fromEntries(
		(['billingInfo', 'shippingInfo'] as const).flatMap((party) => {
			const { firstName, lastName, businessName, address } = asked[party] ?? {};
			const corrected = {
				...invoice.fields[party],
				...compact({ firstName, lastName, businessName, address }),
			};
			return deepEqual(compact(corrected), compact(invoice.fields[party] ?? {}))
				? []
				: [[party, corrected]];
		}),
	);
}

function withChangeLines(bill: Bill, invoice: FullInvoice): Warned<InvoiceFields> {
	const { tag, currencyCode } = bill.fields;
	const shares = changeOf(bill, invoice);
	const adjustments = adjustmentsOf(invoice.fields);
	const count = adjustments.filter(({ kind }) => kind === 'changed').length + 1;
	const keyHash = hashOfChange(
		fingerprintOf(asIssued(invoice.fields)),
		count,
		tag?.fingerprint ?? '',
	);
	const { value, warnings } = withLines(invoice, {
		kind: 'changed',
		keyHash,
		name: 'Order changed',
		day: today(bill.timezone),
		shares,
	});
	// A person may have made one of these by hand, for this very change.
	const kept = adjustments.filter(
		({ kind, change }) => kind === 'credited' || (kind === 'charged' && change.eq(grossOf(shares))),
	);
	if (kept.length > 0)
		warnings.push(
			`The invoice keeps ${kept.map((each) => describeAdjustment(each, currencyCode)).join(' and ')}. Check that this change is not in it twice.`,
		);
	return { value: { ...value, tag }, warnings };
}

/** Whether dated lines would have nothing to show but rounding. */
function isSameMoney(bill: Bill, invoice: FullInvoice): boolean {
	const change = changeOf(bill, invoice);
	const slack = minorUnitOf(bill.fields.currencyCode).times(adjustingItems(invoice.fields).length);
	return grossOf(change).eq(0) && change.every((share) => grossOf([share]).abs().lte(slack));
}

/** `billsOther` is false where only a name or an address differs. Throws what `refuse` makes of an obstacle. */
export async function reviseOnce(
	gateway: Gateway,
	bill: Bill,
	first: FullInvoice,
	{
		billsOther,
		notice,
		refuse,
	}: {
		billsOther: boolean;
		notice?: Notice;
		refuse: (invoice: FullInvoice, obstacle: Obstacle) => PayPalError;
	},
): Promise<Billed> {
	const isClosed =
		!isAt(first.status, 'unsent') && isInClosedMonth(first.invoiceDate, todayIn(bill.timezone));
	const contacts = correctedContacts(gateway, bill, first);
	const hasContacts = Object.keys(contacts).length > 0;
	const hasLines =
		billsOther &&
		(obstacleToRevising(gateway, bill, first) !== undefined ||
			mayRewrite(gateway, bill, first) ||
			!isSameMoney(bill, first));
	const left = [
		billsOther &&
			!hasLines &&
			'The item differs from its invoice only in its words, so the invoice was left as it was issued.',
		hasContacts &&
			isClosed &&
			'The invoice is from a closed month, so it keeps its name and address. To change them, use Update.',
	].flatMap((warning) => warning || []);
	if (!hasLines && (!hasContacts || isClosed))
		return {
			invoice: { ...first, warnings: [...first.warnings, ...left] },
			outcome: 'alreadyBilled',
		};

	const isBilledOn = ({ tag }: Invoice): boolean =>
		!hasLines || tag?.fingerprint === bill.fields.tag?.fingerprint;
	const linesFor = (invoice: FullInvoice): Warned<InvoiceFields> => {
		if (isBilledOn(invoice)) return { value: invoice.fields, warnings: [] };
		const obstacle = obstacleToRevising(gateway, bill, invoice);
		if (obstacle) throw refuse(invoice, obstacle);
		if (!mayRewrite(gateway, bill, invoice)) return withChangeLines(bill, invoice);
		return {
			value: {
				...invoice.fields,
				...Object.fromEntries(REWRITTEN.map((name) => [name, bill.fields[name]])),
			},
			warnings: [],
		};
	};
	const amend = async (invoice: FullInvoice): Promise<FullInvoice> =>
		await amendOnce(gateway, invoice, {
			noun: 'revision',
			notice: {
				notifyPayer: isAt(first.status, 'awaiting') && notice?.notifyPayer !== false,
				copyMerchant: notice?.copyMerchant,
			},
			refusesRedating: bill.rules.refusesRedating,
			isKeptOn: (now) =>
				isBilledOn(now) && (isClosed || !compact(correctedContacts(gateway, bill, now))),
			fieldsFor(now) {
				const { value, warnings } = linesFor(now);
				return {
					value: { ...value, ...(!isClosed && contacts) },
					warnings: [...warnings, ...left],
				};
			},
		});
	return {
		invoice: await inTurn(gateway, async () => await gateway.get(first.invoiceId), amend),
		outcome: 'revised',
	};
}
