const { outputOf } = require('../../support/descriptions');
const { useSimulator } = require('../../support/jest');
const { playLifecycle } = require('../../support/lifecycle');
const { playGettingPaid } = require('../../support/gettingPaid');
const { asJson, INVOICE, locator, on } = require('../../support/shop');
const { daysFromNow } = require('../../support/seed');
const { operations } = require('../../support/descriptions');

const { onOne } = useSimulator();
const ONLY_IF_ASKED = [
	'skippedFor',
	'fee',
	'net',
	'disputes',
	'skipped',
	'reason',
	'revised',
	'readFrom',
];
const typeOf = (value) => (Array.isArray(value) ? 'array' : typeof value);

onOne(
	'rest',
	'every operation gives the fields and types that the editor is told of',
	async (merchant) => {
		const seen = new Set();
		const run = async (operation, parameters, options) => {
			const result = await merchant.run(operation, parameters, options);
			const resource = parameters?.resource ?? 'invoice';
			for (const json of result.json) {
				const declared = outputOf(resource, operation);
				for (const name of ONLY_IF_ASKED) if (!(name in json)) delete declared[name];
				expect([
					operation,
					Object.keys(declared).filter(
						(name) => json[name] !== null && typeOf(json[name]) !== declared[name],
					),
				]).toEqual([operation, []]);
				seen.add(`${resource}.${operation}`);
			}
			return result;
		};
		await playLifecycle(run);
		const paid = merchant.seed();
		merchant.account.pay(paid, { viaPayPal: true });
		await playGettingPaid(run, { paidInvoiceId: paid.id });

		await run('preview', asJson(INVOICE));
		await run('getAll', { resource: 'balance' });
		const recorded = merchant.seed({ paid: '10.00', refunded: '1.00' });
		await run('adjust', { ...on(merchant.seed()), amount: 5, deduplicationKey: 'fee' });
		for (const operation of ['journal', 'payments', 'receivables', 'tax'])
			await run(operation, { resource: 'report', from: daysFromNow(-2), to: daysFromNow(2) });
		await run('matchBankPayments', {}, { files: ['Date,Amount,Text\n2020-01-02,+5.00,Rent'] });
		await run(
			'readRows',
			{ columnNames: 'Item', billColumns: 'Customer' },
			{ files: ['Customer,Item\nA,B'] },
		);
		await run('getDocument', on(recorded));
		await run('generateQrCode', on(recorded));
		await run('deleteRefund', { ...on(recorded), transactionId: recorded.refunds[0].id });
		await run('deletePayment', { ...on(recorded), transactionId: recorded.payments[0].id });
		const [{ templateId }] = (await run('create', { resource: 'template', name: 'T' })).json;
		for (const operation of ['get', 'getAll', 'update', 'delete'])
			await run(operation, { resource: 'template', templateId: locator('id', templateId) });

		expect(
			operations
				.map(({ resource, value }) => `${resource}.${value}`)
				.filter((name) => !seen.has(name)),
		).toEqual(['invoice.reconcile']);
	},
);

onOne(
	'rest',
	'picked fields come with the ID and the warnings, and no others',
	async (merchant) => {
		expect(await merchant.bill({}, { options: { outputFields: ['total', 'status'] } })).toEqual({
			invoiceId: expect.any(String),
			result: 'sent',
			status: 'sent',
			total: '140.00',
			warnings: [],
		});
	},
);

it('the built schema of an operation names its fields', () => {
	const {
		properties,
	} = require('../../../dist/nodes/PayPalInvoice/__schema__/v1.1.0/invoice/createAndSend.json');
	expect(properties).toMatchObject({
		deduplicationKey: { type: 'string' },
		alreadyExisted: { type: 'boolean' },
	});
	expect(
		require('../../../dist/nodes/PayPalInvoice/__schema__/v1.0.0/invoice/createAndSend.json')
			.properties,
	).not.toHaveProperty('deduplicationKey');
});

it('no action has an article', () => {
	expect(
		operations.map(({ action }) => action).filter((action) => /\b(an?|the)\b/i.test(action)),
	).toEqual([]);
});

onOne(
	'rest',
	'whatever an operation says of an invoice can be given back as its input',
	async (merchant) => {
		const outputs = operations
			.map(({ resource, value }) => outputOf(resource, value))
			.filter((fields) => 'payerViewUrl' in fields);
		const everyField = Object.fromEntries(outputs.flatMap(Object.keys).map((name) => [name, null]));
		expect(everyField).toHaveProperty('documentNumber');
		expect(await merchant.one('preview', asJson({ ...everyField, ...INVOICE }))).toMatchObject({
			total: '140.00',
		});
	},
);
