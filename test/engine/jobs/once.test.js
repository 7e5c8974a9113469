const { useSimulator } = require('../../support/jest');
const { daysFromNow } = require('../../support/seed');
const { asJson, FROM_ITEM, INVOICE, LINE, on } = require('../../support/shop');

const { onBoth } = useSimulator();
const KEY = { deduplicationKey: 'D-1042' };
const RETRY = { retryOnFail: true, maxTries: 3, waitBetweenTries: 1 };
const billed = ({ account }) => [account.invoices.size, account.emails.length];

onBoth('the happy path makes one write on Classic and two on REST', async (merchant) => {
	await merchant.bill({}, KEY);
	expect(merchant.calls().map(({ operation }) => operation)).toEqual(
		merchant.api === 'rest'
			? ['search', 'search', 'create', 'send']
			: ['SearchInvoices', 'SearchInvoices', 'CreateAndSendInvoice'],
	);
});

onBoth('the same key from five runs at once gives one invoice and one email', async (merchant) => {
	const outputs = await Promise.all(Array.from({ length: 5 }, () => merchant.bill({}, KEY)));
	expect(outputs.map(({ alreadyExisted, status }) => `${status} ${alreadyExisted}`).sort()).toEqual(
		['sent false', ...Array(4).fill('sent true')],
	);
	expect(billed(merchant)).toEqual([1, 1]);
});

onBoth(
	'running again finishes a draft, and leaves a paid or canceled invoice alone',
	async (merchant) => {
		const draft = await merchant.create({}, KEY);
		expect(await merchant.bill({}, KEY)).toMatchObject({
			invoiceId: draft.invoiceId,
			status: 'sent',
			alreadyExisted: true,
		});
		await merchant.one('markAsPaid', on(draft));
		expect((await merchant.bill({}, KEY)).status).toBe('markedAsPaid');
		await merchant.one('markAsUnpaid', on(draft));
		await merchant.one('cancel', { ...on(draft), options: { notifyPayer: false } });
		expect(await merchant.bill({}, KEY)).toMatchObject({
			status: 'canceled',
			warnings: [expect.stringMatching(/has been canceled/)],
		});
		expect(billed(merchant)).toEqual([1, 1]);
	},
);

onBoth(
	'running again after the invoice date has passed still finds the invoice',
	async (merchant) => {
		const date = daysFromNow(-2);
		merchant.seed({ number: '7', date }).content.configuration = {
			tax_calculated_after_discount: false,
		};
		const again = await merchant.bill({
			number: '7',
			invoiceDate: date,
			paymentTerms: 'Net30',
			items: [{ name: 'Work', quantity: 1, unitPrice: 100 }],
		});
		expect(again.alreadyExisted).toBe(true);
	},
);

onBoth("a number that is another invoice's fails and names both", async (merchant) => {
	const { invoiceId } = await merchant.create({ number: '7' });
	const others = [
		[{ payerEmail: 'other@example.com' }, 'other@example.com 140.00 USD'],
		[{ currencyCode: 'EUR' }, '140.00 EUR'],
		[
			{ items: [{ ...LINE, quantity: 1, unitPrice: 140 }] },
			'Quantity on line 1 is "2" at PayPal and "1" here',
		],
		[{ items: [{ ...LINE, description: 'April' }] }, 'Description'],
		[{ dueDate: daysFromNow(9) }, 'Due Date'],
		[{ shippingAmount: 1 }, '141.00'],
	];
	for (const [other, named] of others) {
		const words = await merchant.error(
			'createAndSend',
			asJson({ ...INVOICE, number: '7', ...other }),
		);
		expect(words).toMatch(new RegExp(`${invoiceId}.* bills payer@example.com 140.00 USD`));
		expect(words).toContain(named);
	}
	expect(billed(merchant)).toEqual([1, 0]);
});

onBoth(
	'at version 1, a key and a number together are refused, and an empty key is pointed out',
	async (merchant) => {
		merchant.typeVersion = 1;
		expect(
			await merchant.error('create', { ...asJson({ ...INVOICE, number: '7' }), ...KEY }),
		).toMatch(/Keep one of them/);
		expect(
			(await merchant.create({}, { deduplicationKey: '={{ $json.absent }}' })).warnings[0],
		).toMatch(/would bill twice/);
	},
);

