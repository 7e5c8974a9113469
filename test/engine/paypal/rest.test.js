const { listSearch, testCredential } = require('../../support/engine');
const { clock, useSimulator } = require('../../support/jest');
const { richInvoice } = require('../../support/lifecycle');
const { daysFromNow } = require('../../support/seed');
const { asJson, FROM_ITEM, INVOICE, LINE, locator, on } = require('../../support/shop');

const { shop } = useSimulator();
const test = (name, work) => it(name, async () => await work(await shop('rest')));
const tokenCalls = ({ account }) =>
	account.calls.filter(({ operation }) => operation === 'token').length;

test('is the default', async (merchant) => {
	expect(
		(await merchant.one('createAndSend', { ...asJson(INVOICE), authentication: undefined })).status,
	).toBe('sent');
});

test('shares one token across items and runs, and renews it once on a 401', async (merchant) => {
	const items = Array(10).fill({});
	await merchant.all('generateNumber', {}, { items });
	await merchant.all('generateNumber', {}, { items });
	expect(tokenCalls(merchant)).toBe(1);
	merchant.strike(/number/, 'expiredToken');
	await merchant.all('generateNumber', {}, { items });
	expect(tokenCalls(merchant)).toBe(2);
});

test('renews a token before it expires', async (merchant) => {
	merchant.account.tokenLifetime = 6;
	await merchant.one('generateNumber');
	clock.advance(3100);
	await merchant.one('generateNumber');
	expect(merchant.account.calls.map(({ operation }) => operation)).toEqual([
		'token',
		'next number',
		'token',
		'next number',
	]);
});

test("the Test button fails on a wrong secret, though the right one's token is at hand", async ({
	credential,
}) => {
	expect((await testCredential('rest', credential)).status).toBe('OK');
	expect(await testCredential('rest', { ...credential, clientSecret: 'wrong' })).toEqual({
		status: 'Error',
		message: expect.stringMatching(/did not accept the Client ID/),
	});
});

test('the Test button names a missing Invoicing permission', async (merchant) => {
	merchant.account.features.delete('invoicing');
	expect((await testCredential('rest', merchant.credential)).message).toMatch(
		/lacks the Invoicing/,
	);
});

test('writes and reads the fields that only REST has', async (merchant) => {
	const fields = {
		reference: 'PO-1',
		ccEmails: ['cc@example.com'],
		allowTip: true,
		allowPartialPayments: true,
		minimumAmountDue: '20.00',
		paymentTerms: 'Net90',
		templateId: [...merchant.account.templates.keys()][1],
		items: [{ ...LINE, quantity: '1.125', unitOfMeasure: 'hours' }],
	};
	expect(await merchant.get(await merchant.bill(fields))).toMatchObject({
		...fields,
		dueDate: daysFromNow(90),
		total: '78.75',
	});
	expect(merchant.account.emails[0].cc).toEqual(['cc@example.com']);
});

test("takes a phone's country from the address", async (merchant) => {
	const invoice = await merchant.create({
		billingInfo: { phone: '(030) 901820', address: { countryCode: 'DE' } },
	});
	expect((await merchant.get(invoice)).billingInfo.phone).toBe('+49 30901820');
});

test('copes when PayPal answers with links only', async (merchant) => {
	merchant.account.answersWithLinksOnly = true;
	expect(await merchant.bill()).toMatchObject({ number: '0001', status: 'sent', total: '140.00' });
});

test('schedules an invoice with a future date, and says so', async (merchant) => {
	expect(await merchant.bill({ invoiceDate: daysFromNow(3) })).toMatchObject({
		status: 'scheduled',
		warnings: [expect.stringContaining(daysFromNow(3))],
	});
	expect(merchant.account.emails).toEqual([]);
});

test("shares the link without PayPal's email, unless PayPal would email it anyway", async (merchant) => {
	const options = { notifyPayer: false };
	expect(await merchant.bill({}, { options })).toMatchObject({
		status: 'sent',
		payerViewUrl: expect.stringContaining('/invoice/'),
	});
	expect(
		await merchant.error('createAndSend', {
			...asJson({ ...INVOICE, invoiceDate: daysFromNow(3) }),
			options,
		}),
	).toMatch(/although Notify Payer is off/);
	expect([merchant.account.invoices.size, merchant.account.emails.length]).toEqual([1, 0]);
});

test("reports the draft's ID when sending fails, and Retry On Fail finishes that draft", async (merchant) => {
	const refusal = { status: 422, body: '{"name":"UNPROCESSABLE_ENTITY","message":"No"}' };
	merchant.strike(/send/, refusal, refusal);
	const words = await merchant.error('createAndSend', asJson(INVOICE));
	expect(words).toContain(
		`The draft 0001 (${[...merchant.account.invoices.keys()][0]}) was created, but was not sent`,
	);
	const retried = await merchant.one('createAndSend', asJson(INVOICE), {
		settings: { retryOnFail: true, waitBetweenTries: 1 },
	});
	expect([retried.number, retried.status, merchant.account.invoices.size]).toEqual([
		'0002',
		'sent',
		2,
	]);
});

