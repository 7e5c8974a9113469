const { clock, useSimulator } = require('../../../support/jest');
const { daysFromNow } = require('../../../support/seed');

const { onBoth, onOne } = useSimulator();
const test = (name, work) => onOne('rest', name, work);
const report = (shop, operation, parameters, options) =>
	shop.all(operation, { resource: 'report', ...parameters }, options);

/** Half past midnight on 1 April in Berlin is still March at PayPal. */
function paidAroundMidnight(shop) {
	for (const [number, instant] of [
		['MARCH', '2031-03-31T21:30:00Z'],
		['APRIL', '2031-03-31T22:30:00Z'],
	]) {
		clock.freezeAt(instant);
		shop.account.pay(shop.seed({ number }), { viaPayPal: true });
	}
	shop.seed({ number: 'CASH', paid: '40.00' });
}
const BERLIN = { timezone: 'Europe/Berlin' };

for (const [name, now, fault] of [
	['the transaction search', '2031-04-03T12:00:00Z'],
	['each payment, while that search is behind', '2031-03-31T22:45:00Z'],
	[
		'each payment, if the app may not search',
		'2031-04-03T12:00:00Z',
		{ status: 403, body: '{"name":"NOT_AUTHORIZED"}' },
	],
])
	test(`with no field set, last month's payments come by the workflow's days, with fees from ${name}`, async (shop) => {
		paidAroundMidnight(shop);
		clock.freezeAt(now);
		shop.account.statementLagMs = 3 * 3_600_000;
		shop.account.fault = ({ operation }) => (operation === 'list transactions' ? fault : undefined);
		expect(
			(await report(shop, 'payments', {}, BERLIN))
				.map(({ number, fee, net }) => [number, fee, net])
				.sort(),
		).toEqual([
			['CASH', '0.00', '40.00'],
			['MARCH', '2.90', '97.10'],
		]);
		expect(shop.calls().some(({ operation }) => /capture/.test(operation))).toBe(
			name.startsWith('each'),
		);
	});

onOne('classic', 'a fee that cannot be had is null, with the reason', async (shop) => {
	shop.account.pay(shop.seed(), { viaPayPal: true });
	const period = { from: daysFromNow(-1), to: daysFromNow(1) };
	expect(await report(shop, 'payments', period)).toMatchObject([
		{ fee: null, net: null, feeNote: 'The Classic API gives no fees.' },
	]);
	expect((await report(shop, 'payments', { ...period, output: 'report' }))[0].text).toMatch(
		/fees: not known/,
	);
});

test('if the search by payment date misses a payment, older invoices are read too', async (shop) => {
	const [old, fresh] = [shop.seed({ date: daysFromNow(-90) }), shop.seed()];
	for (const invoice of [old, fresh]) {
		shop.account.pay(invoice, { amount: '10.00' });
		// The search knows only the payment that was entered last.
		shop.account.pay(invoice, { amount: '1.00', date: daysFromNow(-80) });
	}
	expect(
		await report(shop, 'payments', { from: daysFromNow(-1), to: daysFromNow(1) }),
	).toHaveLength(2);
});

onBoth(
	'a statement has all that a customer owes, with links, and nothing private',
	async (shop) => {
		shop.seed({
			number: 'OLD',
			date: daysFromNow(-400),
			due: daysFromNow(-370),
			detail: { memo: 'Slow payer' },
			billing: { business_name: '<b>Example</b>' },
		});
		shop.seed({ number: 'NEW', payer: 'PAYER@example.com', currency: 'EUR', paid: '30.00' });
		shop.seed({ number: 'OTHER', payer: 'other@example.com' });
		const [{ subject, html, text }, ...others] = (
			await report(shop, 'receivables', { output: 'statements' })
		).sort((a, b) => b.daysOverdue - a.daysOverdue);
		expect([subject, others.length]).toEqual([
			expect.stringMatching(/70.00 EUR and 100.00 USD to pay$/),
			1,
		]);
		expect(text).toMatch(
			/OLD: Due date .* Days overdue 370, Total 100.00, Paid 0.00, Amount due 100.00 http/,
		);
		expect(html).not.toMatch(/Slow payer|OTHER|<b>|invoice\/details/);
	},
);

test('a listing that fails is an error, and a mapped day may not be empty', async (shop) => {
	expect(await shop.error('tax', { resource: 'report', from: '={{ $json.start }}' })).toMatch(
		/From/,
	);
	shop.account.fault = () => ({ status: 400, body: '{"name":"INVALID_REQUEST"}' });
	for (const operation of ['payments', 'receivables', 'tax'])
		await shop.error(operation, { resource: 'report' });
});

test("a payment has its deal's key, a copy's has none, and no search is made for that", async (shop) => {
	const original = shop.stored(await shop.bill({ number: 'A' }, { deduplicationKey: 'D-1' }));
	const copy = shop.seed({ number: 'B', detail: { memo: original.content.detail.memo } });
	for (const invoice of [original, copy]) shop.account.pay(invoice);
	shop.account.calls.length = 0;
	const rows = await report(shop, 'payments', { from: daysFromNow(-1), to: daysFromNow(1) });
	expect(rows.map(({ number, deduplicationKey }) => [number, deduplicationKey]).sort()).toEqual([
		['A', 'D-1'],
		['B', null],
	]);
	// The listing, the search by payment date, the two invoices and the transactions.
	expect(shop.calls()).toHaveLength(5);
});
