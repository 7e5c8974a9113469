// Hosts the poll trigger as n8n does: static data is saved at activation and after a poll with items.
const { randomUUID } = require('node:crypto');
const { additionalDataFor, core, nodeOf, pollNode, workflowOf } = require('./engine');

/** `transport` stands in for n8n's HTTP helper. */
function hostPoller(
	{ api, credential },
	parameters = {},
	{ saved = {}, timezone = 'America/Los_Angeles', transport } = {},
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

	async function tick(mode, isActivation) {
		const own = mode === 'manual' ? load() : workflow;
		const context = new core.PollContext(
			own,
			own.getNode('PayPal'),
			additionalDataFor(poller.credential),
			mode,
			'activate',
		);
		// n8n 1.x does not say.
		context.getPollBudgetMs = poller.budgetMs === undefined ? undefined : () => poller.budgetMs;
		if (transport) context.helpers = { httpRequest: transport };
		const result = await pollNode.poll.call(context);
		if (result || isActivation || mode === 'manual')
			poller.saved = JSON.parse(JSON.stringify(own.staticData));
		return result?.[0].map(({ json }) => json) ?? [];
	}

	const poller = {
		credential,
		parameters,
		saved,
		budgetMs: undefined,
		/** A new process, which knows nothing but what was saved. Gives the first poll's events. */
		async start() {
			workflow = load();
			return await tick('trigger', true);
		},
		poll: () => tick('trigger'),
		test: () => tick('manual'),
	};
	return poller;
}

module.exports = { hostPoller };
