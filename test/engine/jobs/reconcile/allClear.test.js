// An all-clear must be true: a difference is found, or the summary says what was not compared.
const { contextFor, executeNode, invoiceNode } = require('../../../support/engine');
const { fc, useSimulator } = require('../../../support/jest');
const { daysFromNow } = require('../../../support/seed');
const { transportTo } = require('../../../support/transport');
const { workbookOf } = require('../../../support/workbook');

const { shop, onOne, simulator } = useSimulator();
const test = (name, work) => onOne('rest', name, work);
const FILE = { ledgerSource: 'file' };
const money = (cents) => (cents / 100).toFixed(2);
const dayOf = ({ id }) => `2031-03-${10 + id}`;

/** Each has its header, and gives the rows of one invoice. */
const LAYOUTS = {
	plain: [
		'ID,Invoice No,Date,Total',
		(each) => [[each.id, each.number, dayOf(each), money(each.total)]],
	],
	status: [
		'Number,Currency,Status,Total',
		(each) => [[each.number, each.currency, each.isPaid ? 'Paid' : 'Open', money(each.total)]],
	],
	blankPayment: [
		'Invoice,Total (EUR),Payment Received',
		(each) => [[each.number, money(each.total), each.isPaid ? money(each.total) : '']],
	],
	balance: [
		'Invoice,Currency,Total,Balance',
		(each) => [
			[each.number, each.currency, money(each.total), each.isPaid ? 0 : money(each.total)],
		],
	],
	paidOn: [
		'Invoice #,Invoice Amount,Date Paid',
		(each) => [[each.number, money(each.total), each.isPaid ? '2031-04-01' : '']],
	],
	lines: [
		'InvoiceNumber,Total,Description,LineAmount,Status',
		(each) =>
			[
				['Work', each.total - 100],
				['Travel', 100],
			].map(([name, part]) => [
				each.number,
				money(each.total),
				name,
				money(part),
				each.isPaid ? 'Paid' : 'Awaiting Payment',
			]),
	],
	rowForEachPayment: [
		'Invoice ref.,Total (inc. tax),Payment ref.,Payment',
		(each) =>
			each.isPaid
				? [1, 2].map((part) => [
						each.number,
						money(each.total),
						`PAY-${each.id}${part}`,
						money(each.total / 2),
					])
				: [[each.number, money(each.total), '', '']],
	],
	transactions: [
		'Date,Transaction Type,Num,Amount',
		(each) => [
			[dayOf(each), 'Invoice', each.number, money(each.total)],
			...(each.isPaid ? [['2031-04-01', 'Payment', each.number, money(each.total)]] : []),
		],
	],
	loosePayments: [
		'Date,Transaction Type,Num,Amount',
		(each) => [
			[dayOf(each), 'Invoice', each.number, money(each.total)],
			...(each.isPaid ? [['2031-04-01', 'Payment', '', money(each.total)]] : []),
		],
	],
	netAndTax: [
		'No,Type,Ref,Net,Tax',
		(each) => [
			[each.id, 'SI', each.number, money(each.total - 100), '1.00'],
			...(each.isPaid ? [[each.id + 50, 'SR', each.number, money(each.total), '0.00']] : []),
		],
	],
	datev: [
		'Umsatz,Soll/Haben-Kennzeichen,Konto,Gegenkonto,Belegfeld 1',
		(each) => [
			[money(each.total), 'S', 10001, 8400, each.number],
			...(each.isPaid ? [[money(each.total), 'H', 10001, 1200, each.number]] : []),
		],
	],
	journal: [
		'EcritureNum,CompteNum,PieceRef,Debit,Credit',
		(each) =>
			[[411000, 706000], ...(each.isPaid ? [[512000, 411000]] : [])].flatMap(([debit, credit]) => [
				[each.id, debit, each.number, money(each.total), 0],
				[each.id, credit, each.number, 0, money(each.total)],
			]),
	],
	twoStatuses: [
		'Number,Total Signed,Payment Status,Status',
		(each) => [[each.number, money(each.total), each.isPaid ? 'Paid' : 'Not Paid', 'Posted']],
	],
};

/** Each changes the books' copy of one invoice, and names the finding and what may excuse its absence. */
const PLANTS = {
	none: [(each) => [each]],
	amountMismatch: [(each) => [{ ...each, total: each.total + 200 }]],
	missingInLedger: [() => []],
	missingInPayPal: [(each) => [each, { ...each, id: 9, number: 'R-9999' }]],
	duplicateInLedger: [(each) => [each, { ...each, id: 9 }]],
	paymentMismatch: [(each) => [{ ...each, isPaid: !each.isPaid }], 'payment'],
	currencyMismatch: [(each) => [{ ...each, currency: 'USD' }], 'currency'],
};

