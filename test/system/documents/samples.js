// Invoices to look at.
const { PARTIES } = require('../../support/parties');

const VAT = { taxName: 'VAT', taxRate: 19 };
const SALE = {
	payerEmail: 'accounts@example.com',
	currencyCode: 'EUR',
	paymentTerms: 'Net30',
	merchantMemo: 'A private remark',
	note: 'Thank you for your order.',
	terms: 'Please quote the invoice number with your payment.',
	items: [
		{
			name: 'Website design',
			description: 'Home page and five further pages',
			quantity: 24,
			unitPrice: '95.00',
			unitOfMeasure: 'hours',
			...VAT,
		},
		{ name: 'Hosting for one year', quantity: 1, unitPrice: '240.00', discountPercent: 10, ...VAT },
		{
			name: 'Printed style guide',
			quantity: 5,
			unitPrice: '18.50',
			taxName: 'Reduced VAT',
			taxRate: 7,
		},
	],
	shippingAmount: '6.90',
	shippingTaxName: 'VAT',
	shippingTaxRate: 19,
};
const LONG_LINE = {
	description:
		'Σχεδιασμός, дизайн and thiết kế, described at a length that needs more than one line on the page. '.repeat(
			3,
		),
	quantity: 2,
	unitPrice: '1234.56',
	...VAT,
};
const buyer = { ...PARTIES.buyer, name: 'Sample Trading SRL' };

/** Each has its sale, what is then paid, the node's fields, and what its pages must say. */
const SAMPLES = {
	short: {
		sale: SALE,
		paid: '1000.00',
		parameters: { ...PARTIES, buyer, options: { showLaterChanges: true } },
		says: [/Total\s+3,077.43 EUR/, /Amount due\s+2,077.43 EUR/, /VAT 19.% on 2,502.90\s+475.55/],
	},
	bare: {
		sale: { ...SALE, items: [{ name: 'Design\twork', quantity: 1, unitPrice: 5 }] },
		paid: '13.21',
		parameters: { options: { showLaterChanges: true } },
		says: [/PAID/, /Design work/],
	},
	ownFont: {
		sale: { ...SALE, items: [{ name: 'डिज़ाइन सेवा', quantity: 1, unitPrice: 5 }] },
		hasFont: true,
		parameters: { options: { fontField: 'data' } },
		says: [/सेवा/],
	},
	long: {
		sale: {
			...SALE,
			items: Array.from({ length: 100 }, (_, index) => ({
				name: `Stage ${index + 1}`,
				...LONG_LINE,
			})),
		},
		parameters: { ...PARTIES, options: { pageSize: 'letter' } },
		says: [/Page 2 \/ \d+\s+Description/, /Stage 100/, /Σχεδιασμός, дизайн/, /Sample & Fils <SRL>/],
	},
	german: {
		sale: SALE,
		hasLogo: true,
		parameters: {
			...PARTIES,
			buyer,
			format: 'facturX',
			options: { language: 'de', logoField: 'data', deliveryDate: '2031-02-27' },
		},
		says: [/Gesamtbetrag\s+3.077,43 EUR/, /Leistungsdatum: 27.02.2031/],
	},
	...Object.fromEntries(
		['fr', 'es', 'it', 'nl'].map((language) => [
			language,
			{
				sale: { ...SALE, taxInclusive: true },
				parameters: { ...PARTIES, options: { language } },
				says: [/2.?595,40 EUR/],
			},
		]),
	),
};

module.exports = { SAMPLES, SALE };
