// What PayPal's current reference says, where it is newer than the spec and nothing is recorded.
const { operations } = require('../../support/descriptions');
const { useSimulator } = require('../../support/jest');
const { daysFromNow } = require('../../support/seed');
const { LINE, on } = require('../../support/shop');

const { onOne } = useSimulator();
const test = (name, work) => onOne('rest', name, work);

test('Get gives the amount really due, and Update keeps the conditional rules', async (merchant) => {
	const rules = {
		early_payment_discount: { percent: '2', condition_end_date: daysFromNow(5) },
		auto_cancellation: { cancel_by_date: daysFromNow(60) },
	};
	const invoice = merchant.seed({
		detail: { payment_term: { term_type: 'NET_30', conditional_rules: rules } },
	});
	expect(await merchant.get(invoice)).toMatchObject({ total: '100.00', amountDue: '98.00' });
	await merchant.one('update', { ...on(invoice), updateFields: { note: 'New' } });
	expect(invoice.content.detail).toMatchObject({
		note: 'New',
		payment_term: { conditional_rules: rules },
	});
});

test("lines go into the merchant's saved items only if asked, or before 1.2", async (merchant) => {
	const bill = (name, options) => merchant.bill({ items: [{ ...LINE, name }] }, { options });
	await bill('Unsaved', {});
	await bill('Asked', { saveItems: true });
	merchant.typeVersion = 1.1;
	await bill('Older', {});
	expect([...merchant.account.savedItems]).toEqual(['Asked', 'Older']);
});

test('an invoice can offer payment by bank, and carry a tax note', async (merchant) => {
	const items = [{ ...LINE, taxName: 'VAT', taxRate: 0 }];
	const options = { payByBank: true, taxNote: 'Reverse charge' };
	expect(merchant.stored(await merchant.bill({ items }, { options })).content).toMatchObject({
		configuration: { payment_method_overrides: [{ payment_method_type: 'PAY_BY_BANK' }] },
		items: [{ tax: { tax_note: 'Reverse charge' } }],
	});
});

test('a 429 without Retry-After is waited out for half a minute', async (merchant) => {
	merchant.strike(/next number/, { status: 429, body: '' });
	await merchant.one('generateNumber');
	const [first, second] = merchant.calls();
	expect(second.at - first.at).toBeGreaterThanOrEqual(30_000);
});

test("an error keeps its HTTP code and n8n's failure details, and a 406 has advice", async (merchant) => {
	merchant.strike(/next number/, { status: 406, body: '{"name":"MEDIA_TYPE_NOT_ACCEPTABLE"}' });
	const { error } = await merchant.run('generateNumber');
	expect(error).toMatchObject({ httpCode: '406', description: expect.stringMatching(/proxy/) });
	merchant.account.fault = () => 'throttled';
	expect((await merchant.run('generateNumber')).error).toMatchObject({
		httpCode: '429',
		failure: { cause: 'rate-limited' },
	});
});

it('Stop Reminders says that it cannot be undone', () =>
	expect(operations.find(({ value }) => value === 'stopReminders').description).toMatch(
		/cannot be undone/,
	));
