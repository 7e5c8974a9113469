const { useSimulator } = require('../../../support/jest');
const { on } = require('../../../support/shop');

const { onOne } = useSimulator();
const test = (name, work) => onOne('rest', name, work);

const resource = 'reminderRule';
const rules = async (merchant) =>
	(await merchant.all('getAll', { resource })).map(({ ruleType, enabled, days, repetitions }) => [
		ruleType,
		enabled,
		days,
		repetitions,
	]);

test('setting a rule is repeatable, and leaves the other as it is', async (merchant) => {
	const set = (parameters) => merchant.one('set', { resource, ...parameters });
	expect(await set({ enabled: false })).toMatchObject({ ruleId: null, enabled: false });
	expect(await rules(merchant)).toEqual([]);

	const first = await set({ days: 5, repetitions: 3 });
	const before = merchant.calls().length;
	expect(await set({ days: 5, repetitions: 3 })).toEqual({
		...first,
		correlationId: expect.any(String),
	});
	expect(merchant.calls().length - before).toBe(1);
	expect(await rules(merchant)).toEqual([
		['beforeDue', false, 2, 1],
		['afterDue', true, 5, 3],
	]);

	await set({ ruleType: 'beforeDue', days: 4 });
	await set({ enabled: false });
	expect(await rules(merchant)).toEqual([
		['beforeDue', true, 4, 1],
		['afterDue', false, 5, 3],
	]);
});

test('two runs that set up an account at once each get their rule', async (merchant) => {
	await Promise.all(
		['beforeDue', 'afterDue'].map((ruleType) => merchant.one('set', { resource, ruleType })),
	);
	expect(await rules(merchant)).toEqual([
		['beforeDue', true, 3, 1],
		['afterDue', true, 3, 1],
	]);
});

test("days past PayPal's limit are refused before any call", async (merchant) => {
	expect(await merchant.error('set', { resource, days: 8 })).toMatch(/Days.*from 1 to 7/);
	expect(merchant.account.calls).toEqual([]);
});

test('reminders are stopped for one invoice', async (merchant) => {
	const invoices = [merchant.seed(), merchant.seed()];
	expect((await merchant.one('stopReminders', on(invoices[0]))).invoiceId).toBe(invoices[0].id);
	expect(invoices.map(({ remindersStopped }) => remindersStopped)).toEqual([true, undefined]);
});
