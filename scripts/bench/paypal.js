// The simulator in a process of its own. Each message opens a fresh account, and closes the last.
const { startSimulator } = require('../../test/simulator');
const { serverTls } = require('../../test/support/certificates');
const { seedBooks } = require('../../test/support/ledger');

// Without `ca` it asks for no client certificate, which only that way of signing in needs.
const { ca, ...tls } = serverTls();
const starting = startSimulator({ tls, keepsRequests: false });

process.on('disconnect', () => process.exit());
process.on('message', async ({ latencyMs = 0, books = 0 }) => {
	const simulator = await starting;
	const last = simulator.accounts.pop();
	const account = simulator.addAccount();
	simulator.latencyMs = latencyMs;
	seedBooks(account, books);
	process.send({
		credentials: simulator.credentials(account),
		last: last && { calls: last.calls.length, sent: last.emails.length },
	});
});
