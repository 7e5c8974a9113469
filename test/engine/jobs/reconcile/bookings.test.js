// An invoice that the books have twice is never passed, and what this node did to an invoice is no difference.
const { atPayPal, cases } = require('../../../cases/second-bookings.json');
const { clock, fc, useSimulator } = require('../../../support/jest');
const { locator } = require('../../../support/shop');
const { zipOf, partsOfWorkbook } = require('../../../support/workbook');

const { shop: openShop } = useSimulator();
const open = () => openShop('rest');
const reconcile = (shop, file, parameters, typeVersion = 1.4) =>
	shop.all(
		'reconcile',
		{ ledgerSource: 'file', ...parameters },
		{ files: [file], settings: { typeVersion } },
	);
const named = (findings) => findings.map(({ finding, number }) => `${finding} ${number}`).sort();
const ALL_MATCHED = ['matched 1001', 'matched 1002', 'matched 1003'];

async function stocked() {
	const shop = await open();
	for (const { number, total, currencyCode: currency, status } of atPayPal)
		shop.seed({ number, amount: total, currency, paid: status === 'paid' ? total : undefined });
	return shop;
}

it.each(cases)('$why', async ({ text, findings }) =>
	expect(named(await reconcile(await stocked(), text, {}, 1.3))).toEqual(findings.toSorted()),
);

it('a second booking that differs in any cells but the number and the total gives no all-clear', async () => {
	const shop = await stocked();
	const COLUMNS = {
		Date: [() => '2031-03-04', '2031-03-09'],
		Customer: [() => 'Bolt', 'Bolt Ltd'],
		Description: [() => 'Design', 'Design, again', 'Design, final payment', 'Payment due in May'],
		Status: [({ status }) => status, 'Overdue'],
		Paid: [({ status, total }) => (status === 'paid' ? total : '0.00'), '10.00'],
		Currency: [() => 'EUR', 'USD'],
		Item: [() => 'Design', 'Print'],
		Quantity: [() => '1', '2'],
		'Line Amount': [({ total }) => total, '200.00', '5.00'],
	};
	const names = Object.keys(COLUMNS);
	const books = fc.record({
		columns: fc.subarray(names),
		changed: fc.subarray(names, { maxLength: 3 }),
		pick: fc.nat(11),
		twice: fc.constantFrom(...atPayPal),
		total: fc.constantFrom('Total', 'Amount'),
	});
	await fc.assert(
		fc.asyncProperty(books, async ({ columns, changed, pick, twice, total }) => {
			const changedCell = ([, ...others]) => ['', ...others][pick % (others.length + 1)];
			const rowOf = (invoice, others = []) => [
				invoice.number,
				invoice.total,
				...columns.map((name) =>
					others.includes(name) ? changedCell(COLUMNS[name]) : COLUMNS[name][0](invoice),
				),
			];
			const rows = [
				['Invoice No', total, ...columns],
				...atPayPal.map((each) => rowOf(each)),
				rowOf(twice, changed),
			];
			const [{ subject, text }] = await reconcile(
				shop,
				rows.map((row) => row.join(';')).join('\n'),
				{ output: 'report' },
			);
			expect(subject).not.toContain('no differences');
			expect(text).toContain(twice.number);
		}),
		{ numRuns: 150 },
	);
});

it.each([
	['Description', 'Design', 'Design, final payment'],
	['Description', 'Design', 'Payment terms: 14 days'],
	['Text', 'Entwurf', 'Zahlungsziel 14 Tage'],
	['Line Amount', '250.00', '5.00'],
])('a second booking is named where its %s is not "%s" but "%s"', async (column, first, second) => {
	const rows = [
		`Invoice No;Total;${column}`,
		`1001;250.00;${first}`,
		`1001;250.00;${second}`,
		'1002;119.00;',
		'1003;59.50;',
	];
	const [{ subject, text }] = await reconcile(await stocked(), rows.join('\n'), {
		output: 'report',
	});
	expect(subject).not.toContain('no differences');
	expect(text).toMatch(/More than once in the books[^]*1001|may be booked twice: "1001"/);
});

it.each([
	[
		'a ledger whose payments have no minus',
		'Date,Invoice No,Text,Amount\n2031-03-04,1001,Design,250.00\n2031-03-09,1001,Payment received,250.00\n2031-03-05,1002,Audit,119.00\n2031-03-06,1003,Print,59.50\n2031-03-09,1003,Payment received,59.50',
	],
	[
		'a ledger whose payments have their own numbers',
		'Date,Number,Details,Amount\n2031-03-04,1001,Invoice,250.00\n2031-03-09,77,Payment,250.00\n2031-03-05,1002,Invoice,119.00\n2031-03-06,1003,Invoice,59.50',
	],
	[
		'statuses that are numbered',
		'invoice_number,total,invoice_status_code\n1001,250.00,4\n1002,119.00,1\n1003,59.50,4',
	],
	[
		'rows with more usual words than their header',
		'Invoice No,Total,,,\n1001,250.00,Invoice,Paid,Credit\n1002,119.00,Invoice,Balance,Credit\n1003,59.50,Invoice,Paid,Debit',
	],
])('%s gives no false difference', async (_, text) =>
	expect(named(await reconcile(await stocked(), text))).toEqual(ALL_MATCHED),
);

