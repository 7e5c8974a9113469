// What each format of e-invoice asks for and states, with figures that were worked out by hand.
const { useSimulator } = require('../support/jest');
const { PARTIES } = require('../support/parties');
const { attachedXml } = require('../support/pdfText');
const { asJson, on } = require('../support/shop');

const { shop: openShop } = useSimulator();
const FORMATS = ['facturX', 'xRechnung', 'peppol'];
const TAXED = { name: 'Design', quantity: 1, unitPrice: '100.00', taxName: 'VAT', taxRate: 19 };
const UNTAXED = { name: 'Course', quantity: 1, unitPrice: '50.00' };
const GERMAN = { countryCode: 'DE', vatId: 'DE987654321', peppolId: '9930:DE987654321' };
let shop;
beforeEach(async () => (shop = await openShop('rest')));

const bill = (items, more) => shop.bill({ currencyCode: 'EUR', items, ...more });

/** The file's XML, or else what the error says is missing. */
async function fetched(invoice, format, { seller, buyer, ...options } = {}) {
	const { items, text } = await shop.run('getDocument', {
		...on(invoice),
		format,
		seller: { ...PARTIES.seller, ...seller },
		buyer: { ...PARTIES.buyer, ...buyer },
		options,
	});
	if (text) return text;
	const bytes = Buffer.from(items[0].binary.data.data, 'base64');
	return format === 'facturX' ? attachedXml(bytes) : bytes.toString();
}
const valuesOf = (xml, ...names) =>
	[...xml.matchAll(new RegExp(`<\\w+:(?:${names.join('|')})(?: [^>]*)?>([^<\n]+)`, 'g'))].map(
		([, value]) => value,
	);
async function missing(...args) {
	const result = await fetched(...args);
	return result.startsWith('<?xml')
		? ''
		: result
				.replace(/.*details are missing\.? /s, '')
				.replace(/\.? (Under)/g, '. $1')
				.replace(/ undefined$/, '.');
}

it('the lines are net and their prices positive, and the totals add up', async () => {
	const invoice = await bill(
		[
			{ ...TAXED, quantity: 2, unitPrice: '119.00', discountAmount: '11.90' },
			{ ...TAXED, name: 'Returned crate', unitPrice: '-59.50' },
		],
		{ taxInclusive: true },
	);
	const [cii, ubl] = [await fetched(invoice, 'xRechnung'), await fetched(invoice, 'peppol')];
	expect([
		valuesOf(cii, 'ChargeAmount', 'BilledQuantity', 'ActualAmount'),
		valuesOf(cii, 'TaxBasisTotalAmount', 'TaxTotalAmount', 'GrandTotalAmount', 'DuePayableAmount'),
		valuesOf(ubl, 'InvoicedQuantity', 'Amount', 'PriceAmount'),
		valuesOf(ubl, 'TaxExclusiveAmount', 'TaxInclusiveAmount', 'PayableAmount'),
	]).toEqual([
		['100', '2', '10.00', '50', '-1'],
		['140.00', '26.60', '166.60', '166.60'],
		['2', '10.00', '100', '-1', '50'],
		['140.00', '166.60', '166.60'],
	]);
});

it.each([
	[{}, ['386', '326', '386']],
	[GERMAN, ['386', '326', '326']],
])('a deposit for the buyer %j has the types %j', async (buyer, types) => {
	const deposit = await shop.one('createAndSend', {
		...asJson({ payerEmail: 'a@example.com', currencyCode: 'EUR', items: [TAXED] }),
		deduplicationKey: 'deal',
		options: { depositPercent: 30 },
	});
	const found = [];
	for (const format of FORMATS)
		found.push(valuesOf(await fetched(deposit, format, { buyer }), '(?:Invoice)?TypeCode')[0]);
	expect(found).toEqual(types);
});

it.each([
	['facturX', {}, ''],
	['xRechnung', {}, 'Under Seller, add: Contact Name, Phone.'],
	['peppol', {}, ''],
	['peppol', GERMAN, 'Under Seller, add: Contact Name, Phone.'],
])('%s for the buyer %j, with no contact: %j', async (format, buyer, wanted) =>
	expect(
		await missing(await bill([TAXED]), format, { buyer, seller: { contactName: '', phone: '' } }),
	).toBe(wanted),
);

