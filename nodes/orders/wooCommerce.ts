// WooCommerce's REST API. Its lines never include tax, whatever `prices_include_tax` says.
import { ZERO } from '../invoice/money';
import type { Charge, Sale, StatedTax } from '../invoice/sale/model';
import { decodeEntities } from '../reading/entities';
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
	sumAt,
} from './facts';
import {
	beingPaid,
	canceled,
	CASH_ON_DELIVERY,
	FAILED,
	noBill,
	OWED,
	PAID,
	type OrderState,
	stateAmong,
	unknownWithout,
} from './states';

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
	cancelled: canceled(),
	refunded: canceled('refunded'),
	trash: canceled('deleted'),
	completed: PAID,
	'checkout-draft': noBill('not placed yet'),
	'auto-draft': noBill('not placed yet'),
};
/** How node versions before 1.4 tell a method that leaves the customer to be billed. */
const PAID_LATER =
	/^(|bacs|cheque|other)$|invoice|rechnung|factu|fattura|account|purchase|transfer|offline|manual|custom|later|terms/i;

/** Plugins and exports write a status in these ways too. */
const statusOf = (order: Fields): string | undefined =>
	textAt(order, 'status')
		?.replace(/^wc-/, '')
		.replace(/^canceled$/, 'cancelled')
		.replace(/^draft$/, 'auto-draft');

function orderState(order: Fields, checks?: { isCollected: boolean }): OrderState {
	const [status, method = ''] = [
		checks ? statusOf(order) : textAt(order, 'status'),
		textAt(order, 'payment_method'),
	];
	const stated = stateAmong(STATES, status);
	if (stated) return stated;
	if (textAt(order, 'date_paid') ?? textAt(order, 'date_paid_gmt')) return PAID;
	if (status === 'failed') return FAILED;
	// A card that is authorised and a debit that is clearing have a transaction, and no date paid.
	if (textAt(order, 'transaction_id')) return beingPaid('being paid');
	if (method === 'cod') return CASH_ON_DELIVERY;
	if (!status) return unknownWithout('"status"');
	if (checks?.isCollected ?? PAID_LATER.test(method)) return OWED;
	if (status === 'processing') return beingPaid('being paid');
	return status === 'pending' && order.created_via !== 'admin' ? FAILED : OWED;
}

function summary(order: Fields): OrderSummary {
	const total = figureAt(order, 'total');
	const owed = total?.minus(sumAt(listAt(order, 'refunds'), 'total').abs());
	return {
		number: textAt(order, 'number'),
		email: textAt(order, 'billing', 'email'),
		currencyCode: textAt(order, 'currency'),
		total,
		owed,
		settledBy: 'refunded',
		received: [undefined, { isCollected: true }].some(
			(checks) => orderState(order, checks) === PAID,
		)
			? owed
			: ZERO,
		paidAt:
			textAt(order, 'date_paid_gmt')?.replace(/(?<=:\d\d:\d\d)$/, 'Z') ??
			textAt(order, 'date_paid'),
		methods: [textAt(order, 'payment_method') ?? []].flat(),
		status: statusOf(order),
		since: textAt(order, 'date_created') ?? textAt(order, 'date_created_gmt'),
	};
}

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
		billing: contactAt(at(order, 'billing'), CONTACT),
		shipping: contactAt(at(order, 'shipping'), CONTACT),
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
		// WooCommerce writes a total with as many decimals as the shop uses.
		isInWholeUnits: typeof order.total === 'string' && !order.total.includes('.'),
	};
}

export const wooCommerce: OrderReader = {
	label: 'WooCommerce',
	knows: (order) => /^(wc_)?order_/.test(textAt(order, 'order_key') ?? ''),
	isMention: (message) => /^woocommerce_/.test(textAt(message, 'action') ?? ''),
	idOf: (order) => textAt(order, 'id'),
	summary,
	orderState,
	owedStatuses: ['pending', 'on-hold', 'processing'],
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
