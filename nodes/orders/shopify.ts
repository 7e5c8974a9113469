// Shopify's REST Admin API, and its webhooks: an order or a draft order.
import { sum, ZERO } from '../invoice/money';
import type { Charge, Sale } from '../invoice/sale/model';
import { at, type Fields, flagAt, listAt, textAt } from '../reading/json';
import { Big } from '../vendor';
import {
	afterEdit,
	amountAt,
	contactAt,
	cutShort,
	extra,
	figureAt,
	type OrderReader,
	type OrderSummary,
	owedIsMissing,
	requiredAt,
	sumAt,
	unreadableOrder,
} from './facts';
import {
	beingPaid,
	canceled,
	CASH_ON_DELIVERY,
	DRAFT,
	noBill,
	type OrderState,
	OWED,
	PAID,
	stateAmong,
	unknownWithout,
} from './states';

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

const STATES = {
	paid: PAID,
	authorized: beingPaid('authorised for payment'),
	refunded: canceled('refunded'),
	voided: canceled('voided'),
	completed: noBill('completed'),
};

export const OWED_STATUSES = ['pending', 'expired', 'partially_paid', 'partially_refunded'];

/** The same for the REST and the GraphQL form of an order. */
export function shopifyState(
	id: string | undefined,
	status: string | undefined,
	gateways: unknown[],
	statusField: string,
): OrderState {
	const stated = stateAmong(STATES, status);
	if (stated) return stated;
	if (id?.startsWith('draft')) return DRAFT;
	if (gateways.some((name) => /cash.on.delivery|\bcod\b/i.test(textAt(name) ?? '')))
		return CASH_ON_DELIVERY;
	return status ? OWED : unknownWithout(statusField);
}

export function shopifyId(gid: string | undefined): string | undefined {
	const [, draft, id] = /^gid:\/\/shopify\/(Draft)?Order\/(\d+)/.exec(gid ?? '') ?? [];
	return id && (draft ? `draft-${id}` : id);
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

const currencyOf = (order: Fields): string | undefined =>
	textAt(order, 'presentment_currency') ?? textAt(order, 'currency');
const isAbroad = (order: Fields): boolean =>
	currencyOf(order) !== (textAt(order, 'currency') ?? currencyOf(order));

/** Reads the order's amounts in the customer's currency. */
const moneyOf =
	(order: Fields) =>
	(node: unknown, name: string): Big | undefined => {
		const path = [`${name}_set`, 'presentment_money', 'amount'];
		if (!isAbroad(order)) return figureAt(node, name) ?? figureAt(node, ...path);
		return (
			figureAt(node, ...path) ??
			(amountAt(node, name).eq(0) ? figureAt(node, name) : requiredAt(node, ...path))
		);
	};

function summary(order: Fields): OrderSummary {
	const status = textAt(order, 'financial_status') ?? '';
	const about = {
		number: textAt(order, 'name'),
		email:
			textAt(order, 'email') ??
			textAt(order, 'contact_email') ??
			textAt(order, 'customer', 'email'),
		currencyCode: currencyOf(order),
		since: textAt(order, 'created_at'),
		isTest: flagAt(order, 'test'),
		status: status || undefined,
		methods: listAt(order, 'payment_gateway_names').flatMap((name) => textAt(name) ?? []),
		isFromDraft: textAt(order, 'source_name') === 'shopify_draft_order',
	};
	const hasEnded = textAt(order, 'cancelled_at') ?? stateAmong(STATES, status);
	if (hasEnded && isAbroad(order)) return about;
	if (!hasEnded && status.startsWith('partially') && !figureAt(order, 'total_outstanding'))
		throw owedIsMissing('total_outstanding', 'the Shopify node, without its Fields option');
	const total =
		moneyOf(order)(order, 'current_total_price') ?? moneyOf(order)(order, 'total_price');
	return {
		...about,
		total,
		owed:
			total && isAbroad(order) ? owedAbroad(order, total) : figureAt(order, 'total_outstanding'),
	};
}

function read(order: Fields): Sale {
	const money = moneyOf(order);
	const chargeOf = (node: unknown, name: string): Charge => {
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
		afterEdit(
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
		billing: contactAt(at(order, 'billing_address') ?? at(order, 'customer'), CONTACT),
		shipping: contactAt(at(order, 'shipping_address'), CONTACT),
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
	};
}

export const shopify: OrderReader = {
	label: 'Shopify',
	knows: (order) =>
		shopifyId(textAt(order, 'admin_graphql_api_id')) !== undefined ||
		('line_items' in order && 'financial_status' in order),
	idOf: (order) => shopifyId(textAt(order, 'admin_graphql_api_id')) ?? textAt(order, 'id'),
	summary,
	orderState: (order) =>
		textAt(order, 'cancelled_at')
			? canceled()
			: shopifyState(
					shopify.idOf(order),
					textAt(order, 'financial_status') ?? textAt(order, 'status'),
					listAt(order, 'payment_gateway_names'),
					'"financial_status"',
				),
	owedStatuses: OWED_STATUSES,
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
