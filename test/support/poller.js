// Hosts the poll trigger as n8n does: static data is saved at activation and after a poll with items.
const { randomUUID } = require('node:crypto');
const { additionalDataFor, core, nodeOf, pollNode, workflowOf } = require('./engine');

const copy = (data) => JSON.parse(JSON.stringify(data));

/**
 * `transport` stands in for n8n's HTTP helper. With `keepsCursor`, n8n keeps the node's static data
 * itself: it stores it after every scheduled poll, and throws away what activation left there.
 */
function hostPoller(
	{ api, credential },
	parameters = {},
	{ saved = {}, timezone = 'America/Los_Angeles', transport, keepsCursor = false } = {},
) {
	const id = randomUUID();
	const load = () =>
		workflowOf({
			id,
			nodes: [
				nodeOf(
					'payPalInvoicePollTrigger',
					{ authentication: api, ...poller.parameters },
					poller.credential,
				),
			],
			staticData: structuredClone(poller.saved),
			settings: { timezone },
		});
	let workflow;
	let cursor = {};

	async function tick(mode, isActivation, activation = 'activate') {
		const own = mode === 'manual' ? load() : workflow;
		const context = new core.PollContext(
			own,
			own.getNode('PayPal'),
			additionalDataFor(poller.credential),
			mode,
			activation,
		);
		// n8n 1.x does not say.
		context.getPollBudgetMs = poller.budgetMs === undefined ? undefined : () => poller.budgetMs;
		const note = (line) => poller.log.push(line);
		Object.defineProperty(context, 'logger', { value: { warn: note, error: note, debug() {} } });
		if (transport) context.helpers = { httpRequest: transport };
		const staged = copy(cursor);
		if (keepsCursor)
			context.getWorkflowStaticData = (type) =>
				type === 'node' ? staged : own.getStaticData(type);
		const result = await pollNode.poll.call(context);
		if (!isActivation || result) cursor = staged;
		if (result || isActivation || mode === 'manual') poller.saved = copy(own.staticData);
		return result?.[0].map(({ json }) => json) ?? [];
	}

	const poller = {
		credential,
		parameters,
		saved,
		log: [],
		budgetMs: undefined,
		/** Publishes the workflow, which knows nothing but what was saved. Gives the first poll's events. */
		async start(activation = 'activate') {
			workflow = load();
			poller.activation = activation;
			return await tick('trigger', true, activation);
		},
		poll: () => tick('trigger', false, poller.activation),
		test: () => tick('manual'),
	};
	return poller;
}

module.exports = { hostPoller };
