// Each rule of matching, on the smallest account that shows it.
const { FORMATS } = require('../../../support/bankFiles');
const { clock, useSimulator } = require('../../../support/jest');
const { on } = require('../../../support/shop');
const { confirm } = require('../../../support/transfers');

const { shop: openShop } = useSimulator();
const [ALDER, BIRCH] = ['Alder Tools GmbH', 'Birch Media Services Ltd'];
let shop;
let invoices;

const add = (number, amount, firm, more) =>
	(invoices[number] = shop.seed({
		number,
		amount,
		currency: 'EUR',
		date: '2031-02-03',
		billing: { business_name: firm },
		...more,
	}));
const byHand = (number, amount, day) =>
	shop.account.pay(invoices[number], { amount, date: `2031-${day}`, method: 'BANK_TRANSFER' });
const entry = (text, amount, name = ALDER, day = '03-10', more = {}) => ({
	text,
	amount,
	name,
	day: `2031-${day}`,
	...more,
});
const upload = (entries, options, settings) =>
	shop.all('matchBankPayments', { options }, { files: [FORMATS.camt(entries)], settings });
/** Each result with its allocations and its reason, as one line. */
const said = async (...args) =>
	(await upload(...args)).map(
		({ result, allocations, reason }) =>
			`${result} [${allocations.map(({ number, amount }) => `${number} ${amount}`).join(', ')}] ${reason}`,
	);
const expectSaid = async (entries, ...patterns) =>
	expect(await said(entries)).toEqual(patterns.map((each) => expect.stringMatching(each)));
const paidOn = (number) => invoices[number].payments.map(({ units }) => Number(units) / 100);
const RETURN = { isReturn: true };

beforeEach(async () => {
	clock.freezeAt('2031-04-20T18:00:00Z');
	[shop, invoices] = [await openShop('rest'), {}];
	add('RE-1001', '100.00', ALDER);
	add('RE-1002', '250.00', ALDER);
	add('RE-2005', '300.00', BIRCH, {
		billing: { business_name: BIRCH, name: { given_name: 'Jörg', surname: 'Weiß' } },
	});
});

