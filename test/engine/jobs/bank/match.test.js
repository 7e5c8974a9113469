const { FORMATS } = require('../../../support/bankFiles');
const { useSimulator } = require('../../../support/jest');
const { daysFromNow } = require('../../../support/seed');
const { on } = require('../../../support/shop');

const { onBoth, onOne } = useSimulator();
const test = (name, work) => onOne('rest', name, work);
const DAY = daysFromNow(-2);
const seed = (shop, number, more) =>
	shop.seed({ number, currency: 'EUR', date: daysFromNow(-20), ...more });
const fileOf = (transfers, format = 'camt') =>
	FORMATS[format](transfers.map(([text, amount, more]) => ({ day: DAY, text, amount, ...more })));
const match = (shop, transfers, options, format) =>
	shop.all('matchBankPayments', { options }, { files: [fileOf(transfers, format)] });
const results = (matches) => matches.map(({ result }) => result);
const paidOn = (...invoices) =>
	invoices.map(({ payments }) => payments.map(({ units }) => Number(units) / 100));

onBoth(
	"a transfer is recorded once with the bank's date, in whichever format it comes again",
	async (shop) => {
		const invoices = ['RE-001', 'RE-0011', 'RE-002', 'RE-003'].map((number) => seed(shop, number));
		const transfers = [
			['Rechnungre 0011', '100.00'],
			['RE-002 und RE-0\n03', '200.00'],
		];
		expect(await match(shop, transfers, { dryRun: true })).toMatchObject([
			{ result: 'paymentRecorded', dryRun: true },
			{},
		]);
		expect(results(await match(shop, transfers))).toEqual(['paymentRecorded', 'paymentRecorded']);
		for (const format of Object.keys(FORMATS))
			expect(results(await match(shop, transfers, {}, format))).toEqual([
				'alreadyRecorded',
				'alreadyRecorded',
			]);
		expect([paidOn(...invoices), invoices[1].payments[0].date]).toEqual([
			[[], [100], [100], [100]],
			DAY,
		]);
	},
);

test('two identical transfers are two, also in overlapping files and in a race', async (shop) => {
	const invoice = seed(shop, 'RE-001');
	const part = ['RE-001', '20.00'];
	const files = [fileOf([part]), fileOf([part, part], 'mt940')];
	await Promise.all([1, 2].map(() => shop.all('matchBankPayments', {}, { files })));
	expect(paidOn(invoice)).toEqual([[20, 20]]);
});

test('a payment entered by hand is not recorded again', async (shop) => {
	const invoices = [DAY, daysFromNow(0)].map((date, index) => {
		const invoice = seed(shop, `RE-00${index}`);
		shop.account.pay(invoice, { amount: '20.00', date, method: 'BANK_TRANSFER' });
		return invoice;
	});
	expect(
		results(
			await match(shop, [
				['RE-000', '20.00'],
				['RE-001', '20.00'],
			]),
		),
	).toEqual(['alreadyRecorded', 'suggested']);
	expect(paidOn(...invoices)).toEqual([[20], [20]]);
});

test('what is not certain is listed with its reason, and a suggestion is what Mark as Paid needs', async (shop) => {
	const invoices = [
		seed(shop, 'RE-001'),
		seed(shop, 'RE-002', { currency: 'USD' }),
		seed(shop, 'RE-003', { amount: '77.00', billing: { business_name: 'Müller GmbH' } }),
		seed(shop, '2031'),
	];
	seed(shop, 'RE-004', { paid: '100.00', billing: { business_name: 'Fir Estates' } });
	const transfers = [
		['RE-001', '120.00'],
		['RE-002', '100.00'],
		['Danke', '77.00', { name: 'MUELLER' }],
		['Miete 2031', '100.00'],
		['RE-004', '100.00'],
		['RE-001', '100.00', { isPending: true }],
		['RE-001', '100.00', { name: 'PayPal Europe' }],
		['Rent', '-5.00'],
	];
	const matches = await match(shop, transfers);
	expect(matches.map(({ result, reason }) => `${result}: ${reason}`)).toEqual(
		[
			/^suggested.*more than the 100.00/,
			/^suggested.*in USD/,
			/^suggested.*name and the amount/,
			/^suggested.*by chance/,
			/^unmatched.*already paid/,
			/^skipped.*not booked/,
			/^skipped.*payout/,
		].map((words) => expect.stringMatching(words)),
	);
	expect(paidOn(...invoices).flat()).toEqual([]);
	const [{ amount, date, deduplicationKey, invoiceId }] = matches[2].allocations;
	await shop.one('markAsPaid', {
		...on({ invoiceId }),
		deduplicationKey,
		additionalFields: { amount, date },
	});
	expect([paidOn(invoices[2]), (await match(shop, transfers))[2].result]).toEqual([
		[[77]],
		'alreadyRecorded',
	]);
});

test('a reversal is reported, and money that came and went is not recorded', async (shop) => {
	const invoices = [seed(shop, 'RE-001'), seed(shop, 'RE-002')];
	await match(shop, [['RE-001', '100.00']]);
	expect(
		results(
			await match(shop, [
				['Return RE-001', '-100.00'],
				['RE-002', '100.00'],
				['Return RE-002', '-100.00'],
			]),
		),
	).toEqual(['reversed', 'suggested']);
	expect(paidOn(...invoices)).toEqual([[100], []]);
});

test('a small shortfall is written off only if asked', async (shop) => {
	const invoice = seed(shop, 'RE-001');
	await match(shop, [['RE-001', '92.00']]);
	expect(invoice.totals.total).toBe(10_000n);
	expect((await match(shop, [['RE-001', '92.00']], { writeOffUpTo: 10 }))[0].warnings).toEqual([
		expect.stringMatching(/8.00 .* written off/),
	]);
	expect([invoice.totals.total, paidOn(invoice)]).toEqual([9200n, [[92]]]);
});

onOne('classic', 'Classic records no part', async (shop) => {
	seed(shop, 'RE-001');
	expect((await match(shop, [['RE-001', '92.00']]))[0].reason).toMatch(/only whole payments/);
});

test('a damaged file stops the run before any call', async (shop) => {
	seed(shop, 'RE-001');
	const file = fileOf([['RE-001', '100.00']]);
	expect(await shop.error('matchBankPayments', {}, { files: [file, file.slice(0, -30)] })).toMatch(
		/cut short/,
	);
	expect(shop.calls()).toEqual([]);
});