it('a status column that is named as a code is compared', async () =>
	expect(
		named(
			await reconcile(
				await stocked(),
				'invoice_number,total,invoice_status_code\n1001,250.00,PAID\n1002,119.00,PAID\n1003,59.50,PAID',
			),
		),
	).toContain('paymentMismatch 1002'));

it('a workbook whose XML is UTF-16 is read', async () => {
	const parts = partsOfWorkbook([
		['Invoice No', 'Total'],
		...atPayPal.map(({ number, total }) => [number, total]),
	]);
	const file = zipOf(
		Object.fromEntries(
			Object.entries(parts).map(([name, xml]) => [name, Buffer.from(`\ufeff${xml}`, 'utf16le')]),
		),
	);
	expect(named(await reconcile(await stocked(), file))).toEqual(ALL_MATCHED);
});

describe('correct books', () => {
	const bill = (shop, key, more) =>
		shop.one('createAndSend', {
			inputMode: 'json',
			invoiceJson: JSON.stringify({
				payerEmail: 'payer@example.com',
				currencyCode: 'EUR',
				items: [{ name: 'Design', quantity: 1, unitPrice: '1000.00' }],
			}),
			deduplicationKey: key,
			...more,
		});
	const on = (key) => ({ invoiceId: locator('key', key) });
	const books = (...rows) => ['Invoice No,Total,Paid', ...rows].join('\n');
	const kinds = async (...args) => (await reconcile(...args)).map(({ finding }) => finding);

	it("may have credit notes and debit notes under this node's numbers", async () => {
		const shop = await open();
		shop.seed({ number: '1001', amount: '95.00' });
		expect(
			await kinds(
				shop,
				books('1001,100.00,0', '1001-C1,-20.00,', '1001-C2,5.00,', '1001-D1,20.00,'),
			),
		).toEqual(['matched']);
		expect(await kinds(shop, books('1001,100.00,0', '1001-C1,-20.00,'))).toEqual([
			'amountMismatch',
		]);
	});

	it('may have an invoice and its credit note for a canceled bill', async () => {
		const shop = await open();
		const { number } = await bill(shop, 'deal-1');
		const file = books(`${number},1000.00,0`, `${number}-C1,-1000.00,`);
		expect(await kinds(shop, file)).toContain('amountMismatch');
		await shop.one('cancel', on('deal-1'));
		expect(await kinds(shop, file)).toEqual(['matched']);
	});

	it('may have a deposit and its final invoice as one deal, or as two invoices', async () => {
		const shop = await open();
		const deposit = await bill(shop, 'deal-1', { options: { depositPercent: 30 } });
		await shop.one('markAsPaid', { invoiceId: locator('id', deposit.invoiceId) });
		const { number } = await bill(shop, 'deal-1', { options: { deductDeposit: true } });
		expect(await kinds(shop, books(`${number},1000.00,300.00`))).toEqual(['matched']);
		expect(await kinds(shop, books(`${number},1000.00,1000.00`))).toEqual(['paymentMismatch']);
		expect(
			await kinds(shop, books(`${number},700.00,0`, `${deposit.number},300.00,300.00`)),
		).toEqual(['matched', 'matched']);
		expect(
			await kinds(shop, books(`${number},1000.00,0`, `${deposit.number},300.00,300.00`)),
		).toEqual(['amountMismatch', 'matched']);
	});

	it('may name a deal by its bare ID', async () => {
		const shop = await open();
		await bill(shop, 'hubSpot:101');
		expect(await kinds(shop, 'Deal ID,Total\n101,1000.00', { matchBy: 'key' })).toEqual([
			'matched',
		]);
	});

	it("may have an invoice as it stood on the range's last day", async () => {
		clock.freezeAt('2031-03-10T18:00:00Z');
		const shop = await open();
		const { number } = await bill(shop, 'deal-1');
		await shop.one('markAsPaid', { ...on('deal-1'), additionalFields: { amount: '100.00' } });
		clock.freezeAt('2031-04-05T18:00:00Z');
		await shop.one('adjust', {
			...on('deal-1'),
			adjustment: 'credit',
			amount: '50.00',
			deduplicationKey: 'a',
		});
		await shop.one('markAsPaid', on('deal-1'));
		const MARCH = { invoiceDateFrom: '2031-03-01', invoiceDateTo: '2031-03-31' };
		expect(await reconcile(shop, books(`${number},1000.00,100.00`), MARCH)).toMatchObject([
			{ finding: 'matched', note: expect.stringContaining('as it stood on 2031-03-31') },
		]);
		expect(await kinds(shop, books(`${number},950.00,950.00`), MARCH)).toEqual(['matched']);
		expect(await kinds(shop, books(`${number},1000.00,0`), MARCH)).toContain('paymentMismatch');
		expect(await kinds(shop, books(`${number},1000.00,100.00`), MARCH, 1.3)).not.toContain(
			'matched',
		);
	});
});
