// Shopify's REST Admin API, and its webhooks: an order or a draft order.
import { sum, ZERO } from '../invoice/money';
import type { Charge, Sale } from '../invoice/sale/model';
import { at, type Fields, flagAt, listAt, textAt } from '../reading/json';
import { Big } from '../vendor';
import {
	amountAt,
	contactAt,
	cutShort,
	extra,
	figureAt,
	type OrderReader,
	requiredAt,
	stateAmong,
	sumAt,
	unreadableOrder,
} from './facts';

const CONTACT = {
	firstName: 'first_name',
	lastName: 'last_name',
	businessName: 'company',
	line1: 'address1',
	line2: 'address2',
	city: 'city',
	state: 'province_code',
	postalCode: 'zip',
	countryCode: 'country_code',
};

export const SHOPIFY_STATES = {
	paid: 'paid',
	authorized: 'paid',
	refunded: 'refunded',
	voided: 'voided',
	completed: 'completed',
};

/** The same for the REST and the GraphQL form of an order. */
export function shopifyId(gid: string | undefined): string | undefined {
	const [, draft, id] = /^gid:\/\/shopify\/(Draft)?Order\/(\d+)/.exec(gid ?? '') ?? [];
	return id && (draft ? `draft-${id}` : id);
}

/** After an edit, a line's discounts and taxes are still those of the quantity that was ordered. */
export function stillOrdered(line: Charge & { quantity: Big }, current = line.quantity): Charge {
	if (current.eq(line.quantity) || line.quantity.eq(0)) return line;
	const share = (amount: Big): Big => amount.times(current).div(line.quantity);
	return {
		...line,
		quantity: current,
		amount: share(line.amount),
		taxes: line.taxes?.map((tax) => ({ ...tax, amount: tax.amount && share(tax.amount) })),
	};
}

/** What is outstanding may be given in either of an order's two currencies, so only the whole of it is beyond doubt. */
function owedAbroad(order: Fields, total: Big): Big {
	const outstanding = figureAt(order, 'total_outstanding') ?? total;
	if (
		outstanding.eq(total) ||
		outstanding.eq(figureAt(order, 'current_total_price') ?? amountAt(order, 'total_price'))
	)
		return total;
	if (outstanding.lte(0)) return ZERO;
	throw unreadableOrder(
		"it is partly paid in another currency than the shop's, and does not say how much is left in that one. Fetch it with Shopify's GraphQL API, which does.",
	);
}

function read(order: Fields): Sale {
	const currencyCode = textAt(order, 'presentment_currency') ?? textAt(order, 'currency');
	const isAbroad = currencyCode !== (textAt(order, 'currency') ?? currencyCode);
	const money = (node: unknown, name: string): Big | undefined => {
		const inCustomers = figureAt(node, `${name}_set`, 'presentment_money', 'amount');
		return isAbroad
			? (inCustomers ??
					(amountAt(node, name).eq(0)
						? figureAt(node, name)
						: requiredAt(node, `${name}_set`, 'presentment_money', 'amount')))
			: (figureAt(node, name) ?? inCustomers);
	};
	const chargeOf = (node: unknown, name: string): Charge & { quantity: Big } => {
		const [quantity, unitPrice] = [
			figureAt(node, 'quantity') ?? new Big(1),
			money(node, 'price') ?? requiredAt(node, 'price'),
		];
		const allocated = listAt(node, 'discount_allocations').map(
			(each) => money(each, 'amount') ?? ZERO,
		);
		const discount =
			allocated.length > 0
				? sum(allocated)
				: (figureAt(node, 'applied_discount', 'amount') ?? money(node, 'total_discount') ?? ZERO);
		const taxes = listAt(node, 'tax_lines').map((tax) => ({
			name: textAt(tax, 'title'),
			rate: figureAt(tax, 'rate')?.times(100),
			amount: money(tax, 'price'),
		}));
		return {
			name,
			quantity,
			unitPrice,
			amount: unitPrice.times(quantity).minus(discount),
			taxes,
			includesTax: flagAt(order, 'taxes_included'),
		};
	};

	const items = listAt(order, 'line_items');
	if (items.length === 0) throw cutShort('line_items', 'Fetch the order with all its fields.');
	const lines = items.map((item) =>
		stillOrdered(
			chargeOf(item, textAt(item, 'name') ?? textAt(item, 'title') ?? 'Item'),
			figureAt(item, 'current_quantity'),
		),
	);
	const shipping = [...listAt(order, 'shipping_lines'), ...listAt(order, 'shipping_line')]
		.filter((line) => !flagAt(line, 'is_removed'))
		.map((line): Charge => ({
			...chargeOf(line, textAt(line, 'title') ?? 'Shipping'),
			isShipping: true,
		}));
	// A draft has its shipping's tax only among the order's.
	if (at(order, 'shipping_line'))
		shipping[0].taxes = [
			{
				amount: amountAt(order, 'total_tax').minus(
					sumAt(
						items.flatMap((item) => listAt(item, 'tax_lines')),
						'price',
					),
				),
			},
		];
	const tip = amountAt(order, 'total_tip_received');
	const isTipALine = items.some(
		(item) => at(item, 'tip') || (!at(item, 'product_id') && amountAt(item, 'price').eq(tip)),
	);
	const total =
		money(order, 'current_total_price') ??
		money(order, 'total_price') ??
		requiredAt(order, 'total_price');
	return {
		number: textAt(order, 'name'),
		email:
			textAt(order, 'email') ??
			textAt(order, 'contact_email') ??
			textAt(order, 'customer', 'email'),
		billing: contactAt(at(order, 'billing_address') ?? at(order, 'customer'), CONTACT),
		shipping: contactAt(at(order, 'shipping_address'), CONTACT),
		currencyCode,
		dueDate: textAt(listAt(order, 'payment_terms', 'payment_schedules')[0], 'due_at'),
		reference: textAt(order, 'po_number'),
		lines: [
			...lines,
			...shipping,
			...extra('Tip', isTipALine ? ZERO : tip),
			...extra('Duties', money(order, 'current_total_duties') ?? ZERO),
			...extra('Fees', money(order, 'current_total_additional_fees') ?? ZERO),
		],
		discount: figureAt(order, 'applied_discount', 'amount'),
		tax: money(order, 'current_total_tax') ?? money(order, 'total_tax'),
		total,
		owed: isAbroad ? owedAbroad(order, total) : figureAt(order, 'total_outstanding'),
	};
}

export const shopify: OrderReader = {
	label: 'Shopify',
	knows: (order) => shopifyId(textAt(order, 'admin_graphql_api_id')) !== undefined,
	idOf: (order) => shopifyId(textAt(order, 'admin_graphql_api_id')) ?? textAt(order, 'id'),
	stateToSkip(order) {
		if (textAt(order, 'cancelled_at')) return 'canceled';
		if (flagAt(order, 'test')) return 'a test';
		return stateAmong(SHOPIFY_STATES, textAt(order, 'financial_status') ?? textAt(order, 'status'));
	},
	read,
	sources: {
		payer: 'email, billing_address',
		currency: 'presentment_currency',
		lines: 'line_items, shipping_lines',
		tax: 'tax_lines',
		total: 'current_total_price',
		owed: 'total_outstanding',
		dueDate: 'payment_terms',
	},
};
