// What can go wrong with a call. Each fault gets { perform, answer, response, service, request,
// world }: `perform` commits the call and gives its reply, and `answer` sends a reply.
const { setTimeout: delay } = require('node:timers/promises');

const LATE_BY_MS = 1300;
const HTML = '<!DOCTYPE html><html><body><h1>Something went wrong</h1></body></html>';

const html = (status) => ({ status, headers: { 'Content-Type': 'text/html' }, body: HTML });
const half = (body) => Buffer.from(body).subarray(0, Buffer.byteLength(body) / 2);

/** The same fault before the call takes effect, and after. */
const onEitherSide = (name, strike) => ({
	[`${name}Before`]: strike,
	[`${name}After`]: async (call) => {
		await call.perform();
		strike(call);
	},
});

module.exports = {
	...onEitherSide('drop', ({ response }) => response.destroy()),
	...onEitherSide('timeout', () => undefined),
	...onEitherSide('http500', ({ answer }) => answer(html(500))),
	// Error 500000 on Classic, and INTERNAL_SERVER_ERROR on REST.
	...onEitherSide('internalError', ({ answer, service, request }) =>
		answer(service.internalError(request)),
	),
	htmlWith200: ({ answer }) => answer(html(200)),
	/** Takes effect only once a client with a one-second timeout has given up. */
	async lateCommit({ perform }) {
		await delay(LATE_BY_MS);
		await perform();
	},
	throttled({ answer, service }) {
		const reply = service.throttled?.() ?? { status: 429, body: '' };
		answer({ ...reply, headers: { ...reply.headers, 'Retry-After': '1' } });
	},
	/** The connection breaks in mid-body. */
	async cutOff({ perform, response }) {
		const { status, headers, body } = await perform();
		if (!body) return response.destroy();
		response.writeHead(status, { ...headers, 'Content-Length': Buffer.byteLength(body) });
		response.write(half(body), () => response.destroy());
	},
	/** A proxy passes on half the body as if it were all. */
	async truncated({ perform, answer }) {
		const reply = await perform();
		answer({ ...reply, body: half(reply.body) });
	},
	async expiredToken({ perform, answer, world, account }) {
		for (const grant of world.tokens.values()) if (grant.account === account) grant.expiresAt = 0;
		answer(await perform());
	},
};
