const { createPrivateKey } = require('node:crypto');
const { clientCertificate, serverTls } = require('../../support/certificates');
const { testCredential } = require('../../support/engine');
const { useSimulator } = require('../../support/jest');
const { asJson, INVOICE, LINE, on } = require('../../support/shop');

const { shop, simulator } = useSimulator({ tls: serverTls() });
const lastHeaders = (merchant) => merchant.account.calls.at(-1).request.exactHeaders;

it("sends the guide's example request field for field", async () => {
	const merchant = await shop('classic', {
		requestFormat: 'NV',
		responseFormat: 'NV',
		deviceId: 'D1',
		serviceVersion: '1.12.0',
	});
	const { email, userId, password, signature } = merchant.account;
	const item = {
		name: 'Banana Leaf -- 001',
		description: 'Banana Leaf',
		quantity: 1,
		unitPrice: 1,
		taxName: 'Tax1',
		taxRate: 10.25,
	};
	const invoice = await merchant.create({
		taxCalculatedAfterDiscount: false,
		paymentTerms: 'Net10',
		logoUrl: 'https://www.example.com/Your_logo.jpg',
		items: [item],
	});
	await merchant.one('send', on(invoice));

	const [create, , send] = merchant.calls().map(({ request }) => request);
	expect(create.path).toBe('/Invoice/CreateInvoice');
	expect(create.body.toString().split('&').sort()).toEqual(
		[
			'requestEnvelope.errorLanguage=en_US',
			`invoice.merchantEmail=${encodeURIComponent(email)}`,
			'invoice.payerEmail=payer%40example.com',
			'invoice.currencyCode=USD',
			...[
				'name=Banana+Leaf+--+001',
				'description=Banana+Leaf',
				'quantity=1',
				'unitPrice=1.00',
				'taxName=Tax1',
				'taxRate=10.25',
			].map((pair) => `invoice.itemList.item(0).${pair}`),
			'invoice.paymentTerms=Net10',
			'invoice.logoUrl=https%3A%2F%2Fwww.example.com%2FYour_logo.jpg',
			// Beyond the example: stated always, so that no account default can change a total.
			'invoice.taxCalculatedAfterDiscount=false',
			'invoice.taxInclusive=false',
		].sort(),
	);
	expect(create.exactHeaders).toMatchObject({
		'X-PAYPAL-SECURITY-USERID': userId,
		'X-PAYPAL-SECURITY-PASSWORD': password,
		'X-PAYPAL-SECURITY-SIGNATURE': signature,
		'X-PAYPAL-REQUEST-DATA-FORMAT': 'NV',
		'X-PAYPAL-RESPONSE-DATA-FORMAT': 'NV',
		'X-PAYPAL-APPLICATION-ID': 'APP-80W284485P519543T',
		'X-PAYPAL-DEVICE-IPADDRESS': '127.0.0.1',
		'X-PAYPAL-DEVICE-ID': 'D1',
		'X-PAYPAL-SERVICE-VERSION': '1.12.0',
	});
	expect(send.body.toString()).toBe(
		`requestEnvelope.errorLanguage=en_US&invoiceID=${invoice.invoiceId}`,
	);
});

it('writes and reads the fields that only Classic has', async () => {
	const merchant = await shop('classic', { requestFormat: 'XML' });
	const fields = {
		receiptDetails: 'Thanks',
		referrerCode: 'R1',
		items: [{ ...LINE, quantity: '2', imageUrl: 'https://example.com/a.png' }],
		shippingInfo: {
			phone: 'ask reception',
			taxId: '1',
			address: { line1: 'A', city: 'B', countryCode: 'US', type: 'Work' },
		},
	};
	expect(await merchant.get(await merchant.create(fields))).toMatchObject(fields);
});

describe('an API certificate', () => {
	const withCertificate = async (fields) => {
		const merchant = await shop('classic');
		Object.assign(merchant.credential, {
			authMethod: 'certificate',
			...fields(clientCertificate(merchant.account.userId)),
		});
		return merchant;
	};
	const encrypted = (key, type) =>
		createPrivateKey(key)
			.export({ type, format: 'pem', cipher: 'aes-256-cbc', passphrase: 'open sesame' })
			.replaceAll('\n', ' ');

	it.each([
		['apart', ({ cert, key }) => ({ certificate: cert, privateKey: key })],
		[
			'as one file with its line breaks lost',
			({ cert, key }) => ({ certificate: (key + cert).replace(/\s+/g, ' ') }),
		],
		...['pkcs1', 'pkcs8'].map((type) => [
			`with an encrypted ${type} key`,
			({ cert, key }) => ({
				certificate: cert,
				privateKey: encrypted(key, type),
				passphrase: 'open sesame',
			}),
		]),
	])('signs in, given %s', async (_, fields) => {
		const merchant = await withCertificate(fields);
		expect((await testCredential('classic', merchant.credential)).status).toBe('OK');
		expect((await merchant.bill()).status).toBe('sent');
		expect(lastHeaders(merchant)).not.toHaveProperty('X-PAYPAL-SECURITY-SIGNATURE');
	});

	it.each([
		[
			/520005/,
			() => (({ cert, key }) => ({ certificate: cert + key }))(clientCertificate('another')),
		],
		[
			/No secure connection.*passphrase/,
			({ cert, key }) => ({
				certificate: cert,
				privateKey: encrypted(key, 'pkcs8'),
				passphrase: 'wrong',
			}),
		],
		[/not in PEM form/, () => ({ certificate: 'nonsense' })],
	])('fails with %s', async (words, fields) =>
		expect(await (await withCertificate(fields)).error('createAndSend', asJson(INVOICE))).toMatch(
			words,
		),
	);
});

