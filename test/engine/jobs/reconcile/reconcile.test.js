const { useSimulator } = require('../../../support/jest');
const {
	COLUMNS,
	findingNames,
	plantedBooks,
	RECONCILE,
	seedBooks,
} = require('../../../support/ledger');
const { daysFromNow } = require('../../../support/seed');

const { onBoth } = useSimulator({ keepsRequests: false });
const timezone = 'America/Los_Angeles';
const BASIC = { numberField: 'No', amountField: 'Total', invoiceDateFrom: daysFromNow(-200) };
const reconcile = (merchant, items, parameters) =>
	merchant.all('reconcile', { ...BASIC, ...parameters }, { items, timezone });
const row = (No, Total = 100, more) => ({ No, Total, ...more });

onBoth(
	'finds exactly the planted differences in 10,000 rows, at a call for each 100',
	async (merchant) => {
		seedBooks(merchant.account, 10_000);
		const { revision } = merchant.account;
		const { rows, planted } = plantedBooks(10_000);
		expect(findingNames(await reconcile(merchant, rows, RECONCILE))).toEqual(planted.sort());
		expect(merchant.calls().length).toBeLessThanOrEqual(103);
		expect(merchant.account.revision).toBe(revision);
	},
);

onBoth("gives both sides' values, the difference and the row", async (merchant) => {
	const { id } = merchant.seed({ number: 'A', date: daysFromNow(-9), due: daysFromNow(-4) });
	merchant.seed({ number: 'B', amount: '7.00' });
	const { items } = await merchant.run(
		'reconcile',
		{ ...BASIC, ...COLUMNS },
		{ items: [{ No: '' }, row('a ', '99,50', { Currency: 'usd', Paid: 'Yes' })], timezone },
	);
	expect(items).toMatchObject([
		{
			pairedItem: { item: 1 },
			json: {
				finding: 'amountMismatch',
				invoiceId: id,
				ledgerAmount: '99.50',
				payPalAmount: '100.00',
				difference: '-0.50',
				overdue: true,
				daysOverdue: 4,
			},
		},
		{ json: { finding: 'paymentMismatch', ledgerPaidState: 'paid', payPalStatus: 'sent' } },
		{
			json: {
				finding: 'missingInLedger',
				number: 'B',
				ledgerAmount: null,
				difference: '-7.00',
				overdue: false,
			},
		},
	]);
});

onBoth('matches 151 to 0151 and says so, but not when two invoices fit', async (merchant) => {
	for (const number of ['0151', '07', '007', '8', '08']) merchant.seed({ number });
	const findings = await reconcile(merchant, [row(151), row(7), row(8), row('0151')]);
	expect(findings.slice(0, 4)).toMatchObject([
		{ finding: 'matched', number: '0151', note: expect.stringMatching(/151 was matched to 0151/) },
		{ finding: 'missingInPayPal', note: expect.stringMatching(/any of 007, 07/) },
		{ finding: 'matched', number: '8', note: null },
		{ finding: 'duplicateInLedger' },
	]);
});

describe.each([1, 5])('with %i rows whose invoices lie outside the range', (count) => {
	onBoth('looks them up before calling one missing', async (merchant) => {
		const numbers = Array.from({ length: count }, (_, index) => index + 1);
		for (const number of [...numbers, 9])
			merchant.seed({ number: `000${number}`, date: daysFromNow(-400) });
		const findings = await reconcile(
			merchant,
			[...numbers, 'nowhere'].map((number) => row(number)),
		);
		expect(findings.map(({ finding }) => finding)).toEqual([
			...Array(count).fill('matched'),
			'missingInPayPal',
		]);
	});
});

onBoth('compares paid amounts, reading singly only what the listing lacks', async (merchant) => {
	merchant.seed({ number: 'A', paid: '30.00' });
	merchant.seed({ number: 'B', paid: '100.00' });
	merchant.seed({ number: 'C' });
	merchant.seed({ number: 'D', paid: '100.00' });
	const rows = [
		row('A', 100, { Got: 20 }),
		row('B', 100, { Got: 100 }),
		row('C', 100, { Got: 0 }),
		row('D', 100, { Got: '' }),
	];
	expect(
		await reconcile(merchant, rows, {
			paidAmountField: 'Got',
			output: 'differences',
			options: { emptyMeansUnpaid: false },
		}),
	).toMatchObject([{ finding: 'paymentMismatch', number: 'A', difference: '-10.00' }]);
	expect(merchant.calls()).toHaveLength(merchant.api === 'classic' ? 2 : 1);
	expect(
		findingNames(
			await reconcile(merchant, rows, {
				paidAmountField: 'Got',
				output: 'differences',
				options: { emptyMeansUnpaid: true },
			}),
		),
	).toEqual(['paymentMismatch A', 'paymentMismatch D']);
});

