const { invoice, poller, trigger } = require('../../support/descriptions');
const { contextFor, invoiceNode, startNode } = require('../../support/engine');
const { useSimulator } = require('../../support/jest');
const { asJson, INVOICE } = require('../../support/shop');

const { onOne } = useSimulator();

onOne(
	'rest',
	"the key and the number are in the execution's custom data",
	async ({ credential }) => {
		const parameters = {
			operation: 'createAndSend',
			deduplicationKey: 'D-1',
			...asJson({ ...INVOICE, number: '7' }),
		};
		expect((await startNode(parameters, { credential })).data.resultData.metadata).toEqual({
			deduplicationKey: 'D-1',
			invoiceNumber: '7',
		});
	},
);

onOne(
	'rest',
	"an agent's tool calls each have their own journal",
	async ({ credential, account }) => {
		const contextData = {};
		const call = async (json) => {
			const parameters = { operation: 'createAndSend', ...asJson({ ...INVOICE, ...json }) };
			const context = contextFor(parameters, credential, [{ json }], {
				type: 'payPalInvoiceTool',
				contextData,
			});
			return await invoiceNode.execute.call(context).catch(() => undefined);
		};
		account.fault = ({ operation }) =>
			operation === 'send' ? { status: 422, body: '{}' } : undefined;
		await call({ note: 'First' });
		account.fault = undefined;
		await call({ note: 'Second' });
		expect([...account.invoices.values()].map(({ stage }) => stage)).toEqual(['DRAFT', 'SENT']);
	},
);

it.each([
	['PayPalInvoiceTrigger/__schema__/v1.0.0', 'eventId'],
	['PayPalInvoicePollTrigger/__schema__/v1.0.0', 'daysOverdue'],
	['PayPalInvoice/__schema__/v1.2.0/invoice/reconcile', 'finding'],
])('the schema %s names the field %s', (file, field) =>
	expect(require(`../../../dist/nodes/${file}.json`).properties).toHaveProperty(field),
);

it("each node has a hint for n8n's workflow builder", () => {
	for (const { builderHint } of [invoice, trigger, poller])
		expect(builderHint.searchHint).toMatch(/^\w.*\.$/);
});
