// What a person does in the editor without the manual, and what it must not lead to.
const assert = require('node:assert/strict');
const { fieldInSight } = require('../../../dist/nodes/PayPalInvoice/fields/document');
const { loadExample } = require('../../../scripts/demo/examples');
const { waitFor } = require('../../support/net');
const { PARTIES } = require('../../support/parties');
const { seedInvoice } = require('../../support/seed');
const { asJson, INVOICE } = require('../../support/shop');
const { addMerchant, chain, invoiceNode, manual } = require('../n8n/workflows');

module.exports = async (editor, world, step) => {
	const { page } = editor;
	const open = async (node) => {
		await editor.open(chain(manual(), node));
		await editor.openNode('PayPal');
	};
	const choices = () => page.getByRole('option').filter({ visible: true });
	const saved = async (holds) => {
		const id = /workflow\/([^/?]+)/.exec(page.url())[1];
		await editor.closeNode();
		await page.keyboard.press('Control+s');
		return await waitFor('the workflow to be saved', async () =>
			(await world.n8n.api('GET', `/workflows/${id}`)).nodes.find(holds),
		);
	};

	await step('adding Dry Run turns it on, so that running the step writes nothing', async () => {
		const { account, credentials } = await addMerchant(world, 'rest');
		await open(invoiceNode(asJson(INVOICE), credentials));
		await editor.byId('node-parameters').getByPlaceholder('Add option').click();
		await page.getByText('Dry Run', { exact: true }).filter({ visible: true }).waitFor();
		assert.equal(
			await page.getByText('Subject', { exact: true }).filter({ visible: true }).count(),
			0,
		);
		await page.getByText('Dry Run', { exact: true }).filter({ visible: true }).click();
		await editor.field('dryRun').waitFor();
		await editor.byId('node-execute-button').click();
		await editor.expectText('output-panel', 'This was a dry run');
		await editor.shot('dry-run');
		assert.deepEqual([account.invoices.size, account.emails], [0, []]);
		assert.equal((await saved(({ parameters }) => parameters.options?.dryRun)).name, 'PayPal');
	});

	await step(
		'a workflow of 1.3 opens with its values and its credential, and runs the same',
		async () => {
			const { account, credentials } = await addMerchant(world, 'rest');
			await addMerchant(world, 'classic');
			const invoice = seedInvoice(account);
			const parameters = {
				operation: 'markAsPaid',
				invoiceId: { __rl: true, mode: 'id', value: invoice.id },
				additionalFields: { amount: '40.00' },
			};
			await open({ ...invoiceNode(parameters, credentials), typeVersion: 1.3 });
			assert.equal(await editor.field('amount').locator('input').inputValue(), '40.00');
			await editor.byId('node-execute-button').click();
			await editor.expectText('output-panel', 'partiallyPaid');
			assert.equal(invoice.payments[0].units, 4000n);
		},
	);

	await step(
		'an imported example lists each credential once, and keeps the one that is clicked',
		async () => {
			const shop = { ...world, ...(await addMerchant(world, 'rest')) };
			const workflow = loadExample('overdue-reminders', shop);
			for (const node of workflow.nodes) delete node.credentials;
			await editor.open(workflow);
			await editor.openNode('Remind');
			await editor.byId('node-credentials-select').click();
			const { id, name } = shop.credentials.payPalInvoicingRestApi;
			await editor.byId(`node-credentials-select-item-${id}`).waitFor();
			assert.equal(await choices().filter({ hasText: name }).count(), 1);
			await editor.byId(`node-credentials-select-item-${id}`).click();
			await saved(
				(node) => node.name === 'Remind' && node.credentials?.payPalInvoicingRestApi?.id === id,
			);
		},
	);

	await step('changing a PDF to an e-invoice shows the details that it needs', async () => {
		const { account, credentials } = await addMerchant(world, 'rest');
		const invoiceId = { __rl: true, mode: 'id', value: seedInvoice(account).id };
		await open(invoiceNode({ operation: 'getDocument', invoiceId }, credentials));
		await editor.choose('format', 'XRechnung');
		await editor.byId('node-execute-button').click();
		await editor.expectText('output-panel', /Under Seller, add:.*VAT ID/);
		await editor.shot('e-invoice');
		for (const party of ['seller', 'buyer'])
			for (const detail of ['name', 'line1', 'postalCode', 'city', 'countryCode', 'vatId'])
				await editor.fill(fieldInSight(party, detail), PARTIES[party][detail]);
		await editor.fill('sellerContactName', 'Accounts');
		await editor.fill('sellerPhone', PARTIES.seller.phone);
		await editor.fill('buyerReference', 'PO-4711');
		await editor.byId('node-parameters').getByPlaceholder('Add option').click();
		await page.getByText('VAT Category', { exact: true }).filter({ visible: true }).click();
		await editor.byId('node-execute-button').click();
		await editor.expectText('output-panel', /\.xml/);
	});

	await step("the simulator opens an invoice's short link", async () => {
		const { id, number } = seedInvoice(world.simulator.addAccount());
		const payer = await page.context().browser().newPage();
		await payer.goto(world.simulator.links.short({ id }));
		await payer.getByText(`Invoice ${number}`).waitFor();
		await payer.close();
	});
};
