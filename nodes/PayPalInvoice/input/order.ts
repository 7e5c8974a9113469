// An order just as its shop or CRM gives it, with the few fields that the user may set beside it.
import { readFields } from '../../invoice/input/invoice';
import { checkCurrency } from '../../invoice/input/limits';
import { InputError, labelOf } from '../../invoice/input/problems';
import { requireField } from '../../invoice/input/rules';
import { MAX_NUMBER_LENGTH } from '../../invoice/numbers';
import type { Sale } from '../../invoice/sale/model';
import { invoiceOfSale } from '../../invoice/sale/toInvoice';
import { ORDER_SYSTEMS, orderKey, type OrderName } from '../../invoice/stored/orderKey';
import { type KnownOrder, recogniseOrder } from '../../orders/recognise';
import { readCurrency } from '../../reading/currency';
import { formatMoney } from '../../reading/decimals';
import { compact } from '../../reading/json';
import { isBlank } from '../../reading/reader';
import { oneOf, readText } from '../../reading/texts';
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
	/** Set if it is not to be billed. */
	reasonToSkip?: string;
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
	if (chosen && typeof own === 'string' && own !== chosen)
		problems.warn(
			`The order is in ${own}, but it was billed in ${chosen}, as Currency Code says. Its amounts were not converted.`,
		);
	return currencyCode ?? '';
}

/** The order's bill, unless its origin has a reason to skip it. */
export function readOrder(input: ItemInput): { origin: OrderOrigin; mapped?: MappedBill } {
	const { problems, settings } = input;

	const { system, id, order, reader } = knownOrder(input);
	const shop = input.option('shopName', readText);
	const name = { system, id, ...(shop && { shop }) };
	const ownKey = keyIn(input);
	const key = ownKey ?? orderKey(name);

	const state = reader.stateToSkip(order);
	if (state) return { origin: { name, key, reasonToSkip: `The order is ${state}.` } };
	const sale = reader.read(order);
	const owed = sale.owed ?? sale.total;
	if (owed.lte(0))
		return {
			origin: {
				name,
				key,
				reasonToSkip: sale.total.gt(0) ? 'The order is paid.' : 'The order has nothing to pay.',
			},
		};
	claim(input, 'deduplicationKey', key);

	const currencyCode = currencyOf(input, sale, reader.label);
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
	const ordered = invoiceOfSale(sale, { ...own, currencyCode }, settings, problems);
	if (!ordered) throw new InputError(problems.list);
	problems.warn(...ordered.warnings);

	const number = readText(sale.number?.replace(/^#/, '') ?? '');
	const setByUser = (field: string, value: unknown): string | undefined =>
		isBlank(value) ? undefined : `the node's ${labelOf(field)}`;
	return {
		mapped: {
			...ordered.value,
			deduplicationKey: key,
			expectedTotal: formatMoney(owed, currencyCode),
		},
		origin: {
			name,
			key,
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
