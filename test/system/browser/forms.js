// The examples' forms, filled in as a person does.
const assert = require('node:assert/strict');
const { loadExample } = require('../../../scripts/demo/examples');
const { FORMATS } = require('../../support/bankFiles');
const { daysFromNow, seedInvoice } = require('../../support/seed');
const { waitFor } = require('../../support/net');
const { addMerchant } = require('../n8n/workflows');

module.exports = async (editor, world, step) => {
	const page = await editor.page
		.context()
		.browser()
		.newPage({ viewport: { width: 1000, height: 700 } });
	async function publish(name, triedNode) {
		const shop = { ...world, ...(await addMerchant(world, 'rest')) };
		const workflow = loadExample(name, shop);
		if (triedNode)
			workflow.nodes.find((node) => node.name === triedNode).parameters.options.dryRun = true;
		await world.n8n.deploy(workflow);
		const url = `${world.n8n.url}/form/${workflow.nodes[0].parameters.options.path}`;
		await waitFor('the form to be published', async () => (await page.goto(url)).ok());
		return shop;
	}
	async function upload(content, expected, picture) {
		await page
			.locator('input[type=file]')
			.setInputFiles({ name: 'file.csv', mimeType: 'text/csv', buffer: Buffer.from(content) });
		await page.getByRole('button', { name: 'Submit' }).click();
		await page.getByText(expected).first().waitFor();
		await editor.shot(`form-${picture}`, page);
	}
	const goBack = () => page.getByRole('link', { name: 'Upload another file' }).click();
	async function tick(expected) {
		await page.getByRole('checkbox').first().check();
		await page.getByRole('button', { name: 'Record what is ticked' }).click();
		await page.getByText(expected).waitFor();
	}
	const HOSTILE = '{{ 6 * 7 }} $& <b>x</b>';
	const statement = FORMATS.camt([
		{ day: daysFromNow(-1), amount: '100.00', name: 'Alder Tools', text: 'RE-101' },
		{ day: daysFromNow(-1), amount: '77.00', name: `Birch Media ${HOSTILE}`, text: 'Thank you' },
	]);
	const seedTwo = ({ account }) =>
		[
			['RE-101', '100.00', 'Alder Tools'],
			['RE-102', '77.00', 'Birch Media'],
		].map(([number, amount, business_name]) =>
			seedInvoice(account, {
				number,
				amount,
				currency: 'EUR',
				date: daysFromNow(-9),
				billing: { business_name },
			}),
		);
	const counts = (invoices) => invoices.map(({ payments }) => payments.length);

	await step(
		'a ticked suggestion is recorded, and the next upload calls it already recorded',
		async () => {
			const invoices = seedTwo(await publish('record-bank-transfers'));
			await upload(statement, '1 recorded, 1 to look at', 'bank-suggestions');
			await page.getByText(HOSTILE).waitFor();
			assert.deepEqual(counts(invoices), [1, 0]);
			await tick('1 more recorded');
			await goBack();
			await upload(statement, '0 recorded, 0 to look at', 'bank-again');
			assert.deepEqual(
				[await page.getByText('Already recorded').count(), counts(invoices)],
				[2, [1, 1]],
			);
			await goBack();
			await upload('%PDF-1.7', 'could not be matched', 'bank-error');
		},
	);
	await step("the bank's form records nothing in a dry run, and says so", async () => {
		const invoices = seedTwo(await publish('record-bank-transfers', 'Match Bank Payments'));
		await upload(statement, 'Dry run: 1 would be recorded', 'bank-dry-run');
		await tick('Dry run: nothing was recorded');
		assert.deepEqual(counts(invoices), [0, 0]);
	});
	await step(
		"the sheet's form and the books' form show a dry run and an error as pages with a way back",
		async () => {
			await publish('sheet-rows-to-invoices', 'Send Invoices');
			const rows =
				'Customer,Period,Email,Currency,Item,Quantity,Price\nAcme,2031-01,a@example.com,USD,Design,2,70\nBolt,2031-01,b@example.com,EUR,Hosting,1,9,90\nCrux,2031-01,,USD,Print,1,5';
			await upload(rows, 'Dry run: 1 would be sent, 2 to correct', 'sheet-dry-run');
			await goBack();
			await upload('Name,Price\nA,5', 'has no column', 'sheet-error');
			await publish('check-an-upload');
			await upload('%PDF-1.7', 'could not be checked', 'books-error');
			await goBack();
			await page.getByRole('button', { name: 'Submit' }).waitFor();
		},
	);
	await page.close();
};
