// One key, from the deal to the books.
const { useSimulator } = require('../../../support/jest');
const { daysFromNow } = require('../../../support/seed');
const { asJson, FROM_ITEM, INVOICE, locator, on } = require('../../../support/shop');

const { onBoth, onOne, shop } = useSimulator();
const LONG = 'gid://shop/Order/555 [a;b] 100% 注文';
const key = (deduplicationKey) => ({ deduplicationKey });
const byKey = (value) => ({ invoiceId: locator('key', value) });
const billed = ({ account }) => [account.invoices.size, account.emails.length];
const atVersion1 = async (merchant, work) => {
	const { typeVersion } = merchant;
	merchant.typeVersion = 1;
	return await work().finally(() => Object.assign(merchant, { typeVersion }));
};

onBoth('a key finds its invoice, whatever its number, and no other', async (merchant) => {
	for (const [name, number] of [['D-1'], ['D-10'], ['d-1', 'X-1'], [LONG, 'X-2']]) {
		const { invoiceId, deduplicationKey } = await merchant.bill({ number }, key(name));
		expect(deduplicationKey).toBe(name);
		expect(await merchant.one('get', byKey(name))).toMatchObject({ invoiceId, deduplicationKey });
		expect(await merchant.all('getAll', { filters: key(name) })).toMatchObject([
			{ invoiceId, deduplicationKey },
		]);
	}
	expect(await merchant.one('markAsPaid', byKey(LONG))).toMatchObject({
		number: 'X-2',
		deduplicationKey: LONG,
	});
	expect(await merchant.error('get', byKey('D-'))).toMatch(
		/no invoice with the Deduplication Key "D-"/,
	);
	expect(await merchant.error('getAll', { filters: key('={{ $json.absent }}') })).toMatch(
		/Deduplication Key.*came out empty/,
	);
});

onBoth('the tag is hidden, and survives Update, Clear Fields and version 1', async (merchant) => {
	const invoice = await merchant.create({ merchantMemo: 'Mine', number: 'X' }, key(LONG));
	const read = await merchant.get(invoice);
	expect([read.merchantMemo, read.tag]).toEqual(['Mine', undefined]);
	await merchant.one('update', {
		...on(invoice),
		updateFields: { merchantMemo: 'New', currencyCode: 'EUR' },
	});
	await atVersion1(merchant, () =>
		merchant.one('update', { ...on(invoice), clearFields: ['merchantMemo'] }),
	);
	const { merchantMemo, deduplicationKey } = await merchant.one('get', byKey(LONG));
	expect([merchantMemo, deduplicationKey]).toEqual([undefined, LONG]);
});

onBoth('a memo that looks like a tag is only a memo', async (merchant) => {
	const real = await merchant.create({ number: 'X' }, key('D-1'));
	const { memo } = merchant.account.find(real.invoiceId).content.detail;
	for (const merchantMemo of [memo, `[no key] ${memo}`, '[key:D-1;AAAAAAAA;AAAA]'])
		expect(await merchant.get(await merchant.create({ merchantMemo }))).toMatchObject({
			merchantMemo,
			deduplicationKey: null,
		});
	expect((await merchant.one('get', byKey('D-1'))).invoiceId).toBe(real.invoiceId);
});

onOne(
	'rest',
	'the memo filter sees behind the tag, and a memo must leave room for it',
	async (merchant) => {
		await merchant.create({ merchantMemo: 'Spring sale' }, key('A'));
		await merchant.create({ merchantMemo: 'Autumn' }, key('B'));
		await merchant.create({ merchantMemo: 'Spring fair' });
		expect(await merchant.all('getAll', { filters: { memo: 'spring' } })).toHaveLength(2);
		expect(
			await merchant.error('create', {
				...asJson({ ...INVOICE, merchantMemo: 'x'.repeat(500) }),
				...key('C'),
			}),
		).toMatch(/no room for the Deduplication Key/);
	},
);

onBoth("version 1's invoices are found, and never billed again", async (merchant) => {
	for (const name of ['D-1042', LONG]) {
		const { invoiceId } = await atVersion1(merchant, () => merchant.bill({}, key(name)));
		expect(await merchant.one('get', byKey(name))).toMatchObject({
			invoiceId,
			deduplicationKey: name === LONG ? null : name,
		});
		const ways = [
			[],
			[{ number: 'OWN' }],
			...(merchant.api === 'rest' ? [[{}, { numberSeries: '2031-0001' }]] : []),
		];
		for (const [fields, more] of ways)
			expect(await merchant.bill(fields, { ...key(name), ...more })).toMatchObject({
				invoiceId,
				alreadyExisted: true,
			});
	}
	expect(billed(merchant)).toEqual([2, 2]);
});

onBoth(
	'a repeat with later dates returns the invoice with a warning, and a changed one fails',
	async (merchant) => {
		await merchant.bill({ dueDate: daysFromNow(30) }, key('D-1'));
		expect(await merchant.bill({ dueDate: daysFromNow(31) }, key('D-1'))).toMatchObject({
			alreadyExisted: true,
			dueDate: daysFromNow(30),
			warnings: [expect.stringContaining(`rather than ${daysFromNow(31)}`)],
		});
		expect(
			await merchant.error('createAndSend', {
				...asJson({ ...INVOICE, shippingAmount: 1 }),
				...key('D-1'),
			}),
		).toMatch(/Key "D-1" belongs to another invoice.*141.00/);
		expect(billed(merchant)).toEqual([1, 1]);
	},
);

