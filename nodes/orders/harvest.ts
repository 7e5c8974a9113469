// A Harvest invoice. Its two taxes and its discount are percentages of the whole, and it has no email address.
import type { Sale } from '../invoice/sale/model';
import { type Fields, flagAt, listAt, textAt } from '../reading/json';
import { amountAt, cutShort, figureAt, type OrderReader, owedIsMissing, requiredAt } from './facts';
import {
	canceled,
	DRAFT,
	ESTIMATE,
	OWED,
	PAID,
	type OrderState,
	stateAmong,
	unknownWithout,
} from './states';

const STATES = { paid: PAID, closed: canceled('written off'), declined: canceled('lost') };

function orderState(invoice: Fields): OrderState {
	const state = textAt(invoice, 'state');
	const ended = stateAmong(STATES, state);
	if (ended) return ended;
	// An estimate has an invoice's fields, but for what is due and when.
	if ('due_amount' in invoice)
		return state ? (state === 'draft' ? DRAFT : OWED) : unknownWithout('"state"');
	if (state !== 'open' && !('due_date' in invoice)) return ESTIMATE;
	throw owedIsMissing('due_amount', "the Harvest node's Get");
}

function read(invoice: Fields): Sale {
	const items = listAt(invoice, 'line_items');
	if (items.length === 0) throw cutShort('line_items', 'Fetch the invoice with all its fields.');
	return {
		billing: { businessName: textAt(invoice, 'client', 'name') },

		dueDate: textAt(invoice, 'due_date'),
		reference: textAt(invoice, 'purchase_order'),
		lines: items.map((item) => ({
			name: textAt(item, 'description') ?? textAt(item, 'kind') ?? 'Item',
			quantity: figureAt(item, 'quantity'),
			unitPrice: figureAt(item, 'unit_price'),
			amount: requiredAt(item, 'amount'),
			taxes: [
				...(flagAt(item, 'taxed') ? [{ name: 'Tax', rate: amountAt(invoice, 'tax') }] : []),
				...(flagAt(item, 'taxed2') ? [{ name: 'Tax 2', rate: amountAt(invoice, 'tax2') }] : []),
			],
		})),
		discount: amountAt(invoice, 'discount_amount').abs(),
		tax: amountAt(invoice, 'tax_amount').plus(amountAt(invoice, 'tax2_amount')),
		total: requiredAt(invoice, 'amount'),
	};
}

export const harvest: OrderReader = {
	label: 'Harvest',
	knows: (order) => 'client_key' in order && 'line_items' in order,
	idOf: (invoice) =>
		textAt(invoice, 'id') &&
		`${'due_amount' in invoice ? '' : 'estimate-'}${textAt(invoice, 'id')}`,
	summary: (invoice) => ({
		number: textAt(invoice, 'number'),
		currencyCode: textAt(invoice, 'currency'),
		total: figureAt(invoice, 'amount'),
		owed: figureAt(invoice, 'due_amount'),
		since: textAt(invoice, 'issue_date'),
		status: textAt(invoice, 'state'),
		paidAt: textAt(invoice, 'paid_date'),
		madeFrom: listAt(invoice, 'estimate').map((estimate) => `estimate-${textAt(estimate, 'id')}`),
	}),
	orderState,
	owedStatuses: ['open'],
	read,
	sources: {
		payer: 'client',
		currency: 'currency',
		lines: 'line_items, discount_amount',
		tax: 'tax, tax2',
		total: 'amount',
		owed: 'due_amount',
		dueDate: 'due_date',
	},
};
