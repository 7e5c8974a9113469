// Shopify's GraphQL Admin API, which gives only the fields that a query asks for.
import { sum, ZERO } from '../invoice/money';
import type { Charge, Sale } from '../invoice/sale/model';
import { at, type Fields, flagAt, listAt, textAt } from '../reading/json';
import { Big } from '../vendor';
import {
	contactAt,
	cutShort,
	extra,
	figureAt,
	type OrderReader,
	requiredAt,
	stateAmong,
	unreadableOrder,
} from './facts';
import { SHOPIFY_STATES, shopifyId, stillOrdered } from './shopify';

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

function read(order: Fields): Sale {
	const items = nodesOf(order, 'lineItems');
	if (items.length === 0) throw cutShort('lineItems', 'Ask for them in the query.');
	const totalName = at(order, 'currentTotalPriceSet') ? 'currentTotalPriceSet' : 'totalPriceSet';
	const isInCustomers =
		at(order, totalName, 'presentmentMoney') &&
		at(items[0], 'originalUnitPriceSet', 'presentmentMoney');
	const side = isInCustomers ? 'presentmentMoney' : 'shopMoney';
	const money = (node: unknown, name: string): Big | undefined =>
		at(node, name) ? requiredAt(node, name, side, 'amount') : undefined;
	const chargeOf = (node: unknown, priceName: string): Charge & { quantity: Big } => {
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
		stillOrdered(chargeOf(item, 'originalUnitPriceSet'), figureAt(item, 'currentQuantity')),
	);
	const tip = money(order, 'totalTipReceivedSet') ?? ZERO;
	const owed = money(order, 'totalOutstandingSet');
	if (
		!owed &&
		!['PENDING', 'EXPIRED', 'OPEN', 'INVOICE_SENT'].includes(
			textAt(order, 'displayFinancialStatus') ?? textAt(order, 'status') ?? '',
		)
	)
		throw unreadableOrder(
			'it does not say how much is left to pay. Ask for totalOutstandingSet and displayFinancialStatus in the query.',
		);
	return {
		number: textAt(order, 'name'),
		email:
			textAt(order, 'email') ??
			textAt(order, 'customer', 'email') ??
			textAt(order, 'customer', 'defaultEmailAddress', 'emailAddress'),
		billing: contactAt(at(order, 'billingAddress') ?? at(order, 'customer'), CONTACT),
		shipping: contactAt(at(order, 'shippingAddress'), CONTACT),
		currencyCode:
			textAt(order, totalName, side, 'currencyCode') ??
			textAt(order, isInCustomers ? 'presentmentCurrencyCode' : 'currencyCode'),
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
		tax: money(order, 'currentTotalTaxSet') ?? money(order, 'totalTaxSet'),
		total: requiredAt(order, totalName, side, 'amount'),
		owed,
	};
}

export const shopifyGraphql: OrderReader = {
	label: 'Shopify',
	knows: (order) => shopifyId(textAt(order, 'id')) !== undefined,
	idOf: (order) => shopifyId(textAt(order, 'id')),
	stateToSkip(order) {
		if (textAt(order, 'cancelledAt')) return 'canceled';
		if (flagAt(order, 'test')) return 'a test';
		return stateAmong(
			SHOPIFY_STATES,
			textAt(order, 'displayFinancialStatus') ?? textAt(order, 'status'),
		);
	},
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
