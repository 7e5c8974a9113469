// Where PayPal is known to differ from its specifications.
const { pacificMidnight } = require('../../simulator/calendar');
const { CREDENTIALS, invoiceNode } = require('../../support/engine');
const { useSimulator } = require('../../support/jest');
const { COLUMNS } = require('../../support/ledger');
const { daysFromNow } = require('../../support/seed');
const { asJson, INVOICE, LINE, locator, on } = require('../../support/shop');

const { onBoth, onOne, shop } = useSimulator();
const RETRY = { retryOnFail: true, maxTries: 3, waitBetweenTries: 1 };

describe('Classic', () => {
	it.each(['500000', '599999'])(
		'error %s leaves the outcome unknown, so nothing is retried',
		async (id) => {
			const merchant = await shop('classic');
			merchant.account.fault = () => ({
				status: 200,
				body: `responseEnvelope.ack=Failure&error(0).errorId=${id}&error(0).category=Application&error(0).message=Oops`,
			});
			expect(await merchant.error('createAndSend', asJson(INVOICE), { settings: RETRY })).toMatch(
				/may exist/,
			);
			expect(merchant.calls()).toHaveLength(1);
		},
	);

	it.each([false, true])(
		'gives the total to the cent (totalAmount left out: %s)',
		async (omitsTotal) => {
			const merchant = await shop('classic');
			merchant.account.omitsTotal = omitsTotal;
			const invoice = await merchant.bill({ items: [{ ...LINE, unitPrice: '10.68' }] });
			expect(invoice).toMatchObject({ total: '21.36', amountDue: '21.36', warnings: [] });
			expect(
				(await merchant.one('update', { ...on(invoice), updateFields: { shippingAmount: '0.50' } }))
					.total,
			).toBe('21.86');
		},
	);

	onOne(
		'classic',
		'updates an invoice dated in the past, keeps its due date and names the new date',
		async (merchant) => {
			const invoice = merchant.seed({ date: daysFromNow(-10) });
			expect(
				await merchant.one('update', { ...on(invoice), updateFields: { note: 'New' } }),
			).toMatchObject({
				dueDate: daysFromNow(20),
				warnings: [expect.stringMatching(`from ${daysFromNow(-10)} to ${daysFromNow(0)}`)],
			});
			expect(invoice.content.detail.note).toBe('New');
		},
	);

	onOne(
		'classic',
		'asks for a new due date when an overdue invoice cannot keep its own',
		async (merchant) => {
			const invoice = on(merchant.seed({ date: daysFromNow(-40) }));
			expect(await merchant.error('update', { ...invoice, updateFields: { note: 'New' } })).toMatch(
				/Add a Due Date of today or later/,
			);
			expect(
				(await merchant.one('update', { ...invoice, updateFields: { dueDate: daysFromNow(5) } }))
					.dueDate,
			).toBe(daysFromNow(5));
		},
	);

	onOne('classic', 'dates a refund after a payment of the same day', async (merchant) => {
		const invoice = merchant.seed();
		const date = daysFromNow(-1);
		merchant.account.pay(invoice, { date, at: Date.parse(pacificMidnight(date)) + 20 * 36e5 });
		expect(
			(await merchant.one('markAsRefunded', { ...on(invoice), additionalFields: { date } })).status,
		).toBe('markedAsRefunded');
	});

	onOne(
		'classic',
		'says so when a partial refund is taken for a full one at version 1',
		async (merchant) => {
			merchant.typeVersion = 1;
			const refund = { ...on(merchant.seed({ paid: '100.00' })), additionalFields: { amount: 5 } };
			expect((await merchant.one('markAsRefunded', refund)).warnings).toEqual([
				expect.stringMatching(/100.00.*not the 5.00/),
			]);
		},
	);

	onOne('classic', "has today's advice for its errors", async (merchant) => {
		expect(await merchant.error('markAsRefunded', on(merchant.seed()))).toMatch(
			/holds no money that could be refunded/,
		);
		const early = {
			...on(merchant.seed({ paid: '100.00' })),
			additionalFields: { date: daysFromNow(-3) },
		};
		expect(await merchant.error('markAsRefunded', early)).toMatch(/on or after.*570081/);
		merchant.credential.appId = 'APP-WRONG';
		expect(await merchant.error('generateNumber')).toMatch(/Application ID.*560022/);
	});

	it('is said to be closed to new users in the node and in its credential', () => {
		for (const { properties } of [invoiceNode.description, CREDENTIALS.classic])
			expect(
				properties.some(
					({ type, displayName }) =>
						type === 'notice' && /closed the Classic API to new users/.test(displayName),
				),
			).toBe(true);
	});
});