it.each([
	['RE-1001', '100.00', 'WEISS, JOERG', /^suggested \[RE-1001 100.00\].*another of your customers/],
	['RE-1001', '100.00', 'BIRCH MEDIA SERV', /^suggested.*another of your customers/],
	['RE-1001', '100.00', 'BIRCHMEDIASERVICES', /^suggested.*another of your customers/],
	['Birch Media Services RE-1001', '100.00', '', /^suggested.*another of your customers/],
	['Alder Tools RE-1001', '100.00', BIRCH, /^suggested.*another of your customers/],
	['RE-1001', '100.00', 'Birch', /^paymentRecorded \[RE-1001 100.00\].*exactly what is due/],
	['RE-2005', '30.00', 'Joerg Weiss', /^paymentRecorded \[RE-2005 30.00\].*a part/],
	['RE-1001 for Alder Tools', '30.00', 'Wise', /^paymentRecorded/],
	['RE-1001', '30.00', '', /^paymentRecorded/],
	['RE-1001', '30.00', 'Cedar', /^suggested \[RE-1001 30.00\].*not the customer's/],
	['RE-1002', '100.00', ALDER, /^suggested \[RE-1002 100.00\].*nearly that number/],
	['RE-1001-7', '30.00', ALDER, /^suggested.*by chance/],
	['RE-1001 RE-1002', '350.00', ALDER, /^paymentRecorded \[RE-1001 100.00, RE-1002 250.00\]/],
	[
		'RE-1001 RE-1002',
		'130.00',
		ALDER,
		/^suggested \[RE-1001 100.00, RE-1002 30.00\].*less than the 350.00/,
	],
	['RE-1001 RE-1002', '60.00', ALDER, /^suggested \[RE-1001 60.00\]/],
	['RE-1001 RE-2005', '100.00', ALDER, /^paymentRecorded \[RE-1001 100.00\]/],
	['RE-1001', '100.01', ALDER, /^suggested \[RE-1001 100.00\].*more than the 100.00/],
	['Thanks', '250.00', ALDER, /^suggested \[RE-1002 250.00\]/],
	['Thanks', '350.00', ALDER, /^suggested \[RE-1001 100.00, RE-1002 250.00\]/],
	['Thanks', '351.00', ALDER, /^unmatched \[\] It names no invoice/],
	['PayPal (Europe) RE-1001', '100.00', '', /^skipped.*payout/],
	['PayPal RE-1001', '100.00', '', /^suggested.*may be a payout/],
	['PayPal invoice RE-1001', '100.00', '', /^paymentRecorded/],
	['RE-1001 not by PayPal transfer', '100.00', ALDER, /^paymentRecorded/],
])('%j for %s from %j', (text, amount, name, pattern) =>
	expectSaid([entry(text, amount, name)], pattern),
);

it('a settled customer is another customer too, and the longer of two names counts', async () => {
	add('RE-0900', '80.00', 'Fir Estates', { paid: '80.00' });
	add('RE-0901', '70.00', 'Alder');
	await expectSaid(
		[
			entry('RE-1001', '100.00', 'FIR ESTATES'),
			entry('RE-0901', '70.00'),
			entry('RE-0900', '81.00', 'Fir Estates'),
		],
		/^suggested.*another/,
		/^suggested.*another/,
		/^unmatched.*already paid/,
	);
});

it("up to 1.3, a stranger's part payment is recorded", async () =>
	expect(await said([entry('RE-1001', '30.00', 'Cedar')], {}, { typeVersion: 1.3 })).toEqual([
		expect.stringMatching(/^paymentRecorded/),
	]));

it('money may come the day before its invoice, and no earlier', () =>
	expectSaid(
		[entry('RE-1001', '100.00', ALDER, '02-01'), entry('RE-1002', '250.00', ALDER, '02-02')],
		/^suggested.*came before/,
		/^paymentRecorded/,
	));

it.each([
	['Wartung vom 01.12.', '0112', /^suggested.*does not name it/],
	['Rechnung 01.12.2030', '01', /^suggested.*does not name it/],
	['Wartung 11/2030', '2030', /^suggested.*does not name it/],
	['Wartung Q4 2030', '2030', /^suggested.*does not name it/],
	['Rechnung 11/2030', '11/2030', /^paymentRecorded/],
	['Rechnung 2030 vom 3. Mai', '2030', /^paymentRecorded/],
	['Rechnung0042', '0042', /^paymentRecorded/],
	['Konto 100042', '0042', /^suggested.*does not name it/],
])('in %j, the number %s', (text, number, pattern) => {
	add(number, '55.00', ALDER);
	return expectSaid([entry(text, '55.00')], pattern);
});

it.each([
	['Kunde 0042', '0042', '55.00', /^suggested.*by chance/],
	['Invoice 0042', '0042', '55.00', /^paymentRecorded/],
	['Invoice 0042', '0042', '20.00', /^suggested.*by chance/],
	['0042', '0042', '55.00', /^paymentRecorded/],
	['Ref 2031042', '2031042', '20.00', /^paymentRecorded/],
	['Ref 203104', '203104', '20.00', /^unmatched/],
	['Ref A42', 'A42', '20.00', /^unmatched/],
	['Ref AB42', 'AB42', '20.00', /^paymentRecorded/],
	['Ref XAB42', 'AB42', '20.00', /^suggested/],
	['Ref 7-2031042', '2031042', '20.00', /^suggested/],
	['Ref 20 31042', '2031042', '20.00', /^suggested/],
])("without a payer's name, %j for invoice %s and %s", (text, number, amount, pattern) => {
	add(number, '55.00', ALDER);
	return expectSaid([entry(text, amount, '')], pattern);
});

it('the longer of two numbers counts, and a sum confirms a number that is not introduced', async () => {
	for (const number of ['1001', '0012', '0013']) add(number, '100.00', BIRCH);
	await expectSaid(
		[entry('RE-1001', '100.00', ''), entry('Invoices 0012, 0013', '200.00', '')],
		/^paymentRecorded \[RE-1001 100.00\]/,
		/^paymentRecorded \[0012 100.00, 0013 100.00\]/,
	);
});

it.each([
	['RE-1002', '100.00', '02-24', /^suggested.*may be this one/],
	['RE-1002', '100.00', '02-23', /^paymentRecorded/],
	['RE-1002', '100.00', '03-24', /^suggested.*may be this one/],
	['RE-1002', '100.00', '03-25', /^paymentRecorded/],
	['RE-1002', '110.00', '03-09', /^paymentRecorded/],
	['RE-2005', '100.00', '03-10', /^paymentRecorded/],
])('beside a payment on %s of %s, entered by hand for %s', (number, amount, day, pattern) => {
	byHand(number, amount, day);
	return expectSaid([entry('RE-1001', '100.00')], pattern);
});

it.each([
	['50.00', '03-08', /^suggested.*payment of 50.00/],
	['50.01', '03-08', /^paymentRecorded/],
	['39.00', '03-08', /^paymentRecorded/],
	['40.00', '04-15', /^suggested/],
	['40.00', '03-10', /^alreadyRecorded/],
])('a part of 40.00 on an invoice that has %s by hand for %s', (amount, day, pattern) => {
	byHand('RE-1002', amount, day);
	return expectSaid([entry('RE-1002', '40.00')], pattern);
});

it('equal payments under their own numbers are each recorded, in one upload or on days that follow', async () => {
	for (const number of ['RE-3010', 'RE-3020', 'RE-3030']) add(number, '100.00', ALDER);
	await upload([entry('RE-1001', '100.00')]);
	await expectSaid([entry('RE-3010', '100.00')], /^suggested.*RE-1001 has a payment/);
	await expectSaid(
		[entry('RE-3010', '100.00'), entry('RE-1001', '100.00')],
		/^paymentRecorded/,
		/^alreadyRecorded/,
	);
	await expectSaid([entry('RE-3020', '100.00', ALDER, '03-11')], /^paymentRecorded/);
	await expectSaid([entry('Thanks', '100.00', ALDER, '03-12')], /^unmatched \[\].*may be this one/);
});

it('an instalment five days after an equal one may be the same, and six days after it is not', async () => {
	await upload([entry('RE-1002', '20.00')]);
	await expectSaid([entry('RE-1002', '20.00', ALDER, '03-15')], /^suggested/);
	await expectSaid([entry('RE-1002', '20.00', ALDER, '03-16')], /^paymentRecorded/);
});

it("a mistyped number takes nobody else's payment, and a suggestion confirmed elsewhere is known", async () => {
	const entries = [entry('RE-1001', '100.00', BIRCH), entry('RE-1001', '100.00')];
	const [{ allocations }] = await upload(entries);
	await expectSaid(entries, /^unmatched.*already paid/, /^alreadyRecorded \[RE-1001/);
	await confirm(shop, [
		{
			result: 'suggested',
			allocations: [{ ...allocations[0], invoiceId: invoices['RE-2005'].id }],
		},
	]);
	await expectSaid(entries, /^alreadyRecorded \[RE-2005/, /^alreadyRecorded \[RE-1001/);
});

it('two equal transfers without a number are suggested for two invoices, and confirmed once each', async () => {
	for (const number of ['RE-3010', 'RE-3020']) add(number, '100.00', ALDER);
	const entries = [entry('Thanks', '100.00'), entry('Thanks', '100.00')];
	await confirm(shop, await upload(entries));
	await expectSaid(entries, /^alreadyRecorded/, /^alreadyRecorded/);
	expect(['RE-1001', 'RE-3010', 'RE-3020'].flatMap(paidOn)).toEqual([100, 100]);
});

it('an overpayment that was confirmed names its invoice and the rest', async () => {
	await confirm(shop, await upload([entry('RE-1001', '120.00')]));
	await expectSaid(
		[entry('RE-1001', '120.00')],
		/^unmatched.*RE-1001 has this payment, but for 20.00/,
	);
});

it.each([
	['850.00', /^suggested \[US-7000 1000.00\]/],
	['849.99', /^suggested \[\].*Work out/],
	['1200.00', /^suggested \[US-7000 1000.00\]/],
	['1200.01', /^suggested \[\]/],
])('%s euros for 1,000 dollars', async (amount, pattern) => {
	add('US-7000', '1000.00', ALDER, { currency: 'USD' });
	await expectSaid([entry('US-7000', amount)], pattern);
	await confirm(shop, await upload([entry('US-7000', amount)]));
	await expectSaid(
		[entry('US-7000', amount)],
		paidOn('US-7000').length > 0 ? /^alreadyRecorded/ : pattern,
	);
});

it('a part in a statement without a currency is recorded only while the account has one', async () => {
	const part = async (day) =>
		(
			await shop.all(
				'matchBankPayments',
				{},
				{ files: [`Date,Text,Amount\n${day},RE-1002,20.00\n${day},Rent,-1.00`] },
			)
		)[0].reason;
	expect(await part('2031-03-01')).toMatch(/pays a part of it/);
	add('US-7000', '1000.00', ALDER, { currency: 'USD' });
	expect(await part('2031-04-01')).toMatch(/does not give its currency/);
});

describe('a return', () => {
	it.each([
		['RE-1001', '-120.00', '', '03-10', {}, 'suggested'],
		['RE-1001', '-120.01', '', '03-12', {}, 'paymentRecorded'],
		['RE-1001', '-99.99', '', '03-12', {}, 'paymentRecorded'],
		['RE-1001', '-100.00', '', '03-09', {}, 'paymentRecorded'],
		['', '-100.00', '', '03-12', {}, 'paymentRecorded'],
		['', '-103.00', '', '03-12', RETURN, 'suggested reversed'],
		['', '-103.00', ALDER, '03-12', RETURN, 'suggested reversed'],
		['', '-103.00', BIRCH, '03-12', RETURN, 'paymentRecorded reversed'],
		['RE-1002', '-100.00', '', '03-12', RETURN, 'paymentRecorded reversed'],
		['RE-1001', '-100.00', '', '03-12', { ...RETURN, isPending: true }, 'paymentRecorded'],
	])(
		'%j of %s from %j on %s in the same upload',
		async (text, amount, name, day, more, results) => {
			const matches = await upload([
				entry('RE-1001', '100.00'),
				entry(text, amount, name, day, more),
			]);
			expect(matches.map(({ result }) => result).join(' ')).toBe(results);
			if (results === 'suggested reversed') expect(matches[1].returnOf.number).toBe('RE-1001');
		},
	);

	it.each([
		['RE-1001', '-103.00', '', {}, 'RE-1001'],
		['', '-103.00', ALDER, RETURN, 'RE-1001'],
		['', '-100.00', '', RETURN, 'RE-1001'],
		['', '-103.00', '', RETURN, undefined],
		['', '-95.00', '', RETURN, 'RE-2005'],
		['', '-7.00', '', RETURN, undefined],
	])('%j of %s from %j in a later file', async (text, amount, name, more, number) => {
		await upload([entry('RE-1001', '100.00'), entry('RE-2005', '90.00', BIRCH)]);
		const [{ result, reason, returnOf, allocations }] = await upload([
			entry(text, amount, name, '04-10', more),
		]);
		expect([result, returnOf?.number, allocations]).toEqual(['reversed', number, []]);
		expect(reason).toContain('Mark as Unpaid, and choose Payment Returned');
	});

	it('of one transfer for two invoices names both', async () => {
		await upload([entry('RE-1001 RE-1002', '350.00')]);
		await expectSaid(
			[entry('RE-1001 RE-1002', '-350.00', '', '04-10')],
			/^reversed.*RE-100\d, RE-100\d/,
		);
	});

	it('that has been noted is not listed again, and its transfer is not recorded again', async () => {
		const [credit, debit] = [
			entry('RE-1001', '100.00'),
			entry('RE-1001', '-100.00', '', '04-10', RETURN),
		];
		await upload([credit]);
		await shop.one('markAsUnpaid', {
			...on({ invoiceId: invoices['RE-1001'].id }),
			reason: 'returned',
		});
		await expectSaid([credit], /^alreadyRecorded \[\].*came back/);
		await expectSaid([debit], /^alreadyRecorded.*noted as returned/);
		await expectSaid([credit, credit], /^alreadyRecorded/, /^paymentRecorded/);
	});

	it('of our own money pays nothing', () =>
		expectSaid([entry('RE-1001', '100.00', ALDER, '03-10', RETURN)], /^skipped.*of your own/));
});

it.each([
	['80.00', 20, 1.4, 8000n],
	['80.00', 19.99, 1.4, 10_000n],
	['79.99', 25, 1.4, 10_000n],
	['79.99', 25, 1.3, 7999n],
])(
	'after %s of 100.00, Write Off Up To %d at %d leaves a total of %d cents',
	async (amount, writeOffUpTo, typeVersion, total) => {
		await upload([entry('RE-1001', amount)], { writeOffUpTo }, { typeVersion });
		expect(invoices['RE-1001'].totals.total).toBe(total);
	},
);

it('each output is paired with its own item or file, and has only its own warnings', async () => {
	const items = ['RE-1001', 'RE-1002'].map((text) => ({
		date: '2031-03-10',
		amount: '+1.00',
		text,
	}));
	const paired = ({ items: outputs }) => outputs.map(({ pairedItem }) => pairedItem.item);
	expect(paired(await shop.run('matchBankPayments', {}, { items }))).toEqual([0, 1]);
	const whole = FORMATS.camt([entry('Rent', '5.00')]);
	const run = await shop.run(
		'matchBankPayments',
		{},
		{ files: [whole.replace('>5.00<', '>6.00<'), whole] },
	);
	expect([paired(run), run.json.map(({ warnings }) => warnings.length)]).toEqual([
		[0, 1],
		[1, 0],
	]);
});

it('an invoice with a pending payment takes no transfer', async () => {
	shop.account.promisePayment(invoices['RE-1001']);
	await expectSaid([entry('RE-1001', '100.00')], /^unmatched/);
});

it('a part of a batch that does not add up is only suggested', async () => {
	const part = (text) =>
		`<TxDtls><Amt Ccy="EUR">100.00</Amt><RmtInf><Ustrd>${text}</Ustrd></RmtInf></TxDtls>`;
	const file = FORMATS.camt([entry('', '190.00')]).replace(
		/<TxDtls>.*<\/TxDtls>/,
		part('RE-1001') + part('Dues'),
	);
	expect(await shop.one('matchBankPayments', {}, { files: [file] })).toMatchObject({
		result: 'suggested',
		reason: expect.stringContaining('do not add up'),
	});
});

it('a payment that arrives just before the write holds the transfer back', async () => {
	shop.account.fault = ({ operation }) => {
		if (/^get/i.test(operation) && invoices['RE-1002'].payments.length === 0)
			byHand('RE-1002', '40.00', '03-10');
	};
	await expectSaid(
		[entry('RE-1002', '40.00')],
		/^suggested.*RE-1002: the invoice has just been paid or changed/,
	);
	expect(paidOn('RE-1002')).toEqual([40]);
});

it('a transfer that PayPal refuses is a suggestion, and one that may be lost stops the run', async () => {
	shop.strike(/^pay$/, {
		status: 422,
		body: '{"name":"UNPROCESSABLE_ENTITY"}',
	});
	await expectSaid([entry('RE-1002', '40.00')], /^suggested.*not recorded on invoice RE-1002/);
	shop.account.fault = ({ operation }) => (/^pay$/.test(operation) ? 'http500Before' : undefined);
	expect(
		await shop.error(
			'matchBankPayments',
			{},
			{ files: [FORMATS.camt([entry('RE-1002', '40.00')])] },
		),
	).toMatch(/Not every transfer was recorded/);
});

it("a file is found in n8n's combined binary mode", async () => {
	const data = {
		data: Buffer.from(FORMATS.camt([entry('RE-1001', '100.00')])).toString('base64'),
		mimeType: 'text/xml',
		fileName: 'a.xml',
	};
	expect(await shop.one('matchBankPayments', {}, { items: [{ _files: { data } }] })).toMatchObject({
		result: 'paymentRecorded',
	});
});