onBoth(
	'a lost reply does not create a second invoice, even while search lags',
	async (merchant) => {
		merchant.account.searchLagMs = 1000;
		merchant.strike(/create/i, 'dropAfter');
		expect(await merchant.bill({}, KEY)).toMatchObject({ status: 'sent', alreadyExisted: false });
		expect(billed(merchant)).toEqual([1, 1]);
	},
);

onBoth(
	'without a number, a lost reply fails saying how to check, and is not retried',
	async (merchant) => {
		merchant.strike(/create/i, 'dropAfter');
		expect(await merchant.error('createAndSend', asJson(INVOICE), { settings: RETRY })).toMatch(
			/may exist.*check in PayPal.*140.00 USD to payer@example.com/,
		);
		expect(merchant.account.invoices.size).toBe(1);
	},
);

onBoth('nor is it retried by a loop that brings the failed item back', async (merchant) => {
	merchant.strike(/create/i, 'dropAfter');
	const { json } = await merchant.run('createAndSend', asJson(INVOICE), {
		settings: { onError: 'continueRegularOutput' },
		loops: 2,
	});
	expect(json[0].error).toMatch(/may exist/);
	expect(merchant.account.invoices.size).toBe(1);
});

onBoth('two identical orders give two invoices, in one run and in a loop', async (merchant) => {
	await merchant.all('createAndSend', FROM_ITEM, {
		items: [INVOICE, INVOICE],
		loops: 1,
		settings: RETRY,
	});
	expect(billed(merchant)).toEqual([4, 4]);
});

describe.each([{}, { onError: 'continueRegularOutput' }, { onError: 'continueErrorOutput' }])(
	'Retry On Fail with %j',
	(onError) => {
		onBoth('does not repeat the items that succeeded', async (merchant) => {
			const refusal = { status: 403, body: '' };
			// With Continue On Fail, n8n retries only when the first item fails.
			merchant.strike(/create/i, ...(onError.onError ? [refusal] : [undefined, refusal]));
			const output = await merchant.all('createAndSend', FROM_ITEM, {
				items: [INVOICE, INVOICE, INVOICE],
				settings: { ...RETRY, ...onError },
			});
			expect(output.map(({ number }) => number).sort()).toEqual(['0001', '0002', '0003']);
			expect(billed(merchant)).toEqual([3, 3]);
		});
	},
);

onBoth(
	'a failed run says which invoices went out and which items did not start',
	async (merchant) => {
		const items = [
			INVOICE,
			INVOICE,
			{ ...INVOICE, payerEmail: merchant.account.email },
			INVOICE,
			INVOICE,
		];
		const { text, error } = await merchant.run('createAndSend', FROM_ITEM, { items });
		const ids = [...merchant.account.invoices.keys()];
		expect(text).toContain(
			`items 0–1 (item 0: 0001, ${ids[0]}, sent; item 1: 0002, ${ids[1]}, sent)`,
		);
		expect(text).toMatch(/\[item 2\].*Not started: items 3–4/);
		expect(error.context.done.map(({ invoiceId }) => invoiceId)).toEqual(ids);
	},
);

onBoth(
	'a send, cancel, payment and refund whose replies were lost succeed once',
	async (merchant) => {
		const [invoice, other] = [merchant.seed({ draft: true }), merchant.seed()];
		const part = { additionalFields: { amount: 10 } };
		// Only version 1 records part of a refund on Classic.
		if (merchant.api === 'classic') merchant.typeVersion = 1;
		merchant.account.takesPartialRefunds = true;
		const steps = [
			['send', invoice, {}, 'sent'],
			['markAsPaid', invoice, part, 'partiallyPaid'],
			['markAsRefunded', invoice, { additionalFields: { amount: 1 } }, 'partiallyPaid'],
			['cancel', other, {}, 'canceled'],
		];
		for (const [operation, target, parameters, status] of steps) {
			merchant.strike(/send|pay|paid|refund|cancel/i, 'dropAfter');
			expect((await merchant.one(operation, { ...on(target), ...parameters })).status).toBe(status);
		}
		expect([
			invoice.payments.length,
			invoice.refunds.length,
			merchant.account.emails.length,
		]).toEqual([1, 1, 3]);
	},
);

onBoth(
	'a payment that is recorded stays a success when the invoice cannot be read back',
	async (merchant) => {
		const invoice = merchant.seed();
		merchant.strike(/get/i, undefined, { status: 403, body: '' });
		expect(await merchant.one('markAsPaid', on(invoice))).toMatchObject({
			invoiceId: invoice.id,
			status: null,
			warnings: [expect.stringMatching(/This was done/)],
		});
	},
);
