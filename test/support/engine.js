// Runs the compiled nodes in n8n-core's real engine. Only n8n's database is replaced.
const { scratchFolder } = require('../../scripts/shell');

process.env.N8N_USER_FOLDER ??= scratchFolder('engine');
process.env.N8N_LOG_LEVEL = 'silent';
process.env.N8N_ENCRYPTION_KEY = 'throwaway';
process.env.N8N_DEFAULT_BINARY_DATA_MODE = 'default';

const core = require('n8n-core');
const { NodeHelpers, Workflow } = require('n8n-workflow');
const pack = require('../..');

const CREDENTIALS = {
	classic: new pack.PayPalInvoicingClassicApi(),
	rest: new pack.PayPalInvoicingRestApi(),
};
const invoiceNode = new pack.PayPalInvoice();
const triggerNode = new pack.PayPalInvoiceTrigger();
const pollNode = new pack.PayPalInvoicePollTrigger();
const NEWEST = invoiceNode.description.defaultVersion;

function plainNode(name, execute) {
	return {
		description: {
			name,
			displayName: name,
			group: [],
			version: 1,
			defaults: {},
			inputs: ['main'],
			outputs: ['main'],
			properties: [],
		},
		execute,
	};
}

/** With the defaults that n8n fills in, and without the fields that it hides. */
const withDefaults = (api, data) =>
	NodeHelpers.getNodeParameters(CREDENTIALS[api].properties, data, true, false, null, null);

function additionalDataFor(credential) {
	return {
		executionId: '1',
		currentNodeExecutionIndex: 0,
		webhookWaitingBaseUrl: 'http://127.0.0.1/waiting',
		formWaitingBaseUrl: 'http://127.0.0.1/waiting',
		hooks: new core.ExecutionLifecycleHooks('manual', '1', {}),
		credentialsHelper: {
			getDecrypted: async (_, __, type) =>
				withDefaults(type === CREDENTIALS.rest.name ? 'rest' : 'classic', credential),
			isCredentialUsableByNode: () => true,
		},
	};
}

function nodeOf(type, parameters, credential, settings) {
	const api = 'clientId' in (credential ?? {}) ? 'rest' : 'classic';
	const credentials = credential && { [CREDENTIALS[api].name]: { id: '1', name: 'PayPal' } };
	return {
		id: 'node',
		name: 'PayPal',
		type,
		typeVersion: /Trigger$/.test(type) ? 1 : NEWEST,
		position: [0, 0],
		parameters: structuredClone(parameters),
		credentials,
		...settings,
	};
}

const binaryOf = (file) => ({
	data: { mimeType: 'text/csv', data: Buffer.from(file).toString('base64') },
});

function workflowOf({ types, ...definition }) {
	const all = {
		payPalInvoice: invoiceNode,
		payPalInvoiceTrigger: triggerNode,
		payPalInvoicePollTrigger: pollNode,
		...types,
	};
	const byName = (name) => all[name.split('.').at(-1)];
	return new Workflow({
		id: 'workflow',
		active: false,
		connections: {},
		nodeTypes: { getByName: byName, getByNameAndVersion: byName },
		...definition,
	});
}

/**
 * Starts a workflow of a source of `items` and one node, and gives the engine's cancelable promise.
 * With `loops`, the node's output comes back to the source that many times, and `itemsOf` may give
 * each round its own items. `files` are the items' binary data, under the name `data`.
 */
function startNode(
	parameters,
	{
		credential,
		files,
		items = files?.map(() => ({})) ?? [{}],
		settings,
		timezone = 'America/New_York',
		type = invoiceNode,
		loops = 0,
		itemsOf = () => items,
	} = {},
) {
	let rounds = 0;
	const source = plainNode('source', async () => [
		rounds > loops
			? []
			: itemsOf(rounds++).map((json, index) => ({
					json,
					pairedItem: 0,
					...(files && { binary: binaryOf(files[index]) }),
				})),
	]);
	const to = (node) => ({ main: [[{ node, type: 'main', index: 0 }]] });
	const workflow = workflowOf({
		types: { source, tested: type },
		nodes: [
			{ name: 'Source', type: 'source', typeVersion: 1, position: [0, 0], parameters: {} },
			nodeOf('tested', parameters, credential, settings),
		],
		connections: { Source: to('PayPal'), ...(loops > 0 && { PayPal: to('Source') }) },
		settings: { timezone, executionOrder: 'v1' },
	});
	return new core.WorkflowExecute(additionalDataFor(credential), 'manual').run({
		workflow,
		startNode: workflow.getNode('Source'),
	});
}

async function runNode(parameters, options) {
	const { runData, error } = (await startNode(parameters, options)).data.resultData;
	const [items = [], errorItems = []] = runData.PayPal?.at(-1).data?.main ?? [];
	return {
		hints: runData.PayPal?.at(-1).hints?.map(({ message }) => message),
		items,
		errorItems,
		json: items.map((item) => item.json),
		error,
		text: error && `${error.message} ${error.description}`,
	};
}

const workflowsByShape = new Map();

/** n8n's own context for one call of the node, without the engine around it. The parameters hold no expressions. */
function contextFor(
	parameters,
	credential,
	input,
	{ type = 'payPalInvoice', contextData = {}, timezone } = {},
) {
	const { authentication, operation, inputMode } = parameters;
	const shape = [
		type,
		timezone,
		authentication,
		operation,
		inputMode,
		...Object.keys(parameters),
	].join();
	if (!workflowsByShape.has(shape)) {
		const nodes = [nodeOf(type, parameters, credential)];
		workflowsByShape.set(
			shape,
			workflowOf({ types: { [type]: invoiceNode }, nodes, settings: { timezone } }),
		);
	}
	const workflow = workflowsByShape.get(shape);
	const node = workflow.getNode('PayPal');
	Object.assign(node.parameters, parameters);
	const runData = { resultData: { runData: {} }, executionData: { contextData } };
	const data = { main: [input] };
	return new core.ExecuteContext(
		...[workflow, node, additionalDataFor(credential), 'manual', runData, 0, input, data],
		{ node, data, source: null },
		[],
	);
}

/** For tests of thousands of runs. `transport` stands in for n8n's HTTP helper. */
async function executeNode(parameters, credential, transport, file, timezone) {
	const context = contextFor(
		parameters,
		credential,
		[{ json: {}, binary: file && binaryOf(file) }],
		{ timezone },
	);
	context.helpers.httpRequest = transport;
	return await invoiceNode.execute.call(context).then(
		([output]) => ({ items: output, json: output.map(({ json }) => json) }),
		(error) => ({ error }),
	);
}

async function testCredential(api, data) {
	const { testedBy } = invoiceNode.description.credentials.find(
		({ name }) => name === CREDENTIALS[api].name,
	);
	return await invoiceNode.methods.credentialTest[testedBy].call(new core.CredentialTestContext(), {
		data: withDefaults(api, data),
	});
}

async function listSearch(method, parameters, credential, ...args) {
	const workflow = workflowOf({ nodes: [nodeOf('payPalInvoice', parameters, credential)] });
	const context = new core.LoadOptionsContext(
		workflow,
		workflow.getNode('PayPal'),
		additionalDataFor(credential),
		'parameters',
	);
	return await invoiceNode.methods.listSearch[method].call(context, ...args);
}

module.exports = {
	core,
	startNode,
	runNode,
	executeNode,
	contextFor,
	testCredential,
	listSearch,
	plainNode,
	nodeOf,
	workflowOf,
	additionalDataFor,
	invoiceNode,
	triggerNode,
	pollNode,
	CREDENTIALS,
	NEWEST,
};
