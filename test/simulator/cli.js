const { parseArgs } = require('node:util');
const { startSimulator } = require('.');

const MERCHANT = 'shop@example.com';
const SECRETS = {
	password: 'simulated-password',
	signature: 'simulated-signature',
	clientId: 'simulated-client',
	clientSecret: 'simulated-secret',
};

async function main() {
	const { values } = parseArgs({
		options: { port: { type: 'string', default: '4010' }, 'ipn-url': { type: 'string' } },
	});
	const simulator = await startSimulator({ port: Number(values.port), keepsRequests: false });
	const account = simulator.addAccount(MERCHANT, SECRETS);
	account.ipnUrl = values['ipn-url'];
	account.on('change', (what, invoice) =>
		console.log(`${invoice.number} ${what}: ${simulator.links.payer(invoice)}`),
	);
	console.log(
		`The PayPal simulator is at ${simulator.url}. Its made-up account has these credentials:`,
	);
	console.log(simulator.credentials(account));
	console.log(
		account.ipnUrl
			? `IPN goes to ${account.ipnUrl}`
			: 'For IPN, add: -- --ipn-url <URL on loopback>',
	);
}

main();
