// WooCommerce's REST API. Its lines never include tax, whatever `prices_include_tax` says.
import type { Charge, Sale, StatedTax } from '../invoice/sale/model';
import { decodeEntities } from '../reading/entities';
import { at, type Fields, listAt, textAt } from '../reading/json';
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
} from './facts';

const CONTACT = {
	firstName: 'first_name',
	lastName: 'last_name',
	businessName: 'company',
	line1: 'address_1',
	line2: 'address_2',
	city: 'city',
	state: 'state',
	postalCode: 'postcode',
	countryCode: 'country',
};
const STATES = {
	completed: 'completed',
	cancelled: 'canceled',
	refunded: 'refunded',
	trash: 'deleted',
	'checkout-draft': 'not placed yet',
	'auto-draft': 'not placed yet',
};

function read(order: Fields): Sale {
	const rates = new Map(listAt(order, 'tax_lines').map((tax) => [textAt(tax, 'rate_id'), tax]));
	const taxesOf = (line: unknown): StatedTax[] => {
		const taxes = listAt(line, 'taxes').map((tax) => {
			const rate = rates.get(textAt(tax, 'id'));
			// Older shops give no rate, or 0.
			const percent = figureAt(rate, 'rate_percent');
			return {
				name: decodeEntities(textAt(rate, 'label') ?? ''),
				rate: percent?.gt(0) ? percent : undefined,
				amount: amountAt(tax, 'total'),
			};
		});
		return taxes.length > 0 ? taxes : [{ amount: amountAt(line, 'total_tax') }];
	};
	const chargeOf = (line: unknown, name = 'Item'): Charge => ({
		name,
		amount: requiredAt(line, 'total'),
		taxes: taxesOf(line),
	});

	const lines = [
		...listAt(order, 'line_items').map((line) => ({
			...chargeOf(line, textAt(line, 'name')),
			quantity: figureAt(line, 'quantity'),
			listed: figureAt(line, 'subtotal'),
		})),
		...listAt(order, 'fee_lines').map((line) => chargeOf(line, textAt(line, 'name') ?? 'Fee')),
	];
	if (lines.length === 0) throw cutShort('line_items', 'Fetch the order with all its fields.');
	const total = requiredAt(order, 'total');
	const giftCards = [...listAt(order, 'gift_cards'), ...listAt(order, 'pw_gift_cards_redeemed')];
	return {
		number: textAt(order, 'number'),
		email: textAt(order, 'billing', 'email'),
		billing: contactAt(at(order, 'billing'), CONTACT),
		shipping: contactAt(at(order, 'shipping'), CONTACT),
		currencyCode: textAt(order, 'currency'),
		lines: [
			...lines,
			...listAt(order, 'shipping_lines').map((line) => ({
				...chargeOf(line, textAt(line, 'method_title') ?? 'Shipping'),
				isShipping: true,
			})),
			...extra('Gift card', sumAt(giftCards, 'amount').neg()),
		],
		tax: figureAt(order, 'total_tax'),
		total,
		owed: total.minus(sumAt(listAt(order, 'refunds'), 'total').abs()),
		settledBy: 'refunded',
	};
}

export const wooCommerce: OrderReader = {
	label: 'WooCommerce',
	knows: (order) => /^(wc_)?order_/.test(textAt(order, 'order_key') ?? ''),
	isMention: (message) => /^woocommerce_/.test(textAt(message, 'action') ?? ''),
	idOf: (order) => textAt(order, 'id'),
	stateToSkip: (order) =>
		stateAmong(STATES, textAt(order, 'status')) ??
		((textAt(order, 'date_paid') ?? textAt(order, 'date_paid_gmt')) && 'paid'),
	read,
	sources: {
		payer: 'billing',
		currency: 'currency',
		lines: 'line_items, fee_lines, shipping_lines',
		tax: 'tax_lines',
		total: 'total',
		owed: 'total, less refunds',
	},
};