onBoth("an own number is the lock, and is not another key's to use", async (merchant) => {
	await Promise.all([1, 2, 3].map(() => merchant.bill({ number: '7' }, key('A'))));
	expect(
		await merchant.error('createAndSend', { ...asJson({ ...INVOICE, number: '7' }), ...key('B') }),
	).toMatch(/its Deduplication Key is "A"/);
	expect(billed(merchant)).toEqual([1, 1]);
});

describe.each([undefined, '7'])('after a cancel, with the number %s', (number) => {
	onBoth('the advice on billing again works', async (merchant) => {
		await merchant.one('cancel', on(await merchant.bill({ number }, key('D-1'))));
		const [advice] = (await merchant.bill({ number }, key('D-1'))).warnings;
		const corrected = { ...INVOICE, number, shippingAmount: 1 };
		expect(
			await merchant.error('createAndSend', { ...asJson(corrected), ...key('D-1') }),
		).not.toContain('Update');
		const again = await merchant.bill(
			{ ...corrected, number: advice.includes('new Invoice Number') ? '8' : number },
			key(/such as "(.*)"/.exec(advice)[1]),
		);
		expect(again).toMatchObject({ status: 'sent', alreadyExisted: false });
	});
});

onBoth("Preview's output carries its key into Create", async (merchant) => {
	const items = await merchant.all('preview', { ...asJson(INVOICE), ...key(LONG) });
	await merchant.one('createAndSend', FROM_ITEM, { items });
	expect(await merchant.bill({}, key(LONG))).toMatchObject({
		deduplicationKey: LONG,
		alreadyExisted: true,
	});
});

onBoth('a run without a key or a number gives a hint', async (merchant) => {
	expect((await merchant.run('create', asJson(INVOICE))).hints).toEqual([
		expect.stringMatching(/bills the customer again/),
	]);
	expect((await merchant.run('create', { ...asJson(INVOICE), ...key('A') })).hints).toEqual([]);
});

describe('Mark as Refunded with a key', () => {
	const refund = (invoice, additionalFields) => ({ ...on(invoice), additionalFields });

	onBoth('records a full refund once', async (merchant) => {
		const invoice = merchant.seed({ paid: '100.00' });
		await merchant.one('markAsRefunded', refund(invoice, key('R-1')));
		expect((await merchant.one('markAsRefunded', refund(invoice, key('R-1')))).warnings[0]).toMatch(
			/already recorded/,
		);
		expect(invoice.refunds).toHaveLength(1);
	});

	onOne(
		'rest',
		'tells equal parts apart, and never guesses at one that it did not record',
		async (merchant) => {
			const invoice = merchant.seed({ paid: '100.00' });
			for (const name of ['R-1', 'R-1', 'R-2'])
				await merchant.one('markAsRefunded', refund(invoice, { amount: 10, ...key(name) }));
			const date = daysFromNow(-3);
			merchant.account.refund(invoice, { amount: '5.00', date });
			expect(
				await merchant.error('markAsRefunded', refund(invoice, { amount: 5, ...key('R-3') })),
			).toMatch(/record it without a key/);
			expect(
				await merchant.error('markAsRefunded', refund(invoice, { amount: 5, date, ...key('R-3') })),
			).toMatch(/keeps no key that would tell.*Nothing was recorded/);
			expect(invoice.refunds).toHaveLength(3);
		},
	);

	onOne('classic', 'refuses a part, which Classic does not support', async (merchant) => {
		expect(
			await merchant.error(
				'markAsRefunded',
				refund(merchant.seed({ paid: '100.00' }), { amount: 5 }),
			),
		).toMatch(/full refunds only/);
	});
});

describe('a sheet that is run again', () => {
	const SHEET = { ...asJson(INVOICE), deduplicationKey: '={{ $json.id }}' };
	const rows = (count) => Array.from({ length: count }, (_, index) => ({ id: `ROW-${index}` }));

	it.each([[{}], [{ numberSeries: 'S-001' }]])(
		'costs a call for each 100 billed rows, with %j',
		async (more) => {
			const merchant = await shop('rest');
			const first = await merchant.all(
				'createAndSend',
				{ ...SHEET, ...more },
				{ items: rows(250) },
			);
			const before = merchant.calls().length;
			const second = await merchant.all(
				'createAndSend',
				{ ...SHEET, ...more },
				{ items: rows(252) },
			);
			expect(before).toBeLessThanOrEqual(505);
			expect(merchant.calls().length - before).toBeLessThanOrEqual(16);
			const essence = ({ invoiceId, payerViewUrl, merchantViewUrl, total }) => [
				invoiceId,
				payerViewUrl,
				merchantViewUrl,
				total,
			];
			expect(second.slice(0, 250).map(essence)).toEqual(first.map(essence));
			expect(
				await merchant.error(
					'createAndSend',
					{ ...SHEET, ...more, ...asJson({ ...INVOICE, note: 'New' }) },
					{ items: rows(20) },
				),
			).toMatch(/They differ: Note/);
			expect(billed(merchant)).toEqual([252, 252]);
		},
	);
});

onOne(
	'rest',
	'a key of two fields with a space between them needs both, and no more',
	async (merchant) => {
		const parameters = {
			...asJson(INVOICE),
			deduplicationKey: '={{ $json.customer }} {{ $json.period }}',
		};
		const run = (customer, period) =>
			merchant.run('create', parameters, { items: [{ customer, period }] });
		expect((await run('Acme', '2031-01')).json[0].deduplicationKey).toBe('Acme 2031-01');
		for (const parts of [
			['Acme', ''],
			['', '2031-01'],
		])
			expect((await run(...parts)).text).toMatch(/names nothing/);
	},
);
