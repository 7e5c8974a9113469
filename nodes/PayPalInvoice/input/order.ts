// An order just as its shop or CRM gives it, with the few fields that the user may set beside it.
import { readFields } from '../../invoice/input/invoice';
import { checkCurrency } from '../../invoice/input/limits';
import { InputError, labelOf } from '../../invoice/input/problems';
import { requireField } from '../../invoice/input/rules';
import { sum, ZERO } from '../../invoice/money';
import { MAX_NUMBER_LENGTH } from '../../invoice/numbers';
import type { Sale } from '../../invoice/sale/model';
import { buildInvoice } from '../../invoice/sale/toInvoice';
import { ORDER_SYSTEMS, orderKey, type OrderName } from '../../invoice/stored/orderKey';
import { taxOn } from '../../invoice/totals';
import type { FollowedOrder } from '../../jobs/billing/bill';
import { paymentMethodOf } from '../../orders/collecting';
import { recogniseOrder, type KnownOrder } from '../../orders/recognise';
import { readRate } from '../../reading/amounts';
import { today } from '../../reading/calendar';
import { readCurrency } from '../../reading/currency';
import { readDay } from '../../reading/dates';
import { formatMoney } from '../../reading/decimals';
import { compact, textAt } from '../../reading/json';
import { isBlank, unwrapped } from '../../reading/reader';
import { oneOf, readEmail, readText } from '../../reading/texts';
import { Big } from '../../vendor';
import { formInput } from './invoiceInput';
import { keyIn } from './keys';
import { claim, type MappedBill } from './mapped';
import { decideOrder, type DecidedOrder } from './orderDecision';
import type { ItemInput } from './parameters';

const readSystem = oneOf(['auto', ...ORDER_SYSTEMS]);

/** What outputs say of the order. */
export interface OrderOrigin {
	name: OrderName;
	key: string;
	/** Its own number, as an invoice's. */
	number?: string;
	/** What its invoice is to agree with. */
	followed: FollowedOrder;
	/** Set for a pay-later order that its shop calls paid. */
	isSaidPaid: boolean;
	readFrom?: Record<string, string | undefined>;
}

function knownOrder(input: ItemInput): KnownOrder {
	const system =
		input.option('orderSystem', readSystem) ?? input.optional('orderSystem', readSystem);
	const known = input.problems.take(
		'order',
		recogniseOrder(input.value('order'), system === 'auto' ? undefined : system),
	);
	if (!known) throw new InputError(input.problems.list);
	return known;
}

function currencyOf(input: ItemInput, sale: Sale, label: string): string {
	const { problems } = input;
	const chosen = input.optional('currencyCode', readCurrency);
	const own =
		sale.currencyCode &&
		(chosen
			? readCurrency(sale.currencyCode)
			: problems.take('currencyCode', readCurrency(sale.currencyCode)));
	const currencyCode = chosen ?? (typeof own === 'string' ? own : undefined);
	requireField(
		currencyCode,
		'currencyCode',
		problems,
		`${label} names no currency for this order. Choose one in this field.`,
	);
	checkCurrency(currencyCode, problems);
	const isAnother = chosen && typeof own === 'string' && own !== chosen;
	if (isAnother && input.run.behaviours.keepsOrdersCurrency)
		problems.add(
			'currencyCode',
			`is ${chosen}, but the order is in ${own}, and amounts are never converted. Set Currency Code to As in the Order.`,
		);
	else if (isAnother)
		problems.warn(
			`The order is in ${own}, but it was billed in ${chosen}, as Currency Code says. Its amounts were not converted.`,
		);
	return currencyCode ?? '';
}

/** A deal with the tax that the user has set for deals. */
function withDealTax(sale: Sale, input: ItemInput, currencyCode: string): Sale {
	const rate = input.option('taxRate', readRate);
	if (!rate) return sale;
	const taxes = [{ name: input.option('taxName', readText), rate: new Big(rate) }];
	const tax = sum(sale.lines.map(({ amount }) => taxOn(amount, rate, false, currencyCode)));
	return {
		...sale,
		lines: sale.lines.map((line) => ({ ...line, taxes })),
		total: sale.total.plus(tax),
	};
}

