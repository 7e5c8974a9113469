// Factur-X files and their XML, beside @e-invoice-eu/core, which is installed for this alone.
const assert = require('node:assert/strict');
const { documentOf } = require('../../dist/nodes/documents/document');
const { draftOf } = require('../../dist/nodes/invoice/draft');
const { PARTIES } = require('../../test/support/parties');
const { cachedPackage } = require('../installN8n');
const { rounded } = require('./harness');

const SECONDS = 4;
const LINES = [1, 2, 3, 4, 5];
const seller = {
	...PARTIES.seller,
	countryCode: 'DE',
	vatId: 'DE123456789',
	iban: 'DE89370400440532013000',
};
const fields = {
	number: 'B-1',
	payerEmail: 'a@example.com',
	currencyCode: 'EUR',
	invoiceDate: '2031-03-01',
	dueDate: '2031-03-31',
	taxCalculatedAfterDiscount: true,
	items: LINES.map((line) => ({
		name: `Work ${line}`,
		quantity: '2',
		unitPrice: '50.00',
		taxName: 'VAT',
		taxRate: '19',
	})),
};
const invoice = {
	...draftOf(fields),
	invoiceId: 'INV2',
	status: 'sent',
	fields,
	payments: [],
	refunds: [],
};
const ours = async (format) =>
	(
		await documentOf(invoice, {
			format,
			seller,
			buyer: PARTIES.buyer,
			language: 'en',
			pageSize: 'A4',
		})
	).bytes;

/** The same invoice as the peer takes it. */
function peerInvoice() {
	const money = (name, value) => ({ [`cbc:${name}`]: value, [`cbc:${name}@currencyID`]: 'EUR' });
	const scheme = { 'cac:TaxScheme': { 'cbc:ID': 'VAT' } };
	const vat = { 'cbc:ID': 'S', 'cbc:Percent': '19', ...scheme };
	const party = ({ name, line1, city, postalCode, countryCode, peppolId }, more) => ({
		'cac:Party': {
			'cbc:EndpointID': peppolId.slice(5),
			'cbc:EndpointID@schemeID': peppolId.slice(0, 4),
			'cac:PostalAddress': {
				'cbc:StreetName': line1,
				'cbc:CityName': city,
				'cbc:PostalZone': postalCode,
				'cac:Country': { 'cbc:IdentificationCode': countryCode },
			},
			'cac:PartyLegalEntity': { 'cbc:RegistrationName': name },
			...more,
		},
	});
	return {
		'ubl:Invoice': {
			'cbc:ID': 'B-1',
			'cbc:IssueDate': '2031-03-01',
			'cbc:DueDate': '2031-03-31',
			'cbc:InvoiceTypeCode': '380',
			'cbc:DocumentCurrencyCode': 'EUR',
			'cbc:BuyerReference': 'PO-4711',
			'cac:AccountingSupplierParty': party(seller, {
				'cac:PartyTaxScheme': [{ 'cbc:CompanyID': seller.vatId, ...scheme }],
			}),
			'cac:AccountingCustomerParty': party(PARTIES.buyer),
			'cac:TaxTotal': [
				{
					...money('TaxAmount', '95.00'),
					'cac:TaxSubtotal': [
						{
							...money('TaxableAmount', '500.00'),
							...money('TaxAmount', '95.00'),
							'cac:TaxCategory': vat,
						},
					],
				},
			],
			'cac:LegalMonetaryTotal': {
				...money('LineExtensionAmount', '500.00'),
				...money('TaxExclusiveAmount', '500.00'),
				...money('TaxInclusiveAmount', '595.00'),
				...money('PayableAmount', '595.00'),
			},
			'cac:InvoiceLine': LINES.map((line) => ({
				'cbc:ID': String(line),
				'cbc:InvoicedQuantity': '2',
				'cbc:InvoicedQuantity@unitCode': 'C62',
				...money('LineExtensionAmount', '100.00'),
				'cac:Item': { 'cbc:Name': `Work ${line}`, 'cac:ClassifiedTaxCategory': vat },
				'cac:Price': money('PriceAmount', '50.00'),
			})),
		},
	};
}

async function perSecond(make) {
	for (let warmUp = 0; warmUp < 5; warmUp++) assert.ok((await make()).length > 2000);
	const started = performance.now();
	let count = 0;
	for (; performance.now() - started < SECONDS * 1000; count++) await make();
	return rounded((count * 1000) / (performance.now() - started));
}

async function figuresOf() {
	const { InvoiceService } = require(
		await cachedPackage('Installing the peer', '@e-invoice-eu/core', '3.4.2'),
	);
	const service = new InvoiceService(console);
	const pdf = {
		buffer: new Uint8Array(await ours('pdf')),
		filename: 'a.pdf',
		mimetype: 'application/pdf',
	};
	const each = {
		facturX: await perSecond(() => ours('facturX')),
		peerFacturX: await perSecond(() =>
			service.generate(peerInvoice(), { format: 'Factur-X-EN16931', lang: 'en', pdf }),
		),
		xml: await perSecond(() => ours('xRechnung')),
		peerXml: await perSecond(() =>
			service.generate(peerInvoice(), { format: 'XRECHNUNG-CII', lang: 'en' }),
		),
	};
	return {
		facturXTimesPeer: rounded(each.facturX / each.peerFacturX),
		xmlTimesPeer: rounded(each.xml / each.peerXml),
		documentsPerSecond: each,
	};
}

module.exports = {
	apis: ['rest'],
	figuresOf,
	atLeast: { facturXTimesPeer: 10, xmlTimesPeer: 100 },
};
