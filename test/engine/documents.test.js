// What needs no validator. `npm run test:documents` has the rest.
const QRCode = require('qrcode');
const { fc, useSimulator } = require('../support/jest');
const { PARTIES } = require('../support/parties');
const { pdfText } = require('../support/pdfText');
const { on } = require('../support/shop');

const { onBoth, onOne } = useSimulator();
const SALE = {
	currencyCode: 'EUR',
	merchantMemo: 'Slow payer',
	discountPercent: 10,
	items: [{ name: 'Design <b>', quantity: 3, unitPrice: '33.33', taxName: 'VAT', taxRate: 19 }],
};

async function fileOf(shop, invoice, parameters) {
	const { items, text } = await shop.run('getDocument', { ...on(invoice), ...parameters });
	expect(text).toBeUndefined();
	return {
		...items[0].json,
		...items[0].binary.data,
		content: Buffer.from(items[0].binary.data.data, 'base64').toString(),
	};
}
const XML = { format: 'xRechnung', ...PARTIES };

onBoth('with only the invoice chosen it gives a PDF, the same each time', async (shop) => {
	const invoice = await shop.bill({ ...SALE, number: 'A/1' });
	const pdf = await fileOf(shop, invoice);
	expect(pdf).toMatchObject({
		fileName: 'A-1.pdf',
		mimeType: 'application/pdf',
		content: expect.stringMatching(/^%PDF-1.7/),
	});
	expect((await fileOf(shop, invoice)).data).toBe(pdf.data);
});

onBoth(
	'an e-invoice stays as it was issued, and a credit or a refund gives a credit note',
	async (shop) => {
		const invoice = await shop.bill({ ...SALE, number: 'A-1' });
		const issued = await fileOf(shop, invoice, XML);
		expect(issued.content).toMatch(/Design &#60;b&#62;.*<ram:DuePayableAmount>107.09</s);
		expect(issued.content).not.toContain('Slow payer');
		expect(
			await shop.error('getDocument', { ...on(invoice), ...XML, documentType: 'creditNote' }),
		).toMatch(/no credit and no refund/);

		await shop.one('adjust', {
			...on(invoice),
			adjustment: 'credit',
			amount: '11.90',
			deduplicationKey: 'c',
		});
		shop.account.pay(shop.stored(invoice));
		shop.account.refund(shop.stored(invoice), { amount: '23.80' });
		const again = await fileOf(shop, invoice, XML);
		expect([again.content, again.creditNotes]).toEqual([
			issued.content,
			['A-1-C1', expect.stringMatching(/^A-1-R/)],
		]);
		const note = (creditNoteNumber) =>
			fileOf(shop, invoice, { ...XML, documentType: 'creditNote', options: { creditNoteNumber } });
		expect((await note('A-1-C1')).content).toMatch(
			/>381<.*CalculatedAmount>1.90<.*DuePayableAmount>11.90<.*IssuerAssignedID>A-1</s,
		);
		expect((await note()).content).toMatch(/DuePayableAmount>23.80</);
	},
);

onOne('rest', 'what cannot be written down rightly is refused with its cause', async (shop) => {
	const errorOf = async (invoice, parameters) =>
		await shop.error('getDocument', { ...on(await invoice), ...parameters });
	const named = (name) => shop.bill({ items: [{ name, quantity: 1, unitPrice: 5 }] });
	expect(await errorOf(shop.seed(), { format: 'peppol' })).toMatch(
		/Under Seller, add: Name, .*Peppol ID, VAT ID. Under Buyer, add: .*Reference. Under Options, add: VAT Category, as "Work" has no tax/,
	);
	expect(await errorOf(shop.create(SALE), XML)).toMatch(/not been issued/);
	expect(await errorOf(shop.bill({ ...SALE, taxCalculatedAfterDiscount: false }), XML)).toMatch(
		/before its discount/,
	);
	expect(await errorOf(named('設計'))).toMatch(/character "設".*Font Field/);
	expect(await errorOf(named('עיצוב'))).toMatch(/character "ע".*right to left/);
	expect(await errorOf(shop.seed(), { seller: { iban: 'DE89 3704 0044 0532 0130 01' } })).toMatch(
		/IBAN in Seller/,
	);
	const odd = shop.seed();
	odd.totals.total += 1n;
	expect(await errorOf(odd)).toMatch(/PayPal's total is 100.01/);
	for (const field of ['logoField', 'fontField'])
		expect(
			await shop.error(
				'getDocument',
				{ ...on(shop.seed()), options: { [field]: 'data' } },
				{ files: ['no picture'] },
			),
		).toMatch(/Field: holds no/);
});

onOne('rest', 'a damaged logo gives a PDF or a message, and never a raw error', async (shop) => {
	const [invoice, logo] = [shop.seed(), await QRCode.toBuffer('logo')];
	for (const [at, byte, isCut] of fc.sample(
		fc.tuple(fc.nat(logo.length - 1), fc.nat(255), fc.boolean()),
		40,
	)) {
		const damaged = Buffer.from(logo)
			.fill(byte, at, at + 1)
			.subarray(0, isCut ? at + 1 : undefined);
		const { text = 'Logo Field' } = await shop.run(
			'getDocument',
			{ ...on(invoice), options: { logoField: 'data' } },
			{ files: [damaged] },
		);
		expect(text).toMatch(/^Logo Field/);
	}
});

onOne('rest', "the page and Peppol ask for the invoice's total", async (shop) => {
	const invoice = await shop.bill(SALE);
	expect(pdfText(Buffer.from((await fileOf(shop, invoice)).data, 'base64'))).toMatch(
		/^107.09 EUR$/m,
	);
	const { content } = await fileOf(shop, invoice, { ...XML, format: 'peppol' });
	expect(
		['TaxExclusiveAmount', 'TaxInclusiveAmount', 'PayableAmount'].map(
			(name) => new RegExp(`<cbc:${name}[^>]*>([^<]*)`).exec(content)[1],
		),
	).toEqual(['89.99', '107.09', '107.09']);
});

onOne(
	'rest',
	'the plain PDF stays as it was issued, unless later changes are asked for',
	async (shop) => {
		const invoice = await shop.bill(SALE);
		const issued = await fileOf(shop, invoice);
		await shop.one('adjust', { ...on(invoice), amount: '40', deduplicationKey: 'fee' });
		await shop.one('markAsPaid', { ...on(invoice), amount: '7.09' });
		expect((await fileOf(shop, invoice)).data).toBe(issued.data);
		const { data } = await fileOf(shop, invoice, { options: { showLaterChanges: true } });
		expect(pdfText(Buffer.from(data, 'base64'))).toMatch(/^140.00 EUR$/m);
	},
);

onOne('rest', 'a cent of rounding on a canceled invoice needs no VAT category', async (shop) => {
	const invoice = await shop.bill(
		{ ...SALE, discountPercent: undefined },
		{ expectedTotal: '119.00', options: { roundingAllowance: '0.01' } },
	);
	await shop.one('cancel', on(invoice));
	expect((await fileOf(shop, invoice, { ...XML, documentType: 'creditNote' })).content).toMatch(
		/DuePayableAmount>119.00</,
	);
});