it.each([
	['facturX', ''],
	['xRechnung', 'Under Buyer, add: Email.'],
	['peppol', ''],
])('%s for a buyer with no email address: %j', async (format, wanted) => {
	const invoice = shop.seed({ currency: 'EUR', billing: { email_address: undefined } });
	expect(await missing(invoice, format, { vatCategory: 'Z' })).toBe(wanted);
});

it.each([
	[undefined, {}, 'Under Options, add: VAT Category, as "Course" has no tax.'],
	['Z', {}, ''],
	['AE', {}, 'Under Buyer, add: VAT ID.'],
	['AE', { registerNumber: '0123456749' }, ''],
	[
		'K',
		{ registerNumber: '0123456749' },
		'Under Buyer, add: VAT ID. Under Options, add: Delivery Date, Delivery Country.',
	],
])('the category %s for a buyer %j with no VAT ID: %j', async (vatCategory, buyer, wanted) =>
	expect(
		await missing(await bill([TAXED, UNTAXED]), 'facturX', {
			...(vatCategory && { vatCategory }),
			buyer: { vatId: '', peppolId: '', ...buyer },
		}),
	).toBe(wanted),
);

it.each([
	['Z', ''],
	['G', 'Under Seller, add: VAT ID.'],
])("the category %s with only the seller's tax number: %j", async (vatCategory, wanted) =>
	expect(
		await missing(await bill([UNTAXED]), 'facturX', {
			vatCategory,
			seller: { vatId: '', taxNumber: '12/345/67890' },
			buyer: { countryCode: 'CH', vatId: '', peppolId: '' },
		}),
	).toBe(wanted),
);

it('a detail in its own field wins over the same one under Seller, unless it is empty', async () => {
	const { items } = await shop.run('getDocument', {
		...on(await bill([TAXED])),
		...PARTIES,
		format: 'peppol',
		sellerName: 'Other Studio GmbH',
		buyerName: '',
		buyerReference: 'PO-1',
	});
	const xml = Buffer.from(items[0].binary.data.data, 'base64').toString();
	expect(valuesOf(xml, 'BuyerReference', 'RegistrationName')).toEqual([
		'PO-1',
		'Other Studio GmbH',
		'Sample &#38; Fils &#60;SRL&#62;',
	]);
});

it('XRechnung needs a whole address for a delivery', async () => {
	const invoice = await bill([TAXED]);
	expect([
		await missing(invoice, 'xRechnung', { deliveryCountry: 'BE' }),
		await missing(invoice, 'xRechnung', { deliveryCountry: 'FR' }),
	]).toEqual(['', 'Give the invoice a shipping address with a city and a postal code.']);
});

it.each([
	['Z', ['DE123456789', '12/345/67890', 'BE0123456749']],
	['O', ['12/345/67890']],
])('under the category %s, the tax registrations are %j', async (vatCategory, wanted) => {
	const xml = await fetched(await bill([UNTAXED]), 'peppol', {
		vatCategory,
		seller: { taxNumber: '12/345/67890' },
	});
	const registrations = xml.match(/<cac:PartyTaxScheme>\s*<cbc:CompanyID>[^<]+/g).join('<');
	expect(valuesOf(registrations, 'CompanyID')).toEqual(wanted);
});

it.each(['xRechnung', 'peppol'])(
	"in %s, a period of delivery stands in place of the lines' days",
	async (format) => {
		const invoice = await bill([{ ...TAXED, date: '2025-03-04' }]);
		const periods = async (options) =>
			(await fetched(invoice, format, options))
				.match(/(?<=:(Start|End)Date(Time)?>\s*(<udt[^>]*>)?)\d[\d-]+/g)
				.map((day) => day.replaceAll('-', '').slice(4));
		expect([
			await periods({ deliveryDate: '2025-03-01' }),
			await periods({ deliveryDate: '2025-03-01', deliveryEndDate: '2025-03-31' }),
		]).toEqual([
			['0304', '0304'],
			['0301', '0331'],
		]);
	},
);

it('only XRechnung names the billing process, and a BIC stands only beside an IBAN', async () => {
	const invoice = await bill([TAXED]);
	const files = [
		await fetched(invoice, 'xRechnung'),
		await fetched(invoice, 'facturX', { seller: { iban: '' } }),
	];
	expect(
		files.map((xml) => [xml.includes('poacc:billing'), ...valuesOf(xml, 'IBANID', 'BICID')]),
	).toEqual([[true, 'DE89370400440532013000', 'COBADEFFXXX'], [false]]);
});