test('finds an invoice whose number is as long as PayPal allows', async (merchant) => {
	const [first, second] = ['A', 'B'].map((end) => ({
		...INVOICE,
		number: `${'9'.repeat(24)}${end}`,
	}));
	const again = await merchant.all('create', FROM_ITEM, { items: [first, second, first] });
	expect(again.map(({ alreadyExisted }) => alreadyExisted)).toEqual([false, false, true]);
	expect(await merchant.all('getAll', { filters: { number: second.number } })).toHaveLength(1);
});

test('keeps through an update what the model does not know', async (merchant) => {
	const created = await merchant.bill(richInvoice('payer@example.com', '1'));
	const stored = merchant.account.find(created.invoiceId);
	const { content } = stored;
	content.detail.attachments = [{ id: 'a.pdf', reference_url: 'https://example.com/a.pdf' }];
	content.primary_recipients.push({ billing_info: { email_address: 'second@example.com' } });
	const payer = content.primary_recipients[0].billing_info;
	Object.assign(payer.name, { middle_name: 'M' });
	Object.assign(payer.address, { address_line_3: 'Three' });
	payer.phones.push({ country_code: '1', national_number: '4085550199', phone_type: 'HOME' });

	const updated = await merchant.one('update', {
		...on(created),
		billingInfo: { firstName: 'New', city: 'Newton', phone: '+1 408 555 0102' },
	});
	expect(updated.total).toBe('74.21');
	expect(stored.content).toMatchObject({
		detail: { attachments: content.detail.attachments },
		items: [{ discount: { percent: '5' } }, {}],
		primary_recipients: [
			{
				billing_info: {
					name: { given_name: 'New', middle_name: 'M' },
					address: { admin_area_2: 'Newton', address_line_3: 'Three' },
					phones: [{ national_number: '4085550102' }, { phone_type: 'HOME' }],
				},
			},
			content.primary_recipients[1],
		],
	});
	expect(stored.content.items[0].discount.amount).toBeUndefined();
});

test('emails the payer about an update only when asked', async (merchant) => {
	const invoice = on(await merchant.bill());
	await merchant.one('update', { ...invoice, updateFields: { note: 'Quiet' } });
	await merchant.one('update', { ...invoice, updateFields: { note: 'Loud' }, notifyPayer: true });
	await merchant.one('update', { ...invoice, updateFields: { note: 'Loud' }, notifyPayer: true });
	expect(merchant.account.emails.map(({ kind }) => kind)).toEqual(['invoice', 'update']);
});

test('deletes one recorded refund and one recorded payment', async (merchant) => {
	const seeded = merchant.seed({ paid: '30.00', refunded: '5.00' });
	merchant.account.pay(seeded, { amount: '20.00' });
	const { payments, refunds } = await merchant.get(seeded);
	expect(
		(await merchant.one('deleteRefund', { ...on(seeded), transactionId: refunds[0].transactionId }))
			.amountRefunded,
	).toBe('0.00');
	expect(
		(
			await merchant.one('deletePayment', {
				...on(seeded),
				transactionId: payments.find(({ amount }) => amount === '30.00').transactionId,
			})
		).amountPaid,
	).toBe('20.00');
	expect(await merchant.error('deletePayment', { ...on(seeded), transactionId: '../..' })).toMatch(
		/has no recorded payment/,
	);
});

test('gives the QR code as binary data', async (merchant) => {
	const { items } = await merchant.run('generateQrCode', {
		...on(merchant.seed({ number: 'A/1' })),
		options: { size: 200 },
	});
	const { data, mimeType, fileName } = items[0].binary.data;
	expect([mimeType, fileName, Buffer.from(data, 'base64').readUInt32BE(16)]).toEqual([
		'image/png',
		'invoice-A_1.png',
		200,
	]);
});

test('creates, lists, picks, updates and deletes a template', async (merchant) => {
	const run = (operation, parameters) =>
		merchant.all(operation, { resource: 'template', ...parameters });
	const [created] = await run('create', {
		name: 'Retainer',
		currencyCode: 'EUR',
		additionalFields: { note: 'Hi', terms: 'T', paymentTerms: 'Net60' },
		itemsMode: 'form',
		items: { item: [LINE] },
	});
	const templateId = locator('list', created.templateId);
	expect(await run('getAll', { returnAll: true })).toHaveLength(4);
	expect(await run('getAll', { limit: 2 })).toHaveLength(2);
	expect((await listSearch('searchTemplates', {}, merchant.credential, 'retain')).results).toEqual([
		{ name: 'Retainer', value: created.templateId },
	]);
	const picked = await merchant.one('create', {
		payerEmail: 'a@example.com',
		items: { item: [LINE] },
		additionalFields: { templateId },
	});
	expect((await merchant.get(picked)).templateId).toBe(created.templateId);

	await run('update', {
		templateId,
		updateFields: { note: 'Bye' },
		clearFields: ['terms'],
		options: { name: 'Monthly' },
	});
	const [read] = await run('get', { templateId });
	expect(read).toMatchObject({
		name: 'Monthly',
		invoice: {
			currencyCode: 'EUR',
			note: 'Bye',
			paymentTerms: 'Net60',
			items: [{ unitPrice: '70.00' }],
		},
	});
	expect(read.invoice.terms).toBeUndefined();
	expect(await merchant.error('create', { resource: 'template', name: 'Monthly' })).toMatch(
		/Choose another name/,
	);
	expect(await run('delete', { templateId })).toMatchObject([{ deleted: true }]);
	expect(merchant.account.templates.size).toBe(3);
});
