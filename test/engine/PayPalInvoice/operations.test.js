const { toUnits } = require('../../simulator/amounts');
const { listSearch } = require('../../support/engine');
const { useSimulator } = require('../../support/jest');
const { richInvoice } = require('../../support/lifecycle');
const { daysFromNow } = require('../../support/seed');
const { asJson, INVOICE, LINE, locator, on } = require('../../support/shop');

const { onBoth, shop } = useSimulator();
const numbers = async (merchant, filters, options) =>
	(await merchant.all('getAll', { returnAll: true, filters }, options))
		.map(({ number }) => number)
		.sort()
		.join(' ');

describe('Update', () => {
	onBoth('changes what was set, clears what was named, and keeps the rest', async (merchant) => {
		const before = await merchant.get(await merchant.bill(richInvoice('payer@example.com', '1')));
		await merchant.one('update', {
			...on(before),
			updateFields: { note: 'New', terms: '', merchantMemo: '={{ null }}' },
			billingInfo: { city: 'Newton' },
			clearFields: ['logoUrl', 'shippingInfo'],
		});
		const { logoUrl, shippingInfo, correlationId, billingInfo, ...kept } = before;
		expect(await merchant.get(before)).toEqual({
			...kept,
			note: 'New',
			billingInfo: { ...billingInfo, address: { ...billingInfo.address, city: 'Newton' } },
			correlationId: expect.any(String),
		});
	});

	onBoth('clears a field that is null in JSON, and replaces the lines', async (merchant) => {
		const invoice = await merchant.create({
			note: 'Old',
			terms: 'Kept',
			discountAmount: '10',
			billingInfo: { firstName: 'A', lastName: 'B' },
		});
		await merchant.one('update', {
			...on(invoice),
			...asJson({
				note: null,
				terms: '',
				billingInfo: { lastName: null },
				items: [{ ...LINE, quantity: 1 }],
			}),
		});
		const after = await merchant.get(invoice);
		expect([after.note, after.terms, after.billingInfo, after.total]).toEqual([
			undefined,
			'Kept',
			{ firstName: 'A' },
			'60.00',
		]);
	});

	onBoth('lets a new discount or due date replace the other kind', async (merchant) => {
		const invoice = on(await merchant.create({ discountPercent: 10, paymentTerms: 'Net30' }));
		const update = (updateFields) => merchant.one('update', { ...invoice, updateFields });
		expect(await update({ discountAmount: '5', dueDate: daysFromNow(7) })).toMatchObject({
			total: '135.00',
			dueDate: daysFromNow(7),
		});
		expect(await update({ discountPercent: '50', paymentTerms: 'Net10' })).toMatchObject({
			total: '70.00',
			dueDate: daysFromNow(10),
		});
		expect(await update({ invoiceDate: daysFromNow(20) })).toMatchObject({
			dueDate: daysFromNow(30),
		});
		expect(await merchant.one('update', { ...invoice, clearFields: ['dueDate'] })).toMatchObject({
			dueDate: null,
		});
	});

	onBoth(
		"reads amounts in the invoice's currency, and refuses what cannot be",
		async (merchant) => {
			const yen = on(await merchant.create({ currencyCode: 'JPY' }));
			expect(
				(await merchant.one('update', { ...yen, updateFields: { shippingAmount: '1,234' } })).total,
			).toBe('1374');
			const cents = on(await merchant.create({ items: [{ ...LINE, unitPrice: '1.50' }] }));
			expect(
				await merchant.error('update', { ...cents, updateFields: { currencyCode: 'JPY' } }),
			).toMatch(/JPY has no decimals/);
			expect(await merchant.error('update', cents)).toMatch(/nothing to change/);
			expect(await merchant.error('update', { ...cents, ...asJson({ payerEmail: null }) })).toMatch(
				/cannot be cleared/,
			);
			expect(
				await merchant.error('update', {
					...on(merchant.seed({ paid: '100.00' })),
					updateFields: { note: 'x' },
				}),
			).toMatch(/has the status markedAsPaid/);
		},
	);
});

