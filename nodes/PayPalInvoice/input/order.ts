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
import {
	type OrderSummary,
	howToFetch,
	type OrderReader,
	unreadableOrder,
} from '../../orders/facts';
import { type KnownOrder, recogniseOrder } from '../../orders/recognise';
import {
	ALSO_BILL,
	type AlsoBill,
	decide,
	type Decision,
	type OrderState,
} from '../../orders/states';
import { readRate, wholeNumber } from '../../reading/amounts';
import { daysBetween, today } from '../../reading/calendar';
import { readCurrency } from '../../reading/currency';
import { readDay } from '../../reading/dates';
import { formatMoney } from '../../reading/decimals';
import { compact, textAt } from '../../reading/json';
import { isBlank, unwrapped } from '../../reading/reader';
import { listOf, oneOf, readBoolean, readEmail, readText } from '../../reading/texts';
import { Big } from '../../vendor';
import { MAX_AGE_DAYS } from '../fields/bill';
import { formInput } from './invoiceInput';
import { keyIn } from './keys';
import { claim, type MappedBill } from './mapped';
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

const readAlsoBill = listOf(oneOf(Object.keys(ALSO_BILL) as AlsoBill[]));

function decisionOn(
	input: ItemInput,
	reader: OrderReader,
	orderState: OrderState,
	summary: OrderSummary,
): { decision: Decision; alsoBill?: AlsoBill[] } {
	const {
		run: { behaviours, isHarmless },
		settings,
	} = input;
	const alsoBill = behaviours.asksIfOwed
		? (input.option('alsoBill', readAlsoBill) ?? [])
		: undefined;
	const maxAgeDays = alsoBill
		? (input.option('maxAgeDays', wholeNumber(0, 36_500)) ?? MAX_AGE_DAYS)
		: 0;
	const since =
		maxAgeDays > 0 && summary.since
			? input.problems.take('order', readDay(summary.since, settings))
			: undefined;
	const decision = decide(
		orderState,
		summary,
		since ? daysBetween(since, today(settings.timezone)) : 0,
		{ alsoBill, maxAgeDays, billsTests: behaviours.asksIfOwed && isHarmless },
	);
	if (decision.withoutInvoice === 'refuse')
		throw unreadableOrder(
			`it does not say whether it is owed. Fetch ${orderState.words} with ${howToFetch(reader)}.`,
		);
	if (!behaviours.followsOrders || input.option('followOrder', readBoolean) === false)
		decision.withInvoice = 'leave';

	return { decision, alsoBill };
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

/** The order's bill, unless it is not to be billed. */
export function readOrder(input: ItemInput): { origin: OrderOrigin; mapped?: MappedBill } {
	const { problems, settings } = input;
	const { system, id, order, reader } = knownOrder(input);
	const shop = input.option('shopName', readText);
	const name = { system, id, ...(shop && { shop }) };
	const ownKey = keyIn(input);
	const key = ownKey ?? orderKey(name);

	const orderState = reader.orderState(order);
	// A paid order's own figure for what is owed may be missing, or out of date.
	const summary = { ...reader.summary(order), ...(orderState.state === 'paid' && { owed: ZERO }) };
	const { decision, alsoBill } = decisionOn(input, reader, orderState, summary);
	const givenNumber = summary.number?.replace(/^#/, '').trim();
	const payer = readEmail(
		textAt(unwrapped(input.value('payerEmail'), settings)) ?? summary.email?.split(/[,;]/)[0],
	);
	const followed: FollowedOrder = {
		...decision,
		key,
		number: givenNumber,
		earlierKeys: ownKey
			? []
			: [id, ...(summary.madeFrom ?? [])]
					.flatMap((each) => [orderKey({ system, id: each, shop }), orderKey({ system, id: each })])
					.filter((each) => each !== key),
		payerEmail: typeof payer === 'string' ? payer : undefined,
		currencyCode: summary.currencyCode?.toUpperCase(),
		total: summary.total,
		owed: summary.owed ?? summary.total,
		received: summary.received ?? summary.total?.minus(summary.owed ?? summary.total),
	};
	const stated = decision.withoutInvoice === 'bill' && { ...summary, ...reader.read(order) };
	if (!stated) return { origin: { name, key, followed } };
	if (stated.total.lte(0) && !stated.owed?.gt(0))
		return {
			origin: {
				name,
				key,
				followed: { ...followed, withInvoice: 'leave', reason: 'The order has nothing to pay.' },
			},
		};
	claim(input, 'deduplicationKey', key);
	if (summary.isTest)
		problems.warn('The order is a test, which is billed only with a sandbox credential.');

	const currencyCode = currencyOf(input, stated, reader.label);
	const sale = reader.isDeal ? withDealTax(stated, input, currencyCode) : stated;
	const owed = sale.owed ?? sale.total;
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

	// A Stripe draft has no number yet. If drafts are billed, the key's number must lock both it and the final invoice.
	const number = readText(
		system === 'stripe' && alsoBill?.includes('drafts') ? '' : (givenNumber ?? ''),
	);
	const setByUser = (field: string, value: unknown): string | undefined =>
		isBlank(value) ? undefined : `the node's ${labelOf(field)}`;
	return {
		mapped: {
			...ordered.fields,
			roundingGap: ordered.roundingGap,
			deduplicationKey: key,
			expectedTotal: formatMoney(owed, currencyCode),
		},
		origin: {
			name,
			key,
			followed: { ...followed, total: sale.total, owed },
			number:
				typeof number === 'string' && number !== '' && number.length <= MAX_NUMBER_LENGTH
					? number
					: undefined,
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
		},
	};
}
