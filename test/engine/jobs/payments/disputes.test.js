const { openDispute, resolveDispute } = require('../../../simulator/rest/disputes');
const { clock, useSimulator } = require('../../../support/jest');
const { startListener } = require('../../../support/listener');
const { hostPoller } = require('../../../support/poller');
const { on } = require('../../../support/shop');

const { onOne, simulator } = useSimulator();
const test = (name, work) => onOne('rest', name, work);
const events = ['disputeOpened', 'disputeResolved', 'reversed'];
const WITH_DISPUTES = { options: { includeDisputes: true } };

async function paid(merchant) {
	const invoice = merchant.stored(await merchant.bill({}, { deduplicationKey: 'D-1' }));
	merchant.account.pay(invoice, { viaPayPal: true });
	return invoice;
}

const TRIGGERS = {
	async poll(merchant) {
		const poller = hostPoller(merchant, { events });
		await poller.start();
		return { take: () => poller.poll(), close() {} };
	},
	async webhook(merchant) {
		const listener = await startListener({ source: 'webhook', events }, merchant);
		await listener.activate().catch((error) => Promise.reject(error, listener.close()));
		const { courier } = await simulator();
		return {
			take: () => courier.idle().then(() => listener.events.splice(0)),
			close: listener.close,
		};
	},
};

describe.each(Object.keys(TRIGGERS))('the %s trigger', (kind) => {
	test("follows a chargeback to its invoice and key, and passes over another sale's", async (merchant) => {
		const { account } = merchant;
		const invoice = await paid(merchant);
		const { take, close } = await TRIGGERS[kind](merchant);
		const named = { invoiceId: invoice.id, deduplicationKey: 'D-1' };
		openDispute(account, invoice, { id: 'ANOTHERSALE', units: 14000n });
		const dispute = openDispute(account, invoice);
		expect(await take()).toMatchObject([{ event: 'disputeOpened', amount: '140.00', ...named }]);
		clock.advance(5000);
		resolveDispute(account, dispute, 'payer');
		expect((await take()).sort((a, b) => a.event.localeCompare(b.event))).toMatchObject([
			{ event: 'disputeResolved', dispute: { wonBy: 'payer' }, ...named },
			{ event: 'reversed', amount: '-140.00', ...named },
		]);
		expect(await take()).toEqual([]);
		close();
	});

	test('says what to tick where the app lacks the feature', async (merchant) => {
		merchant.account.features.delete('customer');
		const error = await TRIGGERS[kind](merchant).catch((each) => each);
		expect(`${error.message} ${error.description}`).toMatch(/[Tt]ick.*Disputes/);
	});
});

test('a quiet poll costs one more call with disputes, and none more without', async (merchant) => {
	openDispute(merchant.account, await paid(merchant));
	const cost = async (parameters) => {
		const poller = hostPoller(merchant, parameters);
		await poller.start();
		const before = merchant.calls().length;
		expect(await poller.poll()).toEqual([]);
		return merchant
			.calls()
			.slice(before)
			.map(({ operation }) => operation);
	};
	const without = await cost({ events: ['paid'] });
	expect(new Set(without)).toEqual(new Set(['search']));
	expect(await cost({ events: ['paid', ...events] })).toEqual([...without, 'list disputes']);
});

test('Get shows disputes, and Reconcile finds money that was charged back', async (merchant) => {
	const invoice = await paid(merchant);
	resolveDispute(merchant.account, openDispute(merchant.account, invoice), 'payer');
	expect(await merchant.one('get', { ...on(invoice), ...WITH_DISPUTES })).toMatchObject({
		status: 'paid',
		disputes: [{ status: 'resolved', wonBy: 'payer', amountReturned: '140.00' }],
	});
	const items = [{ Invoice: invoice.number, Total: 140 }];
	expect(
		await merchant.all('reconcile', { ...WITH_DISPUTES, output: 'differences' }, { items }),
	).toMatchObject([{ finding: 'chargedBack', number: invoice.number }]);
});
