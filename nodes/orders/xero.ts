// Xero's Accounting API. A line has the tax charged and its type, but no rate.
import type { Sale } from '../invoice/sale/model';
import { at, type Fields, listAt, textAt } from '../reading/json';
import {
	amountAt,
	contactAt,
	cutShort,
	figureAt,
	type OrderSummary,
	type OrderReader,
	requiredAt,
	sumAt,
} from './facts';
import { canceled, DRAFT, noBill, OWED, PAID, stateAmong, unknownWithout } from './states';

const CONTACT = {
	line1: 'AddressLine1',
	line2: 'AddressLine2',
	city: 'City',
	state: 'Region',
	postalCode: 'PostalCode',
	countryCode: 'Country',
};

const STATES = {
	paid: PAID,
	voided: canceled('voided'),
	deleted: canceled('deleted'),
	draft: DRAFT,
	submitted: DRAFT,
};

function summary(invoice: Fields): OrderSummary {
	const [total, due] = [figureAt(invoice, 'Total'), figureAt(invoice, 'AmountDue')];
	const credited =
		figureAt(invoice, 'AmountCredited') ?? sumAt(listAt(invoice, 'CreditNotes'), 'AppliedAmount');
	const paid =
		figureAt(invoice, 'AmountPaid') ??
		(due && total?.minus(due).minus(credited)) ??
		sumAt(listAt(invoice, 'Payments'), 'Amount');
	return {
		number: textAt(invoice, 'InvoiceNumber'),
		email: textAt(invoice, 'Contact', 'EmailAddress'),
		currencyCode: textAt(invoice, 'CurrencyCode'),
		total,
		owed: due ?? total?.minus(paid).minus(credited),
		received: invoice.Status === 'PAID' ? total?.minus(credited) : paid,
		settledBy: credited.gt(0) ? 'paidOrCredited' : 'paid',
		status: textAt(invoice, 'Status'),
		paidAt:
			textAt(invoice, 'FullyPaidOnDate') ?? textAt(listAt(invoice, 'Payments').at(-1), 'Date'),
		since: textAt(invoice, 'DateString') ?? textAt(invoice, 'Date'),
	};
}

function read(invoice: Fields): Sale {
	const items = listAt(invoice, 'LineItems');
	if (items.length === 0)
		throw cutShort(
			'LineItems',
			"Xero's listings leave the lines out: fetch the invoice with the Xero node's Get.",
		);
	const contact = at(invoice, 'Contact');
	const addresses = listAt(contact, 'Addresses').filter((address) =>
		textAt(address, 'AddressLine1'),
	);
	// Xero prints the postal address on an invoice.
	const address = addresses.find((each) => textAt(each, 'AddressType') === 'POBOX') ?? addresses[0];
	return {
		billing: {
			...contactAt(address, CONTACT),
			firstName: textAt(contact, 'FirstName'),
			lastName: textAt(contact, 'LastName'),
			businessName: textAt(contact, 'Name'),
		},

		dueDate: textAt(invoice, 'DueDateString') ?? textAt(invoice, 'DueDate'),
		reference: textAt(invoice, 'Reference'),
		lines: items
			.filter((item) => textAt(item, 'Description') ?? !amountAt(item, 'LineAmount').eq(0))
			.map((item) => ({
				name: textAt(item, 'Description') ?? textAt(item, 'ItemCode') ?? 'Item',
				quantity: figureAt(item, 'Quantity'),
				unitPrice: figureAt(item, 'UnitAmount'),
				amount: amountAt(item, 'LineAmount'),
				taxes: [{ kind: textAt(item, 'TaxType'), amount: amountAt(item, 'TaxAmount') }],
				includesTax: textAt(invoice, 'LineAmountTypes')?.toLowerCase() === 'inclusive',
			})),
		tax: figureAt(invoice, 'TotalTax'),
		total: requiredAt(invoice, 'Total'),
	};
}

export const xero: OrderReader = {
	label: 'Xero',
	knows: (order) => 'InvoiceID' in order && /^ACC(REC|PAY)$/.test(textAt(order, 'Type') ?? ''),
	isMention: (message) =>
		listAt(message, 'events').some((event) => textAt(event, 'resourceUrl')?.includes('xero')),
	idOf: (invoice) => textAt(invoice, 'InvoiceID'),
	summary,
	orderState(invoice) {
		if (invoice.Type === 'ACCPAY') return noBill('a bill for you to pay');
		const status = textAt(invoice, 'Status');
		const isKnown = status && ('AmountDue' in invoice || 'AmountPaid' in invoice);
		return (
			stateAmong(STATES, status) ?? (isKnown ? OWED : unknownWithout('"Status" and "AmountDue"'))
		);
	},
	owedStatuses: ['authorised'],
	read,
	sources: {
		payer: 'Contact',
		currency: 'CurrencyCode',
		lines: 'LineItems',
		tax: 'TaxAmount',
		total: 'Total',
		owed: 'AmountDue',
		dueDate: 'DueDate',
	},
};
