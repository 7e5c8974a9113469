// A new user's first hour, in real n8n and a real browser. The first steps are the README's.
// Screenshots go to test-results/.
const assert = require('node:assert/strict');
const { startN8n } = require('../n8n/instance');
const {
	addMerchant,
	base,
	chain,
	invoiceNode,
	manual,
	pollNode,
	triggerNode,
	triggerUrl,
} = require('../n8n/workflows');
const { startSimulator } = require('../../simulator');
const { ipnParameters, ipnPayment } = require('../../support/ipnCases');
const { waitFor } = require('../../support/net');
const { seedInvoice } = require('../../support/seed');
const { check, suite } = require('../../support/checks');
const { operations } = require('../../support/descriptions');
const { openEditor } = require('./editor');
const fillInForms = require('./forms');
const avoidTraps = require('./traps');
const { photographOperations } = require('./gallery');
const {
	assertAllTaken,
	photographExamples,
	photographFirstScreen,
	picture,
} = require('./pictures');
const { addModel } = require('../n8n/model');
const { connectOffice, startOffice } = require('../../../scripts/demo/office');
const { seedMonth } = require('../../../scripts/demo/monthEnd');
const { openShop } = require('../../support/shop');
const { nightlyReport } = require('../n8n/nightly');
const { loadExample } = require('../../../scripts/demo/examples');

const SIGN_IN = {
	rest: { fields: ['clientId'], secret: 'clientSecret', refusal: /did not accept the Client ID/ },
	classic: {
		fields: ['merchantEmail', 'userId', 'signature'],
		secret: 'password',
		refusal: /Check the credential's API Username/,
	},
};

async function setUpCredential(editor, api, data) {
	const { page } = editor;
	const { fields, secret, refusal } = SIGN_IN[api];

	await editor.choose('environment', 'Custom');
	for (const name of ['baseUrl', ...fields]) await editor.fill(name, data[name]);
	await editor.fill(secret, 'wrong');
	await editor.byId('credential-save-button').click();
	await page.getByText('More details').click();
	await editor.expectText('editCredential-modal', refusal);
	await editor.shot(`credential-${api}-wrong`);
	await editor.fill(secret, data[secret]);
	const [tested] = await Promise.all([
		page.waitForResponse('**/credentials/test'),
		editor.byId('credential-save-button').click(),
	]);
	assert.equal((await tested.json()).data.status, 'OK');
	// n8n closes the dialog once the test has passed.
	await editor.byId('credential-edit-dialog').waitFor({ state: 'hidden' });
}

