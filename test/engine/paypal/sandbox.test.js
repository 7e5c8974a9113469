// The sandbox check, with a second simulator in PayPal's place.
const { spawnSync } = require('node:child_process');
const { checkSandbox } = require('../../system/sandbox/check');
const { useSimulator } = require('../../support/jest');
const { seedInvoice } = require('../../support/seed');

const { simulator } = useSimulator();

async function runCheck(arrange) {
	const paypal = await simulator();
	const account = paypal.addAccount();
	const settings = {
		BASE_URL: paypal.url,
		MERCHANT_EMAIL: account.email,
		PAYER_EMAIL: 'payer@example.com',
		SEARCH_LAG_SECONDS: '0',
		CLIENT_ID: account.clientId,
		CLIENT_SECRET: account.clientSecret,
		USER_ID: account.userId,
		PASSWORD: account.password,
		SIGNATURE: account.signature,
	};
	arrange(account, settings);
	const env = Object.fromEntries(
		Object.entries(settings).map(([name, value]) => [`PAYPAL_${name}`, value]),
	);
	let text = '';
	const code = await checkSandbox(env, (line) => (text += `${line}\n`));
	return { code, text };
}

it('finds no difference where there is none', async () => {
	const withPaidInvoice = (account, settings) => {
		const invoice = seedInvoice(account, { number: 'PAID' });
		account.pay(invoice, { viaPayPal: true });
		settings.PAID_INVOICE_ID = invoice.id;
	};
	expect(await runCheck(withPaidInvoice)).toEqual({
		code: 0,
		text: 'rest: 46 steps, 0 differences\nclassic: 24 steps, 0 differences\n',
	});
});

it('names a different value and a different outcome', async () => {
	const { code, text } = await runCheck((account) => {
		account.warning = 'Odd';
		account.fault = ({ operation }) =>
			operation === 'remind' ? { status: 422, body: '{"name":"NOT_TODAY"}' } : undefined;
	});
	expect(code).toBe(1);
	expect(text).toContain('Refunds and fees are not compared');
	expect(text).toMatch(
		/remind: PayPal fails with error ID NOT_TODAY, the simulator succeeds.*create\.warnings\.0: PayPal "Odd/s,
	);
});

it('says what it needs instead of passing without credentials', () => {
	const env = {
		PAYPAL_CLIENT_ID: 'id',
		PAYPAL_MERCHANT_EMAIL: 'merchant@example.com',
		PAYPAL_BASE_URL: 'http://127.0.0.1',
	};
	const command = [require.resolve('../../system/sandbox')];
	expect(spawnSync(process.execPath, command, { env, encoding: 'utf8' })).toMatchObject({
		status: 2,
		stderr: expect.stringContaining('PAYPAL_CLIENT_ID'),
	});
});
