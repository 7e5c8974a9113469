// What each report asks PayPal for, and what it says of an invoice that it cannot be sure of.
const { actsOn } = require('../../../support/acts');
const { clock, useSimulator } = require('../../../support/jest');
const { on } = require('../../../support/shop');

const { onOne } = useSimulator();
const test = (name, work) => onOne('rest', name, work);
const MARCH = { from: '2031-03-01', to: '2031-03-31', asOf: '2031-03-31' };
const at = (day) => clock.freezeAt(`2031-${day}T18:00:00Z`);
const report = (shop, operation, parameters) =>
	shop.all(operation, { resource: 'report', ...MARCH, ...parameters });

/** The names of those things whose IDs the work asks PayPal for. */
async function askedFor(shop, things, work) {
	shop.account.calls.length = 0;
	await work();
	const asked = JSON.stringify(shop.calls().map(({ request }) => request.path));
	return Object.keys(things).filter((name) => asked.includes(things[name].id));
}

test('each report reads in full only the invoices whose sums may not be enough', async (shop) => {
	const invoices = {};
	for (const [age, day] of [
		['old', '01-10'],
		['own', '03-10'],
		['later', '04-10'],
	]) {
		at(day);
		const states = {
			Open: {},
			Draft: { draft: true },
			Paid: { paid: '100.00' },
			Refunded: { paid: '100.00', refunded: '5.00' },
			Canceled: { canceled: true },
			Adjusted: {},
		};
		for (const [state, details] of Object.entries(states))
			invoices[age + state] = shop.seed(details);
		await shop.one('adjust', {
			...on(invoices[`${age}Adjusted`]),
			amount: 5,
			deduplicationKey: 'fee',
		});
	}
	at('05-05');
	const read = async (operation, parameters) =>
		(await askedFor(shop, invoices, () => report(shop, operation, parameters))).join(' ');
	const PAID_LATER = 'laterPaid laterRefunded';
	const OWN = 'ownOpen ownPaid ownRefunded ownCanceled ownAdjusted';
	expect({
		journal: await read('journal'),
		tax: await read('tax'),
		taxByPayment: await read('tax', { basis: 'paymentDate' }),
		payments: await read('payments'),
		receivables: await read('receivables'),
		statements: await read('receivables', { output: 'statements' }),
		today: await read('receivables', { asOf: '' }),
	}).toEqual({
		journal: `oldRefunded oldCanceled oldAdjusted ${OWN} ${PAID_LATER}`,
		tax: `oldRefunded oldCanceled oldAdjusted ${OWN} ${PAID_LATER}`,
		taxByPayment: `oldRefunded oldAdjusted ${OWN} ${PAID_LATER}`,
		payments: `oldRefunded ownPaid ownRefunded ${PAID_LATER}`,
		receivables: `oldCanceled oldAdjusted ownCanceled ownAdjusted ${PAID_LATER}`,
		statements: `oldOpen oldCanceled oldAdjusted ownOpen ownCanceled ownAdjusted ${PAID_LATER}`,
		today: '',
	});
});

test("a payment's time is asked for near the period, and where it could change the order of its invoice's movements", async (shop) => {
	const payments = {};
	at('01-05');
	const [touched, untouched] = [shop.seed(), shop.seed()];
	for (const [name, day, invoice] of [
		['alone', '01-10', touched],
		['first', '01-20', touched],
		['second', '01-21', touched],
		['firstElsewhere', '01-22', untouched],
		['secondElsewhere', '01-23', untouched],
		['within', '03-10', touched],
		['dayAfter', '04-01', touched],
		['later', '04-10', touched],
		['laterElsewhere', '04-11', untouched],
	]) {
		at(day);
		payments[name] = shop.account.pay(invoice, { amount: '1.00', viaPayPal: true });
	}
	shop.account.features.delete('reporting');
	expect(await askedFor(shop, payments, () => report(shop, 'payments'))).toEqual([
		'first',
		'second',
		'within',
		'dayAfter',
	]);
});

test('a warning names ten invoices, and counts the rest', async (shop) => {
	at('03-10');
	for (let count = 0; count < 12; count++) shop.account.promisePayment(shop.seed());
	shop.seed({ number: 'ODD' }).forcedStatus = 'IN_REVIEW';
	at('04-05');
	expect((await report(shop, 'journal'))[0].warnings).toEqual([
		'These invoices have a status that this version does not know: ODD.',
		expect.stringMatching(
			/^A payment on these invoices is still pending: (\d+, ){9}\d+ and 2 more\.$/,
		),
	]);
});

test('a report warns of a missing time, a total that is off, and money paid ahead', async (shop) => {
	at('03-10');
	const [timeless, off] = [shop.seed({ number: 'TIMELESS' }), shop.seed({ number: 'OFF' })];
	shop.account.pay(timeless, { viaPayPal: true });
	off.totals.total += 100n;
	shop.seed({ number: 'CASH', paid: '5.00' });
	shop.seed({ number: 'CANCELED', canceled: true });
	at('04-05');
	shop.account.pay(shop.seed({ number: 'AHEAD' }), { date: '2031-03-20' });
	shop.account.pay(shop.seed({ number: 'LATER' }), { viaPayPal: true });
	shop.account.features.delete('reporting');
	shop.account.features.delete('payments');
	expect((await report(shop, 'journal', { output: 'report' }))[0].warnings).toEqual([
		expect.stringMatching(/gave no time for a payment.*: TIMELESS\.$/),
		expect.stringMatching(/total is not what the lines.*: OFF\.$/),
		expect.stringMatching(/^The fee is not known for 1 row/),
		expect.stringMatching(/paid ahead.*: AHEAD\.$/),
		expect.stringMatching(/^Chargebacks were not checked/),
	]);
	expect((await report(shop, 'tax'))[0].warnings).toContainEqual(expect.stringMatching(/: OFF\.$/));
});

test('Tax has no row for a rate that comes to nothing, unless a write-off has taken its tax', async (shop) => {
	const [lost, canceled] = ['lost', 'canceled'].map((key) => actsOn(shop, key));
	at('03-10');
	await lost.deal(1);
	await lost.adjust('writeOff');
	await canceled.deal(1, {}, { currencyCode: 'USD' });
	await canceled.onIt('cancel');
	expect(await report(shop, 'tax')).toMatchObject([
		{ currencyCode: 'EUR', tax: '0.00', writtenOffTax: '-19.00' },
	]);
	shop.typeVersion = 1.3;
	expect(await report(shop, 'tax')).toEqual([]);
});

test('money that has no day is warned of', async (shop) => {
	at('03-10');
	shop.seed({ number: 'DAYLESS', paid: '5.00' }).payments[0].date = undefined;
	expect((await report(shop, 'journal'))[0].warnings).toContainEqual(
		expect.stringMatching(/has no day.*: DAYLESS\.$/),
	);
});
