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
		const call = async (payerEmail, count) => {
			const parameters = { operation: 'createAndSend', ...asJson({ ...INVOICE, payerEmail }) };
			const input = Array(count).fill({ json: { payerEmail } });
			const context = contextFor(parameters, credential, input, {
				type: 'payPalInvoiceTool',
				contextData,
			});
			return await invoiceNode.execute.call(context).catch(() => undefined);
		};
		// The first call fails after its first item, and so leaves a record of that item behind.
		account.fault = ({ operation }) =>
			operation === 'create' && account.invoices.size > 0 ? { status: 422, body: '{}' } : undefined;
		await call('first@example.com', 2);
		account.fault = undefined;
		await call('second@example.com', 1);
		expect(account.emails.map(({ to }) => to)).toEqual(['first@example.com', 'second@example.com']);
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
