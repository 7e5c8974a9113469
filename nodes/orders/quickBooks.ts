// QuickBooks Online. A line's amount never includes tax, and tax is given for the whole invoice.
import { sum, ZERO } from '../invoice/money';
import type { Charge, Sale } from '../invoice/sale/model';
import { discountable } from '../invoice/sale/prices';
import { at, type Fields, listAt, textAt } from '../reading/json';
import type { Big } from '../vendor';
import {
	amountAt,
	contactAt,
	cutShort,
	figureAt,
	type OrderReader,
	owedIsMissing,
	requiredAt,
	sumAt,
	unreadableOrder,
} from './facts';
import { canceled, ESTIMATE, noBill, OWED, stateAmong, unknownWithout } from './states';

const CONTACT = {
	line1: 'Line1',
	line2: 'Line2',
	city: 'City',
	state: 'CountrySubDivisionCode',
	postalCode: 'PostalCode',
	countryCode: 'Country',
};
/** Each doubles the ways in which a rate's taxable amount could be made up. */
const MAX_TAX_CODES = 10;
/** QuickBooks rounds the taxable amount after a discount. */
const TAXABLE_SLACK = '0.02';

const ESTIMATE_STATES = {
	rejected: canceled('lost'),
	closed: noBill('closed'),
	converted: noBill('closed'),
};

const linked = (invoice: Fields, type: string): string[] =>
	listAt(invoice, 'LinkedTxn').flatMap(
		(link) => (textAt(link, 'TxnType') === type && textAt(link, 'TxnId')) || [],
	);

type CodedCharge = Charge & { code: string };

function salesLines(lines: unknown[]): CodedCharge[] {
	return lines.flatMap((line): CodedCharge[] => {
		if (at(line, 'GroupLineDetail')) return salesLines(listAt(line, 'GroupLineDetail', 'Line'));
		if (textAt(line, 'DetailType') !== 'SalesItemLineDetail') return [];
		const detail = at(line, 'SalesItemLineDetail');
		const isShipping = textAt(detail, 'ItemRef', 'value') === 'SHIPPING_ITEM_ID';
		const [item, words] = [textAt(detail, 'ItemRef', 'name'), textAt(line, 'Description')];
		const name = isShipping ? 'Shipping' : (item ?? words ?? 'Item');
		const code = textAt(detail, 'TaxCodeRef', 'value') ?? (isShipping ? 'shipping' : 'NON');
		return [
			{
				name,
				description: words === name ? undefined : words,
				quantity: figureAt(detail, 'Qty'),
				unitPrice: figureAt(detail, 'UnitPrice'),
				amount: amountAt(line, 'Amount'),
				isShipping,
				code,
			},
		];
	});
}

/** A tax line names its rate and the amount taxed, but not its lines. These are the codes whose lines come to that amount. */
function codesTaxed(tax: unknown, lines: CodedCharge[], discount: Big): string[] {
	const codes = [...new Set(lines.map(({ code }) => code))]
		.filter((code) => code !== 'NON')
		.slice(0, MAX_TAX_CODES);
	const taxable = figureAt(tax, 'TaxLineDetail', 'NetAmountTaxable');
	const goods = discountable(lines);
	const subsets = codes
		.reduce<string[][]>((all, code) => [...all, ...all.map((subset) => [...subset, code])], [[]])
		.slice(1);
	const fits = (subset: string[]): boolean => {
		const own = lines.filter(({ code }) => subset.includes(code));
		const whole = sum(own.map(({ amount }) => amount));
		const share = goods.eq(0) ? ZERO : discount.times(discountable(own)).div(goods);
		return [whole, whole.minus(share)].some((base) =>
			taxable?.minus(base).abs().lte(TAXABLE_SLACK),
		);
	};
	const [only, ...others] = subsets.filter(fits);
	if (others.length > 0 && !only.includes('TAX'))
		throw unreadableOrder(
			'it does not say which of its lines each tax is on, and several would fit. Bill it with Input Mode set to Fields.',
		);
	// QuickBooks may tax the whole invoice although a line is marked as not taxed.
	if (!only && fits([...codes, 'NON'])) return [...codes, 'NON'];
	return only ?? codes.filter((code) => code !== 'shipping');
}

function read(invoice: Fields): Sale {
	const all = listAt(invoice, 'Line');
	const lines = salesLines(all);
	if (lines.length === 0) throw cutShort('Line', 'Fetch the invoice with all its fields.');
	const discount = sumAt(
		all.filter((line) => textAt(line, 'DetailType') === 'DiscountLineDetail'),
		'Amount',
	);
	const tax = amountAt(invoice, 'TxnTaxDetail', 'TotalTax');
	const stated = listAt(invoice, 'TxnTaxDetail', 'TaxLine')
		.filter((line) => !amountAt(line, 'Amount').eq(0))
		.map((line) => ({
			rate: figureAt(line, 'TaxLineDetail', 'TaxPercent'),
			codes: codesTaxed(line, lines, discount),
		}));
	return {
		billing: {
			...contactAt(at(invoice, 'BillAddr'), CONTACT),
			businessName: textAt(invoice, 'CustomerRef', 'name'),
		},
		shipping: contactAt(at(invoice, 'ShipAddr'), CONTACT),

		dueDate: textAt(invoice, 'DueDate'),
		lines: lines.map(({ code, ...line }) => ({
			...line,
			taxes: stated.filter(({ codes }) => codes.includes(code)).map(({ rate }) => ({ rate })),
		})),
		discount,
		tax,
		total: requiredAt(invoice, 'TotalAmt'),
	};
}

export const quickBooks: OrderReader = {
	label: 'QuickBooks Online',
	knows: (order) =>
		'TotalAmt' in order && listAt(order, 'Line').some((line) => textAt(line, 'DetailType')),
	isMention: (message) => 'eventNotifications' in message,
	idOf: (invoice) => textAt(invoice, 'Id'),
	summary: (invoice) => ({
		number: textAt(invoice, 'DocNumber'),
		email: textAt(invoice, 'BillEmail', 'Address'),
		currencyCode: textAt(invoice, 'CurrencyRef', 'value'),
		total: figureAt(invoice, 'TotalAmt'),
		owed: figureAt(invoice, 'Balance'),
		since: textAt(invoice, 'TxnDate'),
		madeFrom: linked(invoice, 'Estimate'),
		// QuickBooks applies a credit memo through a payment of nothing, so a linked payment proves none.
		mayBeCredited: amountAt(invoice, 'TotalAmt')
			.minus(amountAt(invoice, 'Balance'))
			.gt(amountAt(invoice, 'Deposit')),
	}),
	orderState(invoice) {
		if ('VendorRef' in invoice || 'EntityRef' in invoice) return noBill('a bill for you to pay');
		if ('RemainingCredit' in invoice) return noBill('a credit memo');
		const status = textAt(invoice, 'TxnStatus');
		if (status) return stateAmong(ESTIMATE_STATES, status) ?? ESTIMATE;
		if (figureAt(invoice, 'Balance')) return OWED;
		if (linked(invoice, 'Payment').length > 0 || amountAt(invoice, 'Deposit').gt(0))
			throw owedIsMissing('Balance', "the QuickBooks Online node's Get");
		return unknownWithout('"Balance"');
	},
	read,
	sources: {
		payer: 'BillEmail, CustomerRef, BillAddr',
		currency: 'CurrencyRef',
		lines: 'Line',
		tax: 'TxnTaxDetail',
		total: 'TotalAmt',
		owed: 'Balance',
		dueDate: 'DueDate',
	},
};
