const { once } = require('node:events');
const net = require('node:net');
const { setTimeout: delay } = require('node:timers/promises');
const axios = require('axios');

async function freePort(preferred = 0) {
	const server = net.createServer().listen(preferred, '127.0.0.1');
	try {
		await once(server, 'listening');
	} catch {
		return await freePort();
	}
	const { port } = server.address();
	await once(server.close(), 'close');
	return port;
}

/** Gives the first truthy result of `look`. */
async function waitFor(what, look, timeoutMs = 60_000) {
	for (
		const started = performance.now();
		performance.now() - started < timeoutMs;
		await delay(200)
	) {
		const found = await look();
		if (found) return found;
	}
	throw new Error(`Timed out waiting for ${what}`);
}

/** Posts to one of n8n's webhooks. n8n 2.x starts listening a moment after it says it has. */
async function postWhenListening(url, body) {
	return await waitFor(`${url} to listen`, async () => {
		const response = await axios.post(url, body, { proxy: false, validateStatus: null });
		return response.status !== 404 && response;
	});
}

module.exports = { freePort, waitFor, postWhenListening };