describe('picking an invoice', () => {
	onBoth('works by list, ID, exact number and URL', async (merchant) => {
		const { id } = merchant.seed({ number: '151' });
		merchant.seed({ number: '0151' });
		const short = `https://www.paypal.com/invoice/p/#${id.slice(4).replaceAll('-', '')}`;
		const picks = [
			['list', id],
			['id', ` ${id.toLowerCase()} `],
			['number', 151],
			['url', `https://www.paypal.com/invoice/details/${id}?x=1`],
			['url', short],
		];
		for (const pick of picks)
			expect((await merchant.one('get', { invoiceId: locator(...pick) })).invoiceId).toBe(id);
		expect(await merchant.error('get', { invoiceId: locator('number', '15') })).toMatch(
			/no invoice with the number "15"/,
		);
		expect(
			await merchant.error('get', { invoiceId: locator('url', 'https://example.com') }),
		).toMatch(/holds no invoice ID/);
		expect(await merchant.error('get', { invoiceId: locator('id', '../templates?x') })).toMatch(
			/is not an ID/,
		);
		expect(await (await shop(merchant.api)).error('get', on({ id }))).toMatch(
			/account that created/,
		);
	});

	onBoth('offers a list that pages and is searched by number, name and email', async (merchant) => {
		for (let count = 0; count < 60; count++) merchant.seed();
		merchant.seed({
			number: 'X-1',
			payer: 'other@example.com',
			paid: '1.00',
			billing: { name: { given_name: 'First', surname: 'Last' } },
		});
		const search = (...args) =>
			listSearch('searchInvoices', { authentication: merchant.api }, merchant.credential, ...args);
		const first = await search();
		expect([
			first.results.length,
			(await search('', first.paginationToken)).results.length,
		]).toEqual([50, 11]);
		for (const text of ['x-1', 'last', 'other@'])
			expect((await search(text)).results.map(({ name }) => name)).toEqual([
				'X-1 · First Last · 100.00 USD · Partially Paid',
			]);
	});
});

