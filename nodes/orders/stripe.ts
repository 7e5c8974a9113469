// A Stripe invoice, in API versions before and after 2025's. Amounts are in minor units.
import { ZERO } from '../invoice/money';
import type { Charge, Sale, StatedTax } from '../invoice/sale/model';
import { at, type Fields, flagAt, isRecord, listAt, textAt } from '../reading/json';
import type { Big } from '../vendor';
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
	DRAFT,
	OWED,
	PAID,
	type OrderState,
	stateAmong,
	unknownWithout,
} from './states';

const CONTACT = {
	businessName: 'name',
	line1: 'address.line1',
	line2: 'address.line2',
	city: 'address.city',
	state: 'address.state',
	postalCode: 'address.postal_code',
	countryCode: 'address.country',
};
/** Stripe's own list. It counts HUF and TWD in hundredths, which PayPal does not. */
const WITHOUT_DECIMALS = new Set(
	'bif clp djf gnf jpy kmf krw mga pyg rwf vnd vuv xaf xof xpf'.split(' '),
);

const taxesIn = (node: unknown): unknown[] =>
	at(node, 'taxes') ? listAt(node, 'taxes') : listAt(node, 'tax_amounts');
const isInclusive = (tax: unknown): boolean =>
	Boolean(flagAt(tax, 'inclusive') ?? textAt(tax, 'tax_behavior') === 'inclusive');

const STATES = { paid: PAID, void: canceled('voided'), uncollectible: canceled('written off') };

const majorOf =
	(invoice: Fields) =>
	(minor: Big): Big =>
		WITHOUT_DECIMALS.has(textAt(invoice, 'currency')?.toLowerCase() ?? '') ? minor : minor.div(100);

function summary(invoice: Fields): OrderSummary {
	const [total, due, paid, remaining] = ['total', 'amount_due', 'amount_paid', 'amount_remaining']
		.map((name) => figureAt(invoice, name))
		.map((minor) => minor && majorOf(invoice)(minor));
	return {
		number: textAt(invoice, 'number'),
		email: textAt(invoice, 'customer_email') ?? textAt(invoice, 'customer', 'email'),
		currencyCode: textAt(invoice, 'currency'),
		total,
		owed: remaining ?? (due ?? total)?.minus(paid ?? 0),
		// An invoice that was paid outside Stripe has no amount paid.
		received: invoice.status === 'paid' ? due : paid,
		settledBy: amountAt(invoice, 'starting_balance').gt(0)
			? 'earlierBalance'
			: paid?.gt(0)
				? 'paid'
				: 'credit',
		since: textAt(invoice, 'status_transitions', 'finalized_at') ?? textAt(invoice, 'created'),
		isTest: flagAt(invoice, 'livemode') === false,
		status: textAt(invoice, 'status'),
		paidAt: textAt(invoice, 'status_transitions', 'paid_at'),
	};
}

function orderState(invoice: Fields): OrderState {
	const [status, method] = [textAt(invoice, 'status'), textAt(invoice, 'collection_method')];
	const ended = stateAmong(STATES, status);
	if (ended) return ended;
	if (method === 'charge_automatically') return beingPaid('one that Stripe charges by itself');
	// A draft gets its number later, and two numbers would be two invoices.
	if (status === 'draft') return { ...DRAFT, isRisky: true };
	return status && method ? OWED : unknownWithout('"status" and "collection_method"');
}

function read(invoice: Fields): Sale {
	const items = listAt(invoice, 'lines', 'data');
	if (items.length === 0 || flagAt(invoice, 'lines', 'has_more'))
		throw cutShort(
			'lines',
			"Fetch all of the invoice's lines with an HTTP Request node, and put them in lines.data.",
		);
	const major = majorOf(invoice);
	const rates = new Map(
		[
			...listAt(invoice, 'default_tax_rates'),
			...items.flatMap((item) => listAt(item, 'tax_rates')),
		].map((rate) => [textAt(rate, 'id'), rate]),
	);
	const taxOf = (tax: unknown): StatedTax => {
		const given = at(tax, 'tax_rate') ?? at(tax, 'tax_rate_details', 'tax_rate') ?? at(tax, 'rate');
		const rate = isRecord(given) ? given : rates.get(textAt(given));
		return {
			name: textAt(rate, 'display_name'),
			rate: figureAt(rate, 'effective_percentage') ?? figureAt(rate, 'percentage'),
			amount: major(amountAt(tax, 'amount')),
		};
	};
	const lines = items.map((item): Charge => {
		const credits = listAt(item, 'pretax_credit_amounts');
		const listed = major(requiredAt(item, 'amount'));
		const taxes = taxesIn(item);
		// Where only some of a line's taxes are in its price, those are taken out.
		const included = taxes.every(isInclusive) ? ZERO : sumAt(taxes.filter(isInclusive), 'amount');
		return {
			name: textAt(item, 'description') ?? 'Item',
			quantity: figureAt(item, 'quantity'),
			listed,
			amount: listed.minus(
				major(
					sumAt(credits.length > 0 ? credits : listAt(item, 'discount_amounts'), 'amount').plus(
						included,
					),
				),
			),
			taxes: taxes.map(taxOf),
			includesTax: taxes.every(isInclusive),
		};
	});
	const shipping = at(invoice, 'shipping_cost');
	const shippingTax = amountAt(shipping, 'amount_tax');
	const shippingTaxes = listAt(shipping, 'taxes').map(taxOf);
	const allTaxes = [...listAt(invoice, 'total_taxes'), ...listAt(invoice, 'total_tax_amounts')];
	return {
		billing: contactAt({ name: invoice.customer_name, address: invoice.customer_address }, CONTACT),
		shipping: contactAt(invoice.shipping_details ?? invoice.customer_shipping, CONTACT),
		dueDate: textAt(invoice, 'due_date'),
		lines: [
			...lines,
			...extra('Shipping', major(amountAt(shipping, 'amount_total').minus(shippingTax))).map(
				(line) => ({
					...line,
					isShipping: true,
					taxes: shippingTaxes.length > 0 ? shippingTaxes : [{ amount: major(shippingTax) }],
				}),
			),
		],
		tax:
			allTaxes.length > 0
				? major(
						sumAt(at(invoice, 'total_taxes') ? listAt(invoice, 'total_taxes') : allTaxes, 'amount'),
					)
				: figureAt(invoice, 'tax') && major(amountAt(invoice, 'tax')),
		total: major(requiredAt(invoice, 'total')),
	};
}

export const stripe: OrderReader = {
	label: 'Stripe',
	fetchWith: "an HTTP Request node and Stripe's credential",
	knows: (order) => order.object === 'invoice',
	isMention: (message) => message.object === 'v2.core.event',
	idOf: (invoice) => textAt(invoice, 'id'),
	summary,
	orderState,
	owedStatuses: ['open'],
	read,
	sources: {
		payer: 'customer_email, customer_name, customer_address',
		currency: 'currency',
		lines: 'lines.data, shipping_cost',
		tax: 'taxes, or tax_amounts',
		total: 'total',
		owed: 'amount_remaining',
		dueDate: 'due_date',
	},
};
