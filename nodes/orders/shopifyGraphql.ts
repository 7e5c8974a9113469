// Shopify's GraphQL Admin API, which gives only the fields that a query asks for.
import { sum, ZERO } from '../invoice/money';
import type { Charge, Sale } from '../invoice/sale/model';
import { at, flagAt, listAt, textAt, type Fields } from '../reading/json';
import { Big } from '../vendor';
import {
	afterEdit,
	contactAt,
	cutShort,
	extra,
	figureAt,
	owedIsMissing,
	requiredAt,
	unreadableOrder,
	type OrderReader,
	type OrderSummary,
} from './facts';
import { OWED_STATUSES, shopifyId, shopifyState } from './shopify';
import { canceled } from './states';

const CONTACT = {
	firstName: 'firstName',
	lastName: 'lastName',
	businessName: 'company',
	line1: 'address1',
	line2: 'address2',
	city: 'city',
	state: 'provinceCode',
	postalCode: 'zip',
	countryCode: 'countryCodeV2',
};

function nodesOf(order: Fields, name: string): unknown[] {
	if (flagAt(order, name, 'pageInfo', 'hasNextPage'))
		throw cutShort(name, 'Ask for more of them in the query.');
	return [
		...listAt(order, name, 'nodes'),
		...listAt(order, name, 'edges').map((edge) => at(edge, 'node')),
	];
}

const statusOf = (order: Fields): string | undefined =>
	textAt(order, 'displayFinancialStatus') ?? textAt(order, 'status');

/** Which total the query has asked for, and in whose currency. */
function totalIn(order: Fields): [name: string, side: string] {
	const name = at(order, 'currentTotalPriceSet') ? 'currentTotalPriceSet' : 'totalPriceSet';
	const first =
		listAt(order, 'lineItems', 'nodes')[0] ?? at(listAt(order, 'lineItems', 'edges')[0], 'node');
	const isInCustomers =
		at(order, name, 'presentmentMoney') &&
		(!first || at(first, 'originalUnitPriceSet', 'presentmentMoney'));
	return [name, isInCustomers ? 'presentmentMoney' : 'shopMoney'];
}

function summary(order: Fields): OrderSummary {
	const [totalName, side] = totalIn(order);
	return {
		number: textAt(order, 'name'),
		email:
			textAt(order, 'email') ??
			textAt(order, 'customer', 'email') ??
			textAt(order, 'customer', 'defaultEmailAddress', 'emailAddress'),
		currencyCode:
			textAt(order, totalName, side, 'currencyCode') ??
			textAt(order, side === 'shopMoney' ? 'currencyCode' : 'presentmentCurrencyCode'),
		total: figureAt(order, totalName, side, 'amount'),
		owed: figureAt(order, 'totalOutstandingSet', side, 'amount'),
		since: textAt(order, 'createdAt'),
		isTest: flagAt(order, 'test'),
		status: statusOf(order),
		methods: listAt(order, 'paymentGatewayNames').flatMap((name) => textAt(name) ?? []),
		isFromDraft: textAt(order, 'sourceName') === 'shopify_draft_order',
	};
}

function read(order: Fields): Sale {
	const items = nodesOf(order, 'lineItems');
	if (items.length === 0) throw cutShort('lineItems', 'Ask for them in the query.');
	const [totalName, side] = totalIn(order);
	const money = (node: unknown, name: string): Big | undefined =>
		at(node, name) ? requiredAt(node, name, side, 'amount') : undefined;
	const chargeOf = (node: unknown, priceName: string): Charge => {
		const [quantity, unitPrice] = [
			figureAt(node, 'quantity') ?? new Big(1),
			requiredAt(node, priceName, side, 'amount'),
		];
		const allocated = listAt(node, 'discountAllocations').map(
			(each) => money(each, 'allocatedAmountSet') ?? ZERO,
		);
		const discount =
			allocated.length > 0 ? sum(allocated) : (money(node, 'totalDiscountSet') ?? ZERO);
		return {
			name: textAt(node, 'name') ?? textAt(node, 'title') ?? 'Item',
			quantity,
			unitPrice,
			amount: unitPrice.times(quantity).minus(discount),
			taxes: listAt(node, 'taxLines').map((tax) => ({
				name: textAt(tax, 'title'),
				rate: figureAt(tax, 'rate')?.times(100) ?? figureAt(tax, 'ratePercentage'),
				amount: money(tax, 'priceSet'),
			})),
			includesTax: flagAt(order, 'taxesIncluded'),
		};
	};
	const shipping = (
		at(order, 'shippingLines') ? nodesOf(order, 'shippingLines') : listAt(order, 'shippingLine')
	)
		.filter((line) => !flagAt(line, 'isRemoved'))
		.map((line) => ({
			...chargeOf(line, 'originalPriceSet'),
			name: textAt(line, 'title') ?? 'Shipping',
			isShipping: true,
		}));
	const lines = items.map((item) =>
		afterEdit(chargeOf(item, 'originalUnitPriceSet'), figureAt(item, 'currentQuantity')),
	);
	const tip = money(order, 'totalTipReceivedSet') ?? ZERO;
	if (
		!money(order, 'totalOutstandingSet') &&
		!['PENDING', 'EXPIRED', 'OPEN', 'INVOICE_SENT'].includes(statusOf(order) ?? '')
	)
		throw owedIsMissing('totalOutstandingSet', 'your query, and displayFinancialStatus too');
	const tax = money(order, 'currentTotalTaxSet') ?? money(order, 'totalTaxSet');
	if (tax?.gt(0) && !items.some((item) => at(item, 'taxLines')))
		throw unreadableOrder(
			'it has tax, but its lines have no "taxLines". Ask for them on each line in the query.',
		);
	return {
		billing: contactAt(at(order, 'billingAddress') ?? at(order, 'customer'), CONTACT),
		shipping: contactAt(at(order, 'shippingAddress'), CONTACT),

		dueDate: textAt(listAt(order, 'paymentTerms', 'paymentSchedules', 'nodes')[0], 'dueAt'),
		reference: textAt(order, 'poNumber'),
		lines: [
			...lines,
			...(shipping.length > 0
				? shipping
				: extra('Shipping', money(order, 'totalShippingPriceSet') ?? ZERO)),
			...extra('Tip', lines.some(({ name }) => name === 'Tip') ? ZERO : tip),
			...extra('Duties', money(order, 'currentTotalDutiesSet') ?? ZERO),
			...extra('Fees', money(order, 'currentTotalAdditionalFeesSet') ?? ZERO),
		],
		tax,
		total: requiredAt(order, totalName, side, 'amount'),
	};
}

export const shopifyGraphql: OrderReader = {
	label: 'Shopify',
	fetchWith: 'your GraphQL query',
	knows: (order) => shopifyId(textAt(order, 'id')) !== undefined,
	idOf: (order) => shopifyId(textAt(order, 'id')),
	summary,
	orderState: (order) =>
		textAt(order, 'cancelledAt')
			? canceled()
			: shopifyState(
					shopifyGraphql.idOf(order),
					statusOf(order),
					listAt(order, 'paymentGatewayNames'),
					'"displayFinancialStatus"',
				),
	owedStatuses: OWED_STATUSES,
	read,
	sources: {
		payer: 'email, billingAddress',
		currency: 'totalPriceSet',
		lines: 'lineItems, shippingLines',
		tax: 'taxLines',
		total: 'totalPriceSet',
		owed: 'totalOutstandingSet',
		dueDate: 'paymentTerms',
	},
};
