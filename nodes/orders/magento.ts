// Magento 2's REST API. Amounts whose names start with `base_` are in another currency.
import type { Charge, Sale } from '../invoice/sale/model';
import { at, type Fields, listAt, textAt } from '../reading/json';
import {
	amountAt,
	contactAt,
	cutShort,
	extra,
	figureAt,
	type OrderSummary,
	type OrderReader,
	requiredAt,
	afterEdit,
} from './facts';
import {
	beingPaid,
	canceled,
	CASH_ON_DELIVERY,
	OWED,
	type OrderState,
	stateAmong,
	unknownWithout,
} from './states';

const CONTACT = {
	firstName: 'firstname',
	lastName: 'lastname',
	businessName: 'company',
	line1: 'street.0',
	line2: 'street.1',
	city: 'city',
	state: 'region_code',
	postalCode: 'postcode',
	countryCode: 'country_id',
};
/** Adobe Commerce takes these off the grand total. */
const CREDITS = {
	gift_cards_amount: 'Gift card',
	customer_balance_amount: 'Store credit',
	reward_currency_amount: 'Reward points',
};

/** A product and its parts both stand in the list. A bundle's discounts and taxes are on its parts if its price is. */
function billedItems(items: unknown[]): unknown[] {
	const parentOf = (item: unknown): string | undefined => textAt(item, 'parent_item_id');
	const bundles = new Set(
		items
			.filter((item) => textAt(item, 'product_type') === 'bundle')
			.map((item) => textAt(item, 'item_id')),
	);
	const pricedByParts = new Set(
		items
			.filter((item) => bundles.has(parentOf(item)) && amountAt(item, 'row_total').gt(0))
			.map(parentOf),
	);
	return items.filter((item) =>
		parentOf(item)
			? pricedByParts.has(parentOf(item))
			: !pricedByParts.has(textAt(item, 'item_id')),
	);
}

function chargesOf(item: unknown): Charge[] {
	const name = textAt(item, 'name') ?? 'Item';
	const listed = requiredAt(item, 'row_total');
	const fixedTax = amountAt(item, 'weee_tax_applied_row_amount');
	const quantity = figureAt(item, 'qty_ordered');
	const lines: Charge[] = [
		{
			name,
			quantity,
			listed,
			// Where prices include tax, so does the discount, and the compensation takes that tax out again.
			amount: listed
				.minus(amountAt(item, 'discount_amount').abs())
				.plus(amountAt(item, 'discount_tax_compensation_amount')),
			taxes: [
				{
					rate: amountAt(item, 'tax_percent').gt(0) ? amountAt(item, 'tax_percent') : undefined,
					amount: amountAt(item, 'tax_amount'),
				},
			],
		},
		...extra(`Fixed product tax: ${name}`, fixedTax),
	];
	const left = quantity?.minus(amountAt(item, 'qty_canceled'));
	return left?.eq(0) ? [] : lines.map((line) => afterEdit(line, left));
}

const STATES = {
	canceled: canceled(),
	closed: canceled('refunded'),
	pending_payment: beingPaid('being paid'),
	payment_review: beingPaid('under review'),
};

/** The grand total and the total due both still hold what was canceled. */
function summary(order: Fields): OrderSummary {
	const total = figureAt(order, 'grand_total')?.minus(amountAt(order, 'total_canceled'));
	const [unpaid, due] = [total?.minus(amountAt(order, 'total_paid')), figureAt(order, 'total_due')];
	return {
		number: textAt(order, 'increment_id'),
		email: textAt(order, 'customer_email') ?? textAt(order, 'billing_address', 'email'),
		currencyCode: textAt(order, 'order_currency_code'),
		total,
		owed: due && unpaid?.gt(due) ? due : unpaid,
		since: textAt(order, 'created_at'),
		status: textAt(order, 'state'),
		methods: [textAt(order, 'payment', 'method') ?? []].flat(),
	};
}

function orderState(order: Fields): OrderState {
	const state = textAt(order, 'state');
	const stated = stateAmong(STATES, state);
	if (stated) return stated;
	if (amountAt(order, 'payment', 'amount_authorized').gte(figureAt(order, 'grand_total') ?? 1))
		return beingPaid('authorised for payment');
	if (textAt(order, 'payment', 'method') === 'cashondelivery') return CASH_ON_DELIVERY;
	return state ? OWED : unknownWithout('"state"');
}

function read(order: Fields): Sale {
	const items = billedItems(listAt(order, 'items'));
	if (items.length === 0) throw cutShort('items', 'Fetch the order with all its fields.');
	const shipping = amountAt(order, 'shipping_amount')
		.minus(amountAt(order, 'shipping_discount_amount').abs())
		.plus(amountAt(order, 'shipping_discount_tax_compensation_amount'));
	const billing = contactAt(at(order, 'billing_address'), CONTACT);
	return {
		billing: {
			...billing,
			firstName: billing.firstName ?? textAt(order, 'customer_firstname'),
			lastName: billing.lastName ?? textAt(order, 'customer_lastname'),
		},
		shipping: contactAt(
			at(listAt(order, 'extension_attributes', 'shipping_assignments')[0], 'shipping', 'address'),
			CONTACT,
		),
		reference: textAt(order, 'payment', 'po_number'),
		lines: [
			...items.flatMap(chargesOf),
			...extra(textAt(order, 'shipping_description') ?? 'Shipping', shipping).map((line) => ({
				...line,
				isShipping: true,
				taxes: [{ amount: amountAt(order, 'shipping_tax_amount') }],
			})),
			...Object.entries(CREDITS).flatMap(([field, name]) =>
				extra(
					name,
					(figureAt(order, 'extension_attributes', field) ?? amountAt(order, field)).abs().neg(),
				),
			),
		],
		tax: figureAt(order, 'tax_amount')?.minus(amountAt(order, 'tax_canceled')),
		total: requiredAt(order, 'grand_total').minus(amountAt(order, 'total_canceled')),
	};
}

export const magento: OrderReader = {
	label: 'Magento 2',
	// Magento's invoices and credit memos have the same two fields, and name their order.
	knows: (order) => 'increment_id' in order && 'grand_total' in order && !('order_id' in order),
	idOf: (order) => textAt(order, 'entity_id') ?? textAt(order, 'increment_id'),
	summary,
	orderState,
	owedStatuses: ['new', 'processing', 'complete'],
	read,
	sources: {
		payer: 'customer_email, billing_address',
		currency: 'order_currency_code',
		lines: 'items, shipping_amount',
		tax: 'tax_percent, tax_amount',
		total: 'grand_total',
		owed: 'total_due',
	},
};
