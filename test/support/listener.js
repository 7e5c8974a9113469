// Hosts the trigger as n8n does: static data loaded for each request, and saved whole after it.
// test/system/n8n runs the same cases through n8n itself.
const { randomUUID } = require('node:crypto');
const { once } = require('node:events');
const { buffer } = require('node:stream/consumers');
const { setTimeout: delay } = require('node:timers/promises');
const express = require('express');
const clock = require('./clock');
const { additionalDataFor, nodeOf, triggerNode, workflowOf } = require('./engine');
const { HookContext, TriggerContext, WebhookContext } = require('n8n-core');

async function startListener(parameters, { credential, mode = 'webhook', staticData = {} } = {}) {
	const app = express();
	const server = app.listen(0, '127.0.0.1');
	await once(server, 'listening');
	const webhookId = randomUUID();
	const base = `http://127.0.0.1:${server.address().port}`;
	const webhookData = { webhookDescription: triggerNode.description.webhooks[0] };
	const listener = {
		parameters,
		staticData,
		base,
		id: randomUUID(),
		url: `${base}/${webhookId}/webhook`,
		events: [],
		log: [],
		received: 0,
		startsToFail: 0,
		/** What a run waits for before it starts, as under n8n's concurrency limit. */
		queue: undefined,
		queued: 0,
	};

	function load(more) {
		const nodes = [nodeOf('payPalInvoiceTrigger', listener.parameters, credential, { webhookId })];
		const workflow = workflowOf({
			id: listener.id,
			nodes,
			staticData: JSON.parse(JSON.stringify(listener.staticData)),
		});
		const save = () =>
			workflow.staticData.__dataChanged &&
			(listener.staticData = JSON.parse(JSON.stringify(workflow.staticData)));
		return {
			args: [
				workflow,
				workflow.getNode('PayPal'),
				{ ...additionalDataFor(credential), webhookBaseUrl: listener.base, ...more },
				mode,
			],
			save,
		};
	}

	async function hook(activation, ...names) {
		const { args, save } = load();
		const context = new HookContext(...args, activation, webhookData);
		for (const name of names)
			if (await triggerNode.webhookMethods.default[name].call(context)) break;
		save();
	}

	app.use(async (request, response) => {
		let release;
		listener.received++;
		request.readRawBody = async () => (request.rawBody = await buffer(request));
		const { args, save } = load({ httpRequest: request, httpResponse: response });
		const context = new WebhookContext(...args, webhookData, [], null);
		Object.defineProperty(context, 'logger', {
			value: { warn: (line) => listener.log.push(line), debug: () => undefined },
		});
		try {
			const result = await triggerNode.webhook.call(context);
			if (!result.workflowData) return;
			release = clock.hold();
			// n8n 2.x builds a second workflow on the same static data, which clears its "changed" mark.
			workflowOf({ nodes: [], staticData: args[0].staticData });
			// Where n8n writes the execution to its database.
			await delay(5);
			listener.queued++;
			await listener.queue;
			if (listener.startsToFail-- > 0) throw new Error('The execution could not be saved');
			listener.events.push(...result.workflowData[0].map((item) => item.json));
			const answer = result.webhookResponse ?? { message: 'Workflow was started' };
			save();
			response.json(answer);
		} catch (error) {
			response.status(500).send(error.message);
		} finally {
			release?.();
		}
	});

	return Object.assign(listener, {
		async activate(activation = 'activate') {
			await hook(activation, 'checkExists', 'create');
			const opened = await triggerNode.trigger.call(new TriggerContext(...load().args, activation));
			listener.beginToStop = opened.closeFunction;
		},
		deactivate: () => hook('update', 'delete'),
		/** A new process knows nothing but the static data. */
		restart: () => (listener.id = randomUUID()),
		close: () => server.close().closeAllConnections(),
	});
}

module.exports = { startListener };
