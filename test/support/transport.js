const FAULTS = require('../simulator/faults');
const SERVICES = { classic: require('../simulator/classic'), rest: require('../simulator/rest') };

/**
 * Stands in for n8n's HTTP helper, and hands requests to the simulator without a socket, so that
 * thousands of histories take seconds. `faultFor` may name a fault of the simulator, or give a reply.
 */
function transportTo(world, api, faultFor = () => undefined) {
	const service = SERVICES[api];
	return async ({ method, url, headers: exactHeaders, body = Buffer.alloc(0) }) => {
		const { pathname: path, searchParams: query } = new URL(url);
		const headers = Object.fromEntries(
			Object.entries(exactHeaders).map(([name, value]) => [name.toLowerCase(), value]),
		);
		const request = { method, url, path, query, headers, exactHeaders, body };
		const perform = () => service.handle(request, world);
		const fault = faultFor(service.operationOf(request));
		const reply =
			typeof fault === 'string'
				? await new Promise((answer, reject) => {
						const destroy = () => reject(Object.assign(new Error(), { code: 'ECONNRESET' }));
						FAULTS[fault]({ perform, answer, response: { destroy }, service, request });
					})
				: (fault ?? (await perform()));
		return { statusCode: reply.status, headers: {}, body: reply.body };
	};
}

module.exports = { transportTo };