onBoth(
	"settles an amount by its invoice's currency, and notices a foreign symbol",
	async (merchant) => {
		merchant.seed({ number: 'A', currency: 'JPY', amount: '1234' });
		merchant.seed({ number: 'B' });
		merchant.seed({ number: 'C', currency: 'CAD' });
		expect(
			findingNames(
				await reconcile(merchant, [row('A', '1,234'), row('B', '€100'), row('C', '$100')]),
			),
		).toEqual(['currencyMismatch B', 'matched A', 'matched C']);
		expect(await merchant.error('reconcile', BASIC, { items: [row('B', '1,234')] })).toMatch(
			/Item 0, field "Total".*1234 or 1.234/,
		);
	},
);

onBoth(
	'expects no draft or canceled invoice in the books, and flags one that is there',
	async (merchant) => {
		merchant.seed({ number: 'A', draft: true });
		merchant.seed({ number: 'B', canceled: true });
		expect(findingNames(await reconcile(merchant, [row('B')]))).toEqual(['paymentMismatch B']);
		expect(
			findingNames(
				await reconcile(merchant, [row('B', 100, { Paid: 'void' })], {
					paidStateField: 'Paid',
					options: { includeUnbilled: true },
				}),
			),
		).toEqual(['matched B', 'missingInLedger A']);
	},
);

onBoth('summarizes each currency by itself, with ageing', async (merchant) => {
	[0, 1, 30, 31, 60, 61, 90, 91].forEach((days, index) =>
		merchant.seed({ amount: `${2 ** index}.00`, date: daysFromNow(-100), due: daysFromNow(-days) }),
	);
	merchant.seed({ number: 'Y', currency: 'JPY', amount: '1000', paid: '400' });
	merchant.seed({ currency: 'JPY', amount: '500', paid: '500', refunded: '200' });
	merchant.seed({ canceled: true });
	const none = { days1To30: '0', days31To60: '0', days61To90: '0', over90Days: '0' };
	expect(await reconcile(merchant, [row('Y', 1000)], { output: 'summary' })).toEqual([
		{
			differences: 9,
			notCompared: ['payment', 'currency'].map((what) => ({
				what,
				why: expect.stringContaining('name it as'),
			})),
			columns: { number: 'No', amount: 'Total' },
			openItemsOnly: false,
			sheet: null,
			skippedByReason: {},
			skippedRows: 0,
			warnings: [],
			findings: {
				matched: 1,
				missingInLedger: 9,
				missingInPayPal: 0,
				amountMismatch: 0,
				currencyMismatch: 0,
				paymentMismatch: 0,
				duplicateInLedger: 0,
			},
			currencies: {
				JPY: {
					invoices: 2,
					billed: '1500',
					paid: '900',
					refunded: '200',
					outstanding: '600',
					ageing: { current: '600', ...none },
				},
				USD: {
					invoices: 8,
					billed: '255.00',
					paid: '0.00',
					refunded: '0.00',
					outstanding: '255.00',
					ageing: {
						current: '1.00',
						days1To30: '6.00',
						days31To60: '24.00',
						days61To90: '96.00',
						over90Days: '128.00',
					},
				},
			},
		},
	]);
});

describe.each(['added', 'deleted'])('when an invoice is %s between pages', (change) => {
	onBoth('every other counts exactly once', async (merchant) => {
		const numbers = Array.from({ length: 150 }, () => merchant.seed().number);
		const draft = merchant.seed({ draft: true });
		merchant.account.fault = () => {
			if (merchant.calls().length !== 2) return;
			if (change === 'added') merchant.seed({ draft: true });
			else merchant.account.delete(draft);
		};
		expect(findingNames(await reconcile(merchant, [{}]))).toEqual(
			numbers.map((number) => `missingInLedger ${number}`),
		);
	});
});

onBoth('fails as a whole when a page fails', async (merchant) => {
	for (let count = 0; count < 150; count++) merchant.seed();
	merchant.account.fault = () => (merchant.calls().length > 1 ? 'http500Before' : undefined);
	const { json } = await merchant.run('reconcile', BASIC, {
		items: [row('0001'), row('0002')],
		settings: { onError: 'continueRegularOutput' },
	});
	expect(json).toEqual([{ error: expect.stringMatching(/HTTP 500/) }]);
});

onBoth('names every unreadable row, or the missing column, before any call', async (merchant) => {
	merchant.typeVersion = 1.1;
	expect(
		await merchant.error('reconcile', BASIC, { items: [row('A', '#N/A'), row('B'), row('C', '')] }),
	).toMatch(/Item 0, field "Total".*not a number.*Item 2, field "Total".*empty/);
	expect(await merchant.error('reconcile', BASIC, { items: [{ Number: 1, Total: 1 }] })).toMatch(
		/no field "No"; they have "Number", "Total"/,
	);
	expect(
		await merchant.error('reconcile', BASIC, { items: [{ 'N\0o\0': '1', Total: 1 }] }),
	).toMatch(/the file is UTF-16/);
	expect(merchant.account.calls).toEqual([]);
});