it.each(['JSON', 'SOAP'])(
	'signs a %s call with a Permissions token, sending no password',
	async (requestFormat) => {
		const merchant = await shop('classic', { requestFormat });
		const { accessToken, tokenSecret } = merchant.account;
		Object.assign(merchant.credential, { accessToken, tokenSecret });
		expect((await merchant.bill()).status).toBe('sent');
		expect(Object.keys(lastHeaders(merchant)).filter((name) => name.includes('SECURITY'))).toEqual(
			[],
		);
		merchant.credential.tokenSecret = 'wrong';
		expect(await merchant.error('generateNumber')).toMatch(/Token Secret.*570054/);
	},
);

it('invoices for a subject who has given access', async () => {
	const subject = (await simulator()).addAccount();
	const partner = await shop('classic', { subject: subject.email, merchantEmail: subject.email });
	expect(await partner.error('generateNumber')).toMatch(/520005/);
	partner.account.actsFor.add(subject.email);
	await partner.bill();
	expect([subject.invoices.size, partner.account.invoices.size]).toEqual([1, 0]);
});

it.each([
	[{}, /Connected/],
	[{ password: ' wrong' }, /API Password.*520005/],
	[{ signature: 'wrong', requestFormat: 'SOAP' }, /520005/],
	[{ merchantEmail: 'other@example.com' }, /580045/],
	[{ signature: '' }, /has no Signature/],
	[{ deviceId: 'a\r\nX-Other: b' }, /line break/],
	[{ environment: 'live' }, /sandbox's Application ID/],
])('the Test button, given %j, says %s and changes nothing', async (changes, words) => {
	const merchant = await shop('classic', changes);
	expect(await testCredential('classic', merchant.credential)).toEqual({
		status: Object.keys(changes).length ? 'Error' : 'OK',
		message: expect.stringMatching(words),
	});
	expect(merchant.account.revision).toBe(0);
});

it.each(['JSON', 'NV', 'XML', 'SOAP'])(
	"gives PayPal's refusal in %s with the item, field, fix and IDs",
	async (format) => {
		const merchant = await shop('classic', {
			requestFormat: format,
			responseFormat: format === 'SOAP' ? 'XML' : format,
		});
		// From 1.2 on, a long name goes on in the description and is not refused.
		merchant.typeVersion = 1.1;
		expect(
			await merchant.error(
				'create',
				asJson({ ...INVOICE, items: [{ ...LINE, name: 'x'.repeat(61) }] }),
			),
		).toMatch(
			/too long \[item 0\].*60 characters\. Field: invoice\.itemList\.item\(0\)\.name\. PayPal error ID: 580022\. Correlation ID: \w{13}\./,
		);
		expect(
			await merchant.error('create', asJson({ ...INVOICE, invoiceDate: '2020-01-01' })),
		).toMatch(/Pacific time.*Field: Invoice Date.*570047/);
	},
);

it("passes on PayPal's warnings", async () => {
	const merchant = await shop('classic');
	merchant.account.warning = 'The logo could not be loaded';
	expect((await merchant.bill()).warnings).toEqual([
		'The logo could not be loaded (PayPal warning 580099)',
	]);
});

it.each([
	[
		/DOCTYPE/,
		'<!DOCTYPE R [<!ENTITY a "Success">]><R><responseEnvelope><ack>&a;</ack></responseEnvelope></R>',
	],
	[/cut off or unreadable/, 'responseEnvelope.ack=Success&invoiceID=INV2-1'],
	[/may exist/, 'responseEnvelope.ack=Failure&error(0).errorId=5200'],
	[
		/New words.*590001/,
		'responseEnvelope.ack=Failure&error(0).errorId=590001&error(0).message=New+words',
	],
])('says %s of an odd reply', async (words, body) => {
	const merchant = await shop('classic');
	merchant.strike(/Create/, { status: 200, body });
	expect(await merchant.error('create', asJson(INVOICE))).toMatch(words);
});

it('refuses by name what only REST can do', async () => {
	const merchant = await shop('classic');
	expect(await merchant.error('generateQrCode', on({ id: 'X' }))).toMatch(
		/Generate QR Code: only PayPal's REST API/,
	);
	expect(await merchant.error('getAll', { resource: 'template' })).toMatch(
		/only PayPal's REST API/,
	);
});
