// Read Rows, and the fields that the newest forms have moved.
const { useSimulator } = require('../../../support/jest');
const { asJson, INVOICE, on } = require('../../../support/shop');

const { onOne } = useSimulator();
const test = (name, work) => onOne('rest', name, work);

test('a broken row holds back every bill that it may belong to, and no other', async (shop) => {
	const billed = async (row) => {
		const file = [
			'customer,PERIOD,Price',
			'"Acme, Inc",Jan,1',
			'"Acme, Inc",Feb,2',
			'Bolt,Jan,3',
			row,
		].join('\n');
		const rows = await shop.all(
			'readRows',
			{ columnNames: 'Price', billColumns: 'Customer, Period' },
			{ files: [file] },
		);
		return rows.flatMap(({ Price }) => Price ?? []).join();
	};
	const ROWS = {
		'Bolt,Feb,4': '1,2,3,4',
		'Acme, Inc,Jan,4': '3',
		'Bolt,Jan': '1,2',
		'Bolt,,4': '1,2',
		',Feb,4': '1,3',
		'Jan,4': '',
	};
	for (const [row, prices] of Object.entries(ROWS))
		expect([row, await billed(row)]).toEqual([row, prices]);
});

test('what is now under Options works there, and where a program gave it before', async (shop) => {
	const figures = { amountPaid: '={{ 40 }}', expectedTax: '0' };
	for (const parameters of [figures, { options: figures }])
		expect((await shop.one('createAndSend', { ...asJson(INVOICE), ...parameters })).total).toBe(
			'100.00',
		);
	expect(
		await shop.error('createAndSend', { ...asJson(INVOICE), options: { expectedTax: '5' } }),
	).toMatch(/Expected Tax/);
	const line = { item: [{ name: 'Design', quantity: '1', unitPrice: '5' }] };
	expect(
		(
			await shop.one('create', {
				payerEmail: 'a@example.com',
				items: line,
				options: { number: 'OWN-1' },
			})
		).number,
	).toBe('OWN-1');
});

test('Mark as Paid takes its amount in sight, but not one that was mapped and is empty', async (shop) => {
	const invoice = on(shop.seed());
	expect(await shop.error('markAsPaid', { ...invoice, amount: '={{ $json.none }}' })).toMatch(
		/Amount: is empty/,
	);
	expect(
		await shop.error('markAsPaid', { ...invoice, amount: '5', additionalFields: { amount: '6' } }),
	).toMatch(/set twice/);
	expect((await shop.one('markAsPaid', { ...invoice, amount: '5' })).amountDue).toBe('95.00');
	expect((await shop.one('markAsPaid', invoice)).amountDue).toBe('0.00');
});

test('a draft recurring invoice is deleted rather than canceled, and a moved date is told', async (shop) => {
	const resource = 'recurringInvoice';
	const series = async (activate) => ({
		resource,
		seriesId: {
			__rl: true,
			mode: 'id',
			value: (await shop.one('create', { resource, ...asJson(INVOICE), activate })).seriesId,
		},
	});
	expect(await shop.error('cancel', await series(false))).toMatch(/Use Delete/);
	const { warnings } = await shop.one('update', {
		...(await series(true)),
		schedule: { startDate: '2040-01-05' },
	});
	expect(warnings).toEqual([expect.stringMatching(/now goes out on 2040-0[12]-05, and not on/)]);
});
