// A Harvest invoice. Its two taxes and its discount are percentages of the whole, and it has no email address.
import type { Sale } from '../invoice/sale/model';
import { type Fields, flagAt, listAt, textAt } from '../reading/json';
import { amountAt, cutShort, figureAt, type OrderReader, requiredAt, stateAmong } from './facts';

function read(invoice: Fields): Sale {
	const items = listAt(invoice, 'line_items');
	if (items.length === 0) throw cutShort('line_items', 'Fetch the invoice with all its fields.');
	return {
		number: textAt(invoice, 'number'),
		billing: { businessName: textAt(invoice, 'client', 'name') },
		currencyCode: textAt(invoice, 'currency'),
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
		// An estimate has the same fields but this one.
		owed: figureAt(invoice, 'due_amount'),
	};
}

export const harvest: OrderReader = {
	label: 'Harvest',
	knows: (order) => 'client_key' in order && 'line_items' in order,
	idOf: (invoice) =>
		textAt(invoice, 'id') &&
		`${'due_amount' in invoice ? '' : 'estimate-'}${textAt(invoice, 'id')}`,
	stateToSkip: (invoice) =>
		stateAmong({ paid: 'paid', closed: 'written off', declined: 'lost' }, textAt(invoice, 'state')),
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