describe('REST', () => {
	it.each([
		['SHARED', 'sent', '100.00', undefined],
		['AUTO_CANCELLED', 'canceled', '0.00', undefined],
		['PAID_EXTERNAL', 'markedAsPaid', '0.00', '100.00'],
		['REFUNDED_EXTERNAL', 'markedAsRefunded', '0.00', '100.00'],
	])('%s is %s, also to a filter', async (forcedStatus, status, amountDue, paid) => {
		const merchant = await shop('rest');
		Object.assign(merchant.seed({ paid }), { forcedStatus });
		expect(await merchant.all('getAll', { filters: { status: [status] } })).toMatchObject([
			{ status, amountDue, warnings: [] },
		]);
	});

	onOne('rest', 'names a status that it does not know', async (merchant) => {
		const invoice = Object.assign(merchant.seed({ number: 'A' }), { forcedStatus: 'ON_HOLD' });
		expect(await merchant.get(invoice)).toMatchObject({
			status: null,
			warnings: [expect.stringContaining('ON_HOLD')],
		});
		const [finding] = await merchant.all('reconcile', COLUMNS, {
			items: [{ No: 'A', Total: 100, Currency: 'USD', Paid: 'no' }],
		});
		expect(finding.note).toContain('ON_HOLD');
	});

	onOne(
		'rest',
		"updates an invoice and a template whose stored address has no country, but checks the user's",
		async (merchant) => {
			const invoice = merchant.seed();
			const invoicer = { address: { address_line_1: '1 Example Street' } };
			invoice.content.invoicer = invoicer;
			merchant.account.templates.set('T1', {
				id: 'T1',
				name: 'Old',
				template_info: { detail: { currency_code: 'USD' }, invoicer },
			});
			const change = { updateFields: { note: 'New' } };
			expect(
				await merchant.error('update', { ...on(invoice), billingInfo: { city: 'Newton' } }),
			).toMatch(/Country Code in Billing Info/);
			for (const target of [on(invoice), { resource: 'template', templateId: locator('id', 'T1') }])
				expect((await merchant.one('update', { ...target, ...change })).warnings).toEqual([
					expect.stringMatching(/address without a country/),
				]);
			expect(invoice.content.detail.note).toBe('New');
		},
	);

	onOne(
		'rest',
		'ends a token without the permission once, and works as soon as Invoicing is ticked',
		async (merchant) => {
			merchant.account.features.delete('invoicing');
			const { json } = await merchant.run(
				'generateNumber',
				{},
				{ items: Array(20).fill({}), settings: { onError: 'continueRegularOutput' } },
			);
			expect(json).toEqual(Array(20).fill({ error: expect.stringMatching(/tick Invoicing/) }));
			expect(merchant.calls().filter(({ operation }) => operation === 'end token')).toHaveLength(1);
			merchant.account.features.add('invoicing');
			expect((await merchant.bill()).status).toBe('sent');
		},
	);

	onOne('rest', "warns that an email's Subject and Note are ignored", async (merchant) => {
		const options = { note: 'Please pay' };
		for (const operation of ['remind', 'cancel'])
			expect((await merchant.one(operation, { ...on(merchant.seed()), options })).warnings).toEqual(
				[expect.stringMatching(/ignores Subject and Note/)],
			);
	});

	onOne('rest', 'gives links in a listing, which PayPal leaves out', async (merchant) => {
		const { payerViewUrl, merchantViewUrl } = await merchant.bill();
		expect(await merchant.one('getAll')).toMatchObject({ payerViewUrl, merchantViewUrl });
	});
});

describe('the error output', () => {
	const rows = [100, 200, 300].map((price) => ({ order: 1, price }));

	onBoth('gets every row of a failed order', async (merchant) => {
		const parameters = {
			payerEmail: merchant.account.email,
			items: { item: [{ name: 'Part', unitPrice: '={{ $json.price }}' }] },
			options: { groupBy: 'order' },
		};
		const { errorItems } = await merchant.run('createAndSend', parameters, {
			items: rows,
			settings: { onError: 'continueErrorOutput' },
		});
		expect(errorItems.map(({ json }) => json)).toEqual(
			rows.map((row) => ({ ...row, error: expect.any(String) })),
		);
	});
});

describe('a write in doubt', () => {
	const loop = (merchant, ...rounds) =>
		merchant.run(
			'createAndSend',
			{ inputMode: 'json', invoiceJson: '={{ $json.invoice }}' },
			{
				settings: { onError: 'continueRegularOutput' },
				loops: rounds.length - 1,
				itemsOf: (round) => rounds[round],
			},
		);
	const other = { invoice: { ...INVOICE, payerEmail: 'other@example.com' } };

	onBoth(
		'is not repeated when its item comes back changed and at another index',
		async (merchant) => {
			merchant.strike(/create/i, 'dropAfter');
			const { json } = await loop(
				merchant,
				[{ invoice: INVOICE }],
				[other, { invoice: INVOICE, tries: 2 }],
			);
			expect(json).toMatchObject([
				{ status: 'sent' },
				{ error: expect.stringMatching(/may exist/) },
			]);
			expect(merchant.account.invoices.size).toBe(2);
		},
	);

	onBoth('does not stop another write that comes from the same item', async (merchant) => {
		merchant.strike(/create/i, 'dropBefore');
		const parameters = { payerEmail: '=payer{{ $runIndex }}@example.com', items: { item: [LINE] } };
		const { json } = await merchant.run('createAndSend', parameters, {
			settings: { onError: 'continueRegularOutput' },
			loops: 1,
		});
		expect(json).toMatchObject([{ status: 'sent', payerEmail: 'payer1@example.com' }]);
	});

	onOne(
		'rest',
		'has its draft sent, not made again, when its item comes back',
		async (merchant) => {
			merchant.strike(/send/, { status: 422, body: '{"name":"UNPROCESSABLE_ENTITY"}' });
			const { json } = await loop(
				merchant,
				[{ invoice: INVOICE }],
				[{ invoice: INVOICE, tries: 2 }],
			);
			expect([json[0].status, merchant.account.invoices.size]).toEqual(['sent', 1]);
		},
	);
});
