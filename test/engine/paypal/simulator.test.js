// The simulator is only worth testing against if it refuses what PayPal would.
const axios = require('axios');
const { useSimulator } = require('../../support/jest');

const { shop, simulator } = useSimulator();
const CREATE =
	'requestEnvelope.errorLanguage=en_US&invoice.payerEmail=a%40example.com&invoice.currencyCode=USD&invoice.paymentTerms=Net10&invoice.itemList.item(0).name=%3Cscript%3E&invoice.itemList.item(0).quantity=1&invoice.itemList.item(0).unitPrice=1';

async function classic(operation, body, { format = 'NV', spell = (name) => name } = {}) {
	const { account, credential } = await shop('classic');
	const headers = {
		'SECURITY-USERID': account.userId,
		'SECURITY-PASSWORD': account.password,
		'SECURITY-SIGNATURE': account.signature,
		'APPLICATION-ID': 'APP-80W284485P519543T',
		'DEVICE-IPADDRESS': '127.0.0.1',
		'REQUEST-DATA-FORMAT': format,
		'RESPONSE-DATA-FORMAT': 'JSON',
	};
	const sent = Object.fromEntries(
		Object.entries(headers).map(([name, value]) => [spell(`X-PAYPAL-${name}`), value]),
	);
	const full = format === 'NV' ? `${body}&invoice.merchantEmail=${account.email}` : body;
	return (
		await axios.post(`${credential.baseUrl}/Invoice/${operation}`, full, {
			headers: sent,
			proxy: false,
		})
	).data;
}

it.each([
	[
		'a header in lower case',
		CREATE,
		{ spell: (name) => name.replace('USERID', 'userid') },
		'520005',
	],
	['an unknown field', `${CREATE}&invoice.logoURL=x`, {}, '580022'],
	['a missing field', CREATE.replace('&invoice.currencyCode=USD', ''), {}, '580022'],
	['a date without an offset', `${CREATE}&invoice.dueDate=2031-03-04`, {}, '580022'],
	['a negative total', `${CREATE}&invoice.discountAmount=2`, {}, '570049'],
])('Classic refuses %s', async (_, body, options, errorId) =>
	expect((await classic('CreateInvoice', body, options)).error[0].errorId).toBe(errorId),
);

it('Classic refuses XML that is out of order', async () => {
	const xml =
		'<SendInvoiceRequest><invoiceID>1</invoiceID><requestEnvelope><errorLanguage>en_US</errorLanguage></requestEnvelope></SendInvoiceRequest>';
	expect((await classic('SendInvoice', xml, { format: 'XML' })).error[0].message).toMatch(
		/out of order/,
	);
});

it('REST refuses an unknown field and a missing one', async () => {
	const merchant = await shop('rest');
	await merchant.one('generateNumber');
	const { headers } = merchant.calls()[0].request;
	const options = {
		headers: { Authorization: headers.authorization },
		proxy: false,
		validateStatus: null,
	};
	const { status, data } = await axios.post(
		`${(await simulator()).url}/v2/invoicing/invoices`,
		{ detail: { term: 'x' } },
		options,
	);
	expect([status, data.details.map(({ field }) => field)]).toEqual([
		400,
		['/detail/currency_code', '/detail/term'],
	]);
});

it("the invoice page is marked as simulated, and keeps a user's text as text", async () => {
	const page = await (
		await fetch((await classic('CreateAndSendInvoice', CREATE)).payerViewURL)
	).text();
	expect(page).toMatch(/Simulated invoice.*&#60;script&#62;.*Pay.*Cancel.*Refund/s);
});