suite('browser', async () => {
	const world = {
		simulator: await startSimulator(),
		n8n: await startN8n(),
		office: await startOffice(),
	};
	const { simulator, n8n, office } = world;
	await connectOffice(n8n, office);
	office.credentials['@n8n/n8n-nodes-langchain.lmChatOpenAi'] = await addModel(
		n8n,
		function* () {},
	);
	const editor = await openEditor(n8n);
	const { page } = editor;
	const step = (name, work) =>
		check(name, () =>
			work().catch(async (error) => {
				await editor.shot(`failed-${name.replace(/\W+/g, '-')}`);
				throw error;
			}),
		);
	const openWith = async (...nodes) => {
		await editor.open(chain(...nodes));
		await editor.openNode('PayPal');
	};
	// While a run is ending, the same button would stop it.
	const execute = () => editor.byId('node-execute-button').filter({ hasNotText: /stop/i }).click();
	const account = simulator.addAccount();
	const data = simulator.credentials(account);

	await step('searching "PayPal invoice" finds the node', async () => {
		await editor.openNew();
		await editor.byId('canvas-plus-button').click();
		await editor.byId('node-creator-search-bar').fill('PayPal invoice');
		await editor.byId('item-iterator-item').filter({ hasText: 'PayPal Invoice' }).first().click();
		await page.getByText(/^Actions \(\d+\)/).click();
		await page.getByText('Create and send invoice').click();
		await editor.field('payerEmail').waitFor();
	});

	await step(
		'a REST credential fails its test with a wrong secret, and passes with the right one',
		async () => {
			await editor.byId('node-credentials-empty-state').getByRole('button').first().click();
			await setUpCredential(editor, 'rest', data.rest);
		},
	);

	await step(
		'five fields send a first invoice, with the key and Expected Total in sight',
		async () => {
			for (const name of ['deduplicationKey', 'expectedTotal'])
				assert.ok((await editor.field(name).boundingBox()).y < 700);
			await editor.fill('payerEmail', 'customer@example.com');
			await editor.fill('deduplicationKey', 'D-1042');
			await editor.fill('expectedTotal', '1250.00');
			await page.getByText('Add Line Item').click();
			await editor.fill('name', 'Website design');
			await editor.fill('unitPrice', '1,250.00');
			await execute();
			await editor.expectText('output-panel', '1250.00');
			assert.deepEqual(
				account.emails.map(({ to }) => to),
				['customer@example.com'],
			);
			await editor.byId('output-panel').getByText('Table').click();
			for (const text of ['sent', 'D-1042-YHJ9WDXD', '1250.00']) {
				const { x, width } = await editor
					.byId('output-panel')
					.getByText(text, { exact: true })
					.first()
					.boundingBox();
				assert.ok(x + width <= 1440, `${text} ends at ${x + width}`);
			}
			await editor.byId('output-panel').getByText('Schema').click();
			await editor.field('payerEmail').evaluate((field) => field.scrollIntoView({ block: 'end' }));
			await picture(editor, 'first-invoice');
		},
	);

	await step('bad input gives a readable error', async () => {
		await editor.fill('payerEmail', '<b>nobody</b>');
		await editor.fill('unitPrice', '1,250');
		await execute();
		await editor.expectText(
			'node-error-description',
			/"<b>nobody<\/b>" is not one email address.*could be 1250 or 1.25/s,
		);
		await editor.shot('error');
	});

	await step(
		'a Classic credential fails its test with a wrong secret, and passes with the right one',
		async () => {
			await openWith(manual(), invoiceNode({ operation: 'get' }));
			await editor.byId('node-credentials-select').click();
			await editor.byId('node-credentials-select-item-new').click();
			await editor.byId('credential-mode-dropdown-trigger').click();
			await page.getByText('Classic (API Username and Password)').click();
			await editor.field('userId').waitFor();
			await setUpCredential(editor, 'classic', data.classic);
		},
	);

	await step('an invoice is picked from the searchable list', async () => {
		const { id } = seedInvoice(account, { number: 'PICK-7' });
		await editor.byId('rlc-input').click();
		await editor.byId('rlc-item').filter({ hasText: 'D-1042' }).waitFor();
		await editor.shot('picker');
		await editor.byId('rlc-search').fill('pick');
		await editor.byId('rlc-item').filter({ hasText: 'D-1042' }).waitFor({ state: 'hidden' });
		await editor
			.byId('rlc-item')
			.filter({ hasText: 'PICK-7 · payer@example.com · 100.00 USD · Sent' })
			.click();
		await execute();
		await editor.expectText('output-panel', id);
		assert.equal(account.calls.at(-1).api, 'classic');
	});

	await step(
		'listening for IPN shows why a message was turned down, and then an event',
		async () => {
			const node = triggerNode(ipnParameters(simulator));
			await openWith(node);
			for (const [fields, shown] of [
				[{ receiver_email: 'other@example.com' }, 'for another merchant'],
				[{}, 'T1:Completed'],
			]) {
				await execute();
				const { url, headers, body } = simulator.ipn.issue(
					ipnPayment(fields),
					triggerUrl(n8n, node, 'webhook-test'),
				);
				await waitFor(
					'the test URL',
					async () => (await simulator.courier.post({ url, headers, body })) !== 404,
				);
				await editor.expectText('output-panel', shown);
			}
			await editor.shot('trigger-ipn');
		},
	);

	await step('listening for a webhook registers it, shows the event and removes it', async () => {
		const merchant = await addMerchant(world, 'rest');
		await openWith(triggerNode({ events: ['paid'] }, merchant.credentials));
		await execute();
		await waitFor('the registration', () => merchant.account.webhooks.size === 1);
		merchant.account.pay(seedInvoice(merchant.account, { number: 'HOOK-1' }), { viaPayPal: true });
		await editor.expectText('output-panel', 'HOOK-1');
		await editor.shot('trigger-webhook');
		await waitFor('the removal', () => merchant.account.webhooks.size === 0);
	});

	await step("the next node can map an invoice's fields before the first run", async () => {
		const { credentials } = await addMerchant(world, 'rest');
		const bill = invoiceNode({ payerEmail: 'a@example.com' }, credentials);
		await editor.open(chain(manual(), bill, base('Next', 'set', 3.4)));
		await editor.openNode('Next');
		await editor.expectText('ndv-input-panel', 'payerViewUrl');
		await editor.shot('schema-preview');
	});

	await step('a test of the poll trigger shows a recent event', async () => {
		const merchant = await addMerchant(world, 'rest');
		seedInvoice(merchant.account, { number: 'POLL-1', paid: '100.00' });
		await openWith(pollNode({ events: ['paid', 'overdue'] }, merchant.credentials));
		await execute();
		await editor.expectText('output-panel', 'POLL-1');
		await editor.shot('trigger-poll');
	});

	await step("the nightly example's report shows the ledger's text as text", async () => {
		const shop = { ...world, ...(await addMerchant(world, 'rest')) };
		const { html } = await nightlyReport(shop, loadExample('nightly-reconciliation', shop));
		const mail = await page
			.context()
			.browser()
			.newPage({ viewport: { width: 760, height: 600 } });
		await mail.setContent(html);
		await mail.getByText('<b>2031-0009</b>').waitFor();
		await mail.setContent(html.replace(/&(lt|#60);\/?b&(gt|#62);/g, ''));
		await picture(editor, 'report', mail.locator('body'));
		await mail.setViewportSize({ width: 360, height: 600 });
		assert.equal(await mail.evaluate('document.documentElement.scrollWidth'), 360);
		await editor.shot('report-on-a-phone', mail.locator('body'));
		await mail.getByRole('link', { name: '2031-0002' }).click();
		await mail.getByText('Invoice 2031-0002').waitFor();
		await mail.close();
	});

	await step("the month's reports and a statement fit a desktop and a phone", async () => {
		const shop = openShop(simulator, 'rest');
		seedMonth(shop.account);
		const mail = await page.context().browser().newPage();
		for (const [name, operation, output = 'report'] of [
			['close', 'journal'],
			['payments', 'payments'],
			['receivables', 'receivables'],
			['tax', 'tax'],
			['statement', 'receivables', 'statements'],
		]) {
			await mail.setContent((await shop.one(operation, { resource: 'report', output })).html);
			for (const width of [760, 360]) {
				await mail.setViewportSize({ width, height: 300 });
				assert.equal(await mail.evaluate('document.documentElement.scrollWidth'), width);
				await editor.shot(`${name}-${width}`, mail.locator('body'));
				if (name === 'close' && width === 760)
					await picture(editor, 'month-report', mail.locator('body'));
			}
		}
		await mail.close();
	});

	await step('order mode comes first, and shows at most six fields before Options', async () => {
		const { credentials } = await addMerchant(world, 'rest');
		await openWith(manual(), invoiceNode({}, credentials));
		await editor.field('inputMode').click();
		await page.getByRole('option').filter({ visible: true }).first().click();
		await editor.field('order').waitFor();
		const lines = (await editor.byId('node-parameters').innerText()).split('\n');
		const shown = new Set(
			operations
				.find(({ value }) => value === 'createAndSend')
				.fields.map(({ displayName }) => displayName),
		);
		const before = lines.slice(0, lines.indexOf('Options')).filter((line) => shown.has(line));
		await editor.shot('order-mode');
		assert.ok(before.includes('Order') && before.length <= 6, before.join());
	});

	await step(
		'changing to Preview, reloading and changing back keeps the credential and the options',
		async () => {
			const { credentials } = await addMerchant(world, 'rest');
			// The editor would pick this newer one in place of one that it had dropped.
			await addMerchant(world, 'rest');
			const options = { notifyPayer: false, whenChanged: 'revise', dryRun: true };
			await openWith(manual(), invoiceNode({ payerEmail: 'a@example.com', options }, credentials));
			const id = /workflow\/([^/?]+)/.exec(page.url())[1];
			const changeTo = async (label, operation) => {
				await editor.choose('operation', label);
				await editor.closeNode();
				await page.keyboard.press('Control+s');
				return await waitFor('the workflow to be saved', async () =>
					(await n8n.api('GET', `/workflows/${id}`)).nodes.find(
						({ name, parameters }) => name === 'PayPal' && parameters.operation === operation,
					),
				);
			};
			await changeTo('Preview', 'preview');
			await page.reload();
			await editor.openNode('PayPal');
			const saved = await changeTo('Create and Send', undefined);
			assert.deepEqual(
				[saved.parameters.options, saved.credentials.payPalInvoicingRestApi.id],
				[options, credentials.payPalInvoicingRestApi.id],
			);
		},
	);

	await avoidTraps(editor, world, step);
	await fillInForms(editor, world, step);

	await step("the README's picture and each example's are taken", async () => {
		const shop = { ...world, ...(await addMerchant(world, 'rest')) };
		await photographFirstScreen(editor, shop);
		await photographExamples(editor, shop);
		assertAllTaken();
	});

	for (const api of ['rest', 'classic']) {
		await step(
			`every operation on ${api} shows its fields`,
			async () => await photographOperations(editor, await addMerchant(world, api)),
		);
	}
	await page.context().browser().close();
});