describe('Get Many', () => {
	onBoth('pages by itself at one call for each 100, and stops at the limit', async (merchant) => {
		for (let count = 0; count < 300; count++) merchant.seed();
		expect(
			new Set((await merchant.all('getAll', { returnAll: true })).map(({ invoiceId }) => invoiceId))
				.size,
		).toBe(300);
		expect(await merchant.all('getAll', { limit: 130 })).toHaveLength(130);
		expect(merchant.calls()).toHaveLength(3 + 2);
	});

	onBoth('has every filter', async (merchant) => {
		merchant.seed({
			number: 'A',
			payer: 'a@example.com',
			amount: '10.00',
			date: '2026-01-01',
			due: '2026-02-01',
			billing: { name: { given_name: 'Mary Ann', surname: 'Last' } },
		});
		merchant.seed({
			number: 'B',
			currency: 'EUR',
			draft: true,
			detail: { memo: 'secret plan', reference: 'PO' },
			billing: { business_name: 'R&D' },
		});
		Object.assign(merchant.seed({ number: 'C', paid: '100.00' }), {
			origin: 'Web',
			isArchived: true,
			createdAt: Date.parse('2026-01-05T03:00:00Z'),
		});
		const expected = [
			[{ payerEmail: 'A <a@example.com>' }, 'A'],
			[{ recipientName: 'last' }, 'A'],
			[{ recipientName: 'Mary Ann Last' }, 'A'],
			[{ businessName: 'R&D' }, 'B'],
			[{ number: 'c' }, 'C'],
			[{ memo: 'secret' }, 'B'],
			[{ memo: 'plan' }, ''],
			[{ memo: 'secret plan' }, 'B'],
			[{ currencyCode: 'EUR' }, 'B'],
			[{ currencyCode: 'USD', lowerAmount: '10.01' }, 'C'],
			[{ currencyCode: 'USD', upperAmount: 10 }, 'A'],
			[
				{ status: ['sent', 'paid', 'canceled', 'refunded', 'partiallyPaid', 'markedAsPaid'] },
				'A C',
			],
			[{ status: ['scheduled'] }, ''],
			[{ invoiceDateFrom: '2026-01-01', invoiceDateTo: '2026-01-01' }, 'A'],
			[{ invoiceDateFrom: '2026-01-02' }, 'B C'],
			[{ dueDateTo: '2026-02-01' }, 'A'],
			[{ paymentDateFrom: daysFromNow(0) }, 'C'],
			[{ creationDateFrom: '2026-01-04', creationDateTo: '2026-01-04' }, 'C'],
			...(merchant.api === 'rest'
				? [
						[{ reference: 'PO' }, 'B'],
						[{ archived: true }, 'C'],
					]
				: [[{ origin: 'Web' }, 'C']]),
		];
		for (const [filters, found] of expected)
			expect([filters, await numbers(merchant, filters)]).toEqual([filters, found]);
		expect(await merchant.error('getAll', { filters: { lowerAmount: 5 } })).toMatch(
			/Currency Code.*is needed/,
		);
	});

	onBoth("counts what is overdue or soon due in the workflow's time zone", async (merchant) => {
		// Kiritimati is a day or two ahead of Pago Pago at every moment.
		const timezone = 'Pacific/Pago_Pago';
		const local = (days) =>
			new Date(Date.now() + (days * 24 - 11) * 36e5).toISOString().slice(0, 10);
		const seed = (number, days, more) =>
			merchant.seed({ number, date: local(-50), due: local(days), ...more });
		seed('late', -3);
		seed('part', -1, { paid: '1.00' });
		seed('paid', -3, { paid: '100.00' });
		seed('draft', -3, { draft: true });
		seed('today', 0);
		seed('week', 7);
		seed('later', 8);
		const overdue = await merchant.all('getAll', { filters: { overdue: true } }, { timezone });
		expect(overdue.map(({ number, daysOverdue }) => [number, daysOverdue])).toEqual([
			['part', 1],
			['late', 3],
		]);
		expect(await numbers(merchant, { dueWithinDays: 7 }, { timezone })).toBe('today week');
		expect(await numbers(merchant, { overdue: true, dueWithinDays: 0 }, { timezone })).toBe(
			'late part today',
		);
		expect(await numbers(merchant, { overdue: true, status: ['paid'] }, { timezone })).toBe('');
		expect(await numbers(merchant, { overdue: true }, { timezone: 'Pacific/Kiritimati' })).toBe(
			'late part today',
		);
	});

	it('refuses a result longer than REST will page through', async () => {
		const merchant = await shop('rest');
		merchant.strike(/list/, {
			status: 200,
			body: JSON.stringify({ total_items: 100_001, items: [{ id: 'A' }] }),
		});
		expect(await merchant.error('getAll', { returnAll: true })).toMatch(
			/More than 100000 invoices.*Narrow/,
		);
	});
});

describe('Mark as Paid', () => {
	onBoth('never takes an empty or excessive amount for all that is due', async (merchant) => {
		const invoice = merchant.seed();
		const pay = (amount) =>
			merchant.error('markAsPaid', { ...on(invoice), additionalFields: { amount } });
		expect(await pay('={{ $json.absent }}')).toMatch(/Amount: is empty.*remove the field/);
		expect(await pay('0')).toMatch(/not above zero/);
		expect(await pay('100.01')).toMatch(/more than the 100.00 USD left/);
		expect(await pay('€5')).toMatch(/contradicts the currency/);
		expect(invoice.payments).toEqual([]);
	});

	onBoth('records a keyed payment once across runs', async (merchant) => {
		const invoice = merchant.seed();
		const payment = (amount, deduplicationKey) => ({
			...on(invoice),
			additionalFields: { amount, deduplicationKey },
		});
		for (const key of ['B-1', 'B-1', 'B-2']) await merchant.one('markAsPaid', payment(10, key));
		expect(await merchant.error('markAsPaid', payment(11, 'B-1'))).toMatch(
			/already has a payment of 10.00/,
		);
		expect(invoice.payments).toHaveLength(2);
	});
});

onBoth(
	"warns when PayPal's total is not the lines' sum, and reports PayPal's",
	async (merchant) => {
		// Classic's reply shows a difference only in whole units.
		const total = merchant.api === 'rest' ? '140.01' : '141.01';
		merchant.account.on('change', (_, invoice) => (invoice.totals.total = toUnits(total, 'USD')));
		expect(await merchant.bill(INVOICE)).toMatchObject({
			total,
			warnings: [expect.stringMatching(`${total}.*140.00`)],
		});
	},
);
