// The poll trigger through what people and n8n do around it.
const { billSeries } = require('../../../simulator/rest/recurring');
const { clock, useSimulator } = require('../../../support/jest');
const { hostPoller } = require('../../../support/poller');
const { asJson, INVOICE } = require('../../../support/shop');
const { transportTo } = require('../../../support/transport');

const { onBoth, onOne, simulator } = useSimulator();
const PAID = { events: ['paid'] };
const paidEvent = ({ id }) => [{ event: 'paid', invoiceId: id }];

onBoth('a cheque that bounces and the payment after it are an event each', async (merchant) => {
	const invoice = merchant.seed({ ageInDays: 30 });
	const poller = hostPoller(merchant, PAID);
	await poller.start();
	merchant.dashboard.recordPayment(invoice);
	const [cheque] = await poller.poll();
	clock.advance(9 * 864e5);
	merchant.dashboard.removePayment(invoice);
	merchant.account.pay(invoice, { viaPayPal: true });
	const events = await poller.start();
	expect(events).toMatchObject(paidEvent(invoice));
	expect(events[0].eventId).not.toBe(cheque.eventId);
});

onOne('rest', 'one stray 404 loses no payment', async (merchant) => {
	const invoice = merchant.seed({ ageInDays: 30 });
	const poller = hostPoller(merchant, PAID);
	await poller.start();
	merchant.account.pay(invoice);
	merchant.strike(/^get$/, { status: 404, body: '{"name":"RESOURCE_NOT_FOUND"}' });
	expect([...(await poller.poll()), ...(await poller.poll())]).toMatchObject(paidEvent(invoice));
});

onOne(
	'rest',
	'an event names its recurring invoice, and opening an invoice is one event',
	async (merchant) => {
		const { account } = merchant;
		const poller = hostPoller(merchant, { events: ['viewed'] });
		await poller.start();
		const { seriesId } = await merchant.one('create', {
			resource: 'recurringInvoice',
			...asJson(INVOICE),
			deduplicationKey: 'C-1',
		});
		account.view(billSeries(account, account.series.get(seriesId)));
		expect([...(await poller.poll()), ...(await poller.poll())]).toMatchObject([
			{ event: 'viewed', seriesId },
		]);
	},
);

describe.each([true, false])(
	'when n8n starts while PayPal is down (stock taken before: %s)',
	(hasStock) => {
		onBoth('it logs, stays on, and gives the payment made in the meantime', async (merchant) => {
			const invoice = merchant.seed({ ageInDays: 30 });
			merchant.account.pay(merchant.seed({ ageInDays: 30 }), { date: '2020-01-01', at: 0 });
			const poller = hostPoller(merchant, PAID);
			if (hasStock) await poller.start();
			merchant.account.fault = () => 'http500Before';
			expect(await poller.start('init')).toEqual([]);
			expect(poller.log).toEqual([expect.stringMatching(/tries again at its next poll/)]);
			merchant.account.fault = undefined;
			clock.advance(60_000);
			merchant.account.pay(invoice, { viaPayPal: true });
			expect([...(await poller.poll()), ...(await poller.poll())]).toMatchObject(
				paidEvent(invoice),
			);
		});
	},
);

onBoth(
	'where n8n keeps the cursor, a payment before the first tick is not lost',
	async (merchant) => {
		const invoice = merchant.seed();
		const poller = hostPoller(merchant, PAID, { keepsCursor: true });
		await poller.start();
		merchant.account.pay(invoice);
		expect([
			...(await poller.poll()),
			...(await poller.start()),
			...(await poller.poll()),
		]).toMatchObject(paidEvent(invoice));
	},
);

onBoth('publishing again during a poll neither loses nor repeats an event', async (merchant) => {
	const invoice = merchant.seed();
	const direct = transportTo(await simulator(), merchant.api);
	let gate;
	const transport = async (request) => (await gate?.promise, await direct(request));
	const poller = hostPoller(merchant, PAID, { transport });
	await poller.start();
	merchant.account.pay(invoice);
	let open;
	gate = { promise: new Promise((resolve) => (open = resolve)) };
	const polls = [poller.poll(), poller.start('update')];
	open();
	expect([...(await Promise.all(polls)).flat(), ...(await poller.poll())]).toMatchObject(
		paidEvent(invoice),
	);
});