it.each(Object.keys(LAYOUTS))(
	'in books laid out as %s, each kind of difference is found or said to be left out',
	async (layout) => {
		const [header, rowsOf] = LAYOUTS[layout];
		const transport = transportTo(await simulator(), 'rest');
		const invoice = fc.record({
			total: fc.integer({ min: 200, max: 90_000 }).map((half) => 2 * half),
			isPaid: fc.boolean(),
		});
		for (const [invoices, place] of fc.sample(
			fc.tuple(fc.array(invoice, { minLength: 4, maxLength: 6 }), fc.nat(3)),
			4,
		))
			for (const [kind, [plant, excuse]] of Object.entries(PLANTS)) {
				const merchant = await shop('rest');
				// Where the header names the currency, it is PayPal's invoice that has the other.
				const isAtPayPal = kind === 'currencyMismatch' && header.includes('EUR');
				const all = invoices.map((each, id) => ({
					...each,
					id,
					number: `R-${1000 + id}`,
					currency: 'EUR',
				}));
				for (const { id, number, total, isPaid } of all)
					merchant.seed({
						number,
						amount: money(total),
						currency: isAtPayPal && id === place ? 'USD' : 'EUR',
						paid: isPaid ? money(total) : undefined,
					});
				const books = all.flatMap((each) => (each.id === place ? plant(each) : [each]));
				const file = [header, ...books.flatMap(rowsOf)].join('\n');
				const { json, error } = await executeNode(
					{ operation: 'reconcile', ...FILE, output: 'summary' },
					merchant.credential,
					transport,
					file,
				);
				const [{ findings, differences, notCompared }] = json ?? [{ error }];
				// Where a row is a payment, a second booking of a paid invoice is a payment too many.
				const isPaidTwice =
					layout === 'rowForEachPayment' && kind === 'duplicateInLedger' && all[place].isPaid;
				const isSeen =
					kind === 'none'
						? differences === 0
						: findings?.[isPaidTwice ? 'paymentMismatch' : kind] > 0 ||
							notCompared?.some(({ what }) => what === excuse);
				expect({ isSeen, kind, file, error }).toEqual({
					isSeen: true,
					kind,
					file,
					error: undefined,
				});
			}
	},
);

test('a paid column of zeros is compared, and so is a credit note on a paid invoice', async (merchant) => {
	const invoice = merchant.seed({ number: 'A-1', paid: '40.00' });
	const findingOf = async (file) =>
		(await merchant.one('reconcile', FILE, { files: [file] })).finding;
	expect(await findingOf('Invoice,Total,Paid\nA-1,100.00,0')).toBe('paymentMismatch');
	merchant.account.pay(invoice);
	const credited = [
		'Invoice,Total,Note\nA-1,100.00,Work\nA-1,-30.00,Credit note',
		'Type,Invoice,Total\nInvoice,A-1,100.00\nCredit Note,A-1,-30.00',
	];
	expect([await findingOf(credited[0]), await findingOf(credited[1])]).toEqual([
		'amountMismatch',
		'amountMismatch',
	]);
	merchant.account.refund(invoice, { amount: '30.00' });
	expect(await findingOf(credited[1])).toBe('matched');
});

test('the report names its period and what it left out, and ages what is older', async (merchant) => {
	merchant.seed({ number: 'NEW' });
	merchant.seed({
		number: 'OLD',
		amount: '5700.00',
		date: daysFromNow(-150),
		due: daysFromNow(-120),
		billing: { business_name: '\u202eExample' },
	});
	const {
		items: [{ json, binary }],
	} = await merchant.run(
		'reconcile',
		{ ...FILE, output: 'report', invoiceDateFrom: daysFromNow(-90) },
		{ files: ['Invoice,Currency,Total\nNEW,USD,100.00'] },
	);
	expect(json.subject).toMatch(/no differences in amounts, 1 overdue; payments were not compared$/);
	expect([json.currencies.USD.outstanding, json.notCompared]).toMatchObject([
		'5800.00',
		[{ what: 'payment' }],
	]);
	expect(json.text).toContain(`dated from ${daysFromNow(-90)}`);
	expect(json.text + json.html).not.toMatch(/\u202e|31–60/);
	expect(Buffer.from(binary.data.data, 'base64').toString()).toContain(json.html);
});

test("the report quotes the cell's own word, and counts merged rows and blank cells", async (merchant) => {
	for (const number of ['A-1', 'A-2']) merchant.seed({ number });
	const { text } = await merchant.one(
		'reconcile',
		{ ...FILE, output: 'report' },
		{
			files: [
				'Invoice,Total,Status,Item\nA-1,100.00,Draft,Work\nA-2,100.00,,Work\nA-2,100.00,,Travel',
			],
		},
	);
	expect(text).toMatch(
		/A-1: 100.00 USD, dated .*, to payer@example.com. The books say "Draft"; PayPal says unpaid/,
	);
	expect(text).toMatch(/2 rows were merged into 1 invoice. The paid cell was blank for 1 invoice/);
});

test('every file of an item is read, whatever its field and its sheet are called', async (merchant) => {
	for (const number of ['A-1', 'A-2']) merchant.seed({ number });
	const fileOf = (number) => ({
		mimeType: 'application/zip',
		data: workbookOf(
			[
				['Invoice', 'Total'],
				[number, '100.00'],
			],
			'Sales > 2031',
		).toString('base64'),
	});
	const context = contextFor({ operation: 'reconcile' }, merchant.credential, [
		{ json: { submittedAt: 'now' }, binary: { Books_0: fileOf('A-1'), Books_1: fileOf('A-2') } },
	]);
	const [output] = await invoiceNode.execute.call(context);
	expect(output.map(({ json }) => json.finding)).toEqual(['matched', 'matched']);
});