/** What can be said of the order without its lines. */
function originOf(
	input: ItemInput,
	{ system, id }: KnownOrder,
	{ decision, summary, isPaid, isSaidPaid }: DecidedOrder,
	ownKey?: string,
): OrderOrigin {
	const { settings } = input;
	const shop = input.option('shopName', readText);
	const name = { system, id, ...(shop && { shop }) };
	const key = ownKey ?? orderKey(name);
	const payer = readEmail(
		textAt(unwrapped(input.value('payerEmail'), settings)) ?? summary.email?.split(/[,;]/)[0],
	);
	// A paid order's own figure for what is owed may be missing, or out of date.
	const owed = isPaid ? ZERO : (summary.owed ?? summary.total);
	const [paidOn, now] = [
		summary.paidAt && readDay(summary.paidAt, settings),
		today(settings.timezone),
	];
	const followed: FollowedOrder = {
		...decision,
		key,
		number: summary.number?.replace(/^#/, '').trim(),
		earlierKeys: ownKey
			? []
			: [id, ...(summary.madeFrom ?? [])]
					.flatMap((each) => [orderKey({ system, id: each, shop }), orderKey({ system, id: each })])
					.filter((each) => each !== key),
		isFromDraft: summary.isFromDraft && !ownKey,
		payerEmail: typeof payer === 'string' ? payer : undefined,
		currencyCode: summary.currencyCode?.toUpperCase(),
		total: summary.total,
		owed,
		received: summary.received ?? (owed && summary.total?.minus(owed)),
		payment: {
			date: typeof paidOn === 'string' && paidOn < now ? paidOn : now,
			method: paymentMethodOf(summary),
		},
	};
	return { name, key, followed, isSaidPaid };
}

/** The invoice for a sale, with the fields that the user has set beside it. */
function mapSale(
	input: ItemInput,
	{ reader }: KnownOrder,
	stated: Sale,
	ownKey?: string,
): { mapped: MappedBill; sale: Sale; readFrom: OrderOrigin['readFrom'] } {
	const { problems, settings } = input;
	const currencyCode = currencyOf(input, stated, reader.label);
	const sale = reader.isDeal ? withDealTax(stated, input, currencyCode) : stated;
	const own = readFields(
		{
			payerEmail: input.value('payerEmail'),
			...formInput(input, 'additionalFields'),
			items: undefined,
		},
		{ ...settings, currencyCode },
		problems,
	);
	requireField(
		own.payerEmail ?? sale.email,
		'payerEmail',
		problems,
		`${reader.label} gives no email address with this order. Map the customer's address to this field.`,
	);
	problems.throwIfAny();
	const ordered = buildInvoice(sale, { ...own, currencyCode }, settings, problems);
	if (!ordered) throw new InputError(problems.list);
	if (
		own.payerEmail &&
		sale.email &&
		!sale.email.toLowerCase().includes(own.payerEmail.toLowerCase())
	)
		problems.warn(
			`The invoice goes to ${own.payerEmail}, as Payer Email says, and not to the order's ${sale.email}.`,
		);

	const setByUser = (field: string, value: unknown): string | undefined =>
		isBlank(value) ? undefined : `the node's ${labelOf(field)}`;
	return {
		sale,
		mapped: {
			...ordered.fields,
			roundingGap: ordered.roundingGap,
			expectedTotal: formatMoney(sale.owed ?? sale.total, currencyCode),
		},
		readFrom: {
			system: reader.label,
			key: setByUser('deduplicationKey', ownKey) ?? "the system's name and the order's ID",
			...reader.sources,
			...compact({
				payerEmail: setByUser('payerEmail', own.payerEmail),
				currency: setByUser('currencyCode', input.value('currencyCode')),
				dueDate: setByUser('additionalFields', own.dueDate ?? own.paymentTerms),
			}),
		},
	};
}

/** The order's bill, unless it is not to be billed. With `isForced` it is read all the same. */
export function readOrder(
	input: ItemInput,
	isForced: boolean,
): { origin: OrderOrigin; mapped?: MappedBill } {
	const known = knownOrder(input);
	const ownKey = keyIn(input);
	const decided = decideOrder(input, known);
	const origin = originOf(input, known, decided, ownKey);
	const { key, followed } = origin;
	if (followed.withoutInvoice !== 'bill' && !isForced) return { origin };
	const stated = { ...decided.summary, ...known.reader.read(known.order) };
	if (stated.total.lte(0) && !stated.owed?.gt(0))
		return {
			origin: {
				...origin,
				followed: { ...followed, withInvoice: 'leave', reason: 'The order has nothing to pay.' },
			},
		};

	claim(input, 'deduplicationKey', key);
	if (stated.isTest)
		input.problems.warn('The order is a test, which is billed only with a sandbox credential.');
	if (followed.warning) input.problems.warn(followed.warning);
	const { mapped, sale, readFrom } = mapSale(input, known, stated, ownKey);
	// A Stripe draft has no number yet. If drafts are billed, the key's number must lock both it and the final invoice.
	const number = readText(
		known.system === 'stripe' && decided.alsoBill?.includes('drafts')
			? ''
			: (followed.number ?? ''),
	);
	return {
		mapped: { ...mapped, deduplicationKey: key },
		origin: {
			...origin,
			readFrom,
			followed: { ...followed, total: sale.total, owed: sale.owed ?? sale.total },
			number:
				typeof number === 'string' && number !== '' && number.length <= MAX_NUMBER_LENGTH
					? number
					: undefined,
		},
	};
}
