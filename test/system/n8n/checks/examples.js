const assert = require('node:assert/strict');
const fs = require('node:fs');
const { exampleNames, loadExample } = require('../../../../scripts/demo/examples');
const { postWhenListening, waitFor } = require('../../../support/net');
const { daysFromNow, seedInvoice } = require('../../../support/seed');
const { check } = require('../../../support/checks');
const { addMerchant } = require('../workflows');
const { dealOf } = require('../../../../scripts/demo/office');
const { nightlyReport } = require('../nightly');
const { playOverdue, upload } = require('../../../../scripts/demo/plays');
const { playOrders } = require('../../../../scripts/demo/orders');
const { checkBank, checkDocument, checkMonth } = require('../monthEnd');
const { addModel } = require('../model');
const { seedMonth } = require('../../../../scripts/demo/monthEnd');
const playSheet = require('./sheet');

const REFUSALS = {
	rest: { status: 422, body: '{"name":"UNPROCESSABLE_ENTITY"}' },
	classic: {
		status: 200,
		body: 'responseEnvelope.ack=Failure&error(0).errorId=580022&error(0).message=No',
	},
};

const WORKBOOK = require.resolve('../../../cases/workbooks/dates1900-libreoffice.xlsx');

/** The next notice that an example has sent of a failed item. */
const notice = async (office) => (await waitFor('the notice', () => office.notices.shift())).text;

const billsOrders = (name, totals, paidId, withBadItem) => async (shop, workflow) => {
	const workflows = { [name]: await shop.n8n.addWorkflow(workflow) };
	const { invoices, repeats, marked } = await playOrders({ ...shop, workflows }, name);
	assert.deepEqual(
		[invoices.map(({ total }) => total), repeats.map(({ alreadyExisted }) => alreadyExisted)],
		[totals, [true, true]],
	);
	const invoiced = () => shop.account.emails.filter(({ kind }) => kind === 'invoice').length;
	assert.deepEqual([invoiced(), marked], [2, [paidId]]);

	withBadItem(shop.office);
	for (let run = 0; run < 2; run++) {
		const { error } = await shop.n8n.runManually(workflows[name], 'Every Hour');
		assert.match(error.message, /1 of the items failed/);
		assert.match(await notice(shop.office), /no email address/);
		assert.equal(invoiced(), 3);
	}
};

const played = (name, play) => async (shop, workflow) =>
	await play({
		...shop,
		examples: { [name]: workflow },
		workflows: { [name]: await shop.n8n.addWorkflow(workflow) },
	});

async function runMonthly({ n8n, account }, workflow) {
	seedMonth(account);
	const run = await n8n.runManually(await n8n.addWorkflow(workflow), 'On the First');
	assert.ifError(run.error?.message);
	return run;
}

/** Only what is ours to collect is billed, and a payment moves no order back. */
async function collectsOwnOrders({ n8n, account, office }, workflow) {
	const id = await n8n.addWorkflow(workflow);
	const like = (number, method) => ({
		...office.orders.find((each) => each.id === 728),
		id: number,
		number: String(number),
		status: 'on-hold',
		payment_method: method,
	});
	office.orders = [
		like(901, 'bacs'),
		{ ...like(902, 'stripe'), status: 'processing', date_paid: `${daysFromNow(0)}T10:00:00` },
		like(903, 'club_account'),
		like(904, 'bacs'),
	];
	office.warnings.length = 0;
	await n8n.setActive(id, true);
	await waitFor('the trigger to take its snapshot', () => n8n.hasStaticData(id));
	await n8n.setActive(id, false);
	await n8n.runManually(id, 'Every Hour');
	const { output } = await n8n.runManually(id, 'Every Hour');
	const billed = output('Send Invoice').filter(({ skipped }) => !skipped);
	assert.deepEqual(
		billed.map(({ order }) => order.id),
		['901', '904'],
	);
	assert.deepEqual(
		office.warnings.map(({ text }) => /Order (\d+): .*club_account/.exec(text)?.[1] ?? text),
		['903'],
	);

	office.orders[0].status = 'completed';
	for (const { invoiceId } of billed) account.pay(account.find(invoiceId), { viaPayPal: true });
	await n8n.setActive(id, true);
	await waitFor('the waiting order to be marked', () => office.orders[3].status === 'processing');
	await n8n.setActive(id, false);
	assert.equal(office.orders[0].status, 'completed');
}

const PLAYS = {
	'record-bank-transfers': played('record-bank-transfers', checkBank),
	'close-the-month': played('close-the-month', checkMonth),
	'file-paid-invoices': played('file-paid-invoices', checkDocument),
	'woocommerce-orders': billsOrders(
		'woocommerce-orders',
		['157.19', '46.49'],
		'727',
		({ orders }) => {
			const like = (id, more) => ({
				...orders[1],
				id,
				number: String(id),
				status: 'on-hold',
				...more,
			});
			orders.unshift(like(801, { billing: {} }), like(802));
		},
	),
	'salesforce-opportunities': billsOrders(
		'salesforce-opportunities',
		['126.00', '33.75'],
		'006727',
		({ opportunities: all }) =>
			all.unshift(
				{ ...all[1], Id: '006801', OpportunityContactRoles: null },
				{ ...all[1], Id: '006802' },
			),
	),
	async 'crm-deal-to-invoice'({ n8n, account, office }, workflow) {
		await n8n.deploy(workflow);
		const url = `${n8n.url}/webhook/${workflow.nodes[0].parameters.path}`;
		for (const result of ['sent', 'alreadyBilled']) {
			const { data } = await postWhenListening(url, dealOf(7, { currency: 'usd', total: 153.97 }));
			assert.deepEqual([data.result, data.total, account.emails.length], [result, '153.97', 1]);
		}
		const { status } = await fetch(url, {
			method: 'POST',
			headers: { 'Content-Type': 'application/json' },
			body: JSON.stringify(dealOf(8, { total: 1 })),
		});
		assert.equal(status, 500);
		assert.match(await notice(office), /Expected Total/);
	},
	'sheet-rows-to-invoices': playSheet,
	async 'journal-to-quickbooks'(shop, workflow) {
		await runMonthly(shop, workflow);
		const [header, ...rows] = String(shop.office.files.pop()).trim().split('\n');
		assert.equal(header, 'Journal No,Journal Date,Account Name,Description,Debits,Credits,Name');
		const [debits, credits] = [-3, -2].map((place) =>
			rows.reduce((cents, row) => cents + Math.round(row.split(',').at(place) * 100), 0),
		);
		assert.ok(debits > 0 && debits === credits);
		assert.deepEqual(
			[",'=Sample Works", ',=Sample'].map((text) => rows.some((row) => row.includes(text))),
			[true, false],
		);
	},
	async 'file-the-months-documents'(shop, workflow) {
		const { output } = await runMonthly(shop, workflow);
		// Four invoices, and the credit note for a refund.
		assert.equal(output('Get the PDF').length, 5);
		assert.deepEqual(
			shop.office.files.splice(0).map((file) => file.toString('latin1', 0, 5)),
			Array(5).fill('%PDF-'),
		);
	},
	async 'mail-statements'(shop, workflow) {
		seedInvoice(shop.account, {
			billing: { email_address: undefined, business_name: 'No Address Ltd' },
		});
		await runMonthly(shop, workflow);
		assert.deepEqual(
			shop.office.reports
				.splice(0)
				.flatMap(({ to }) => to ?? [])
				.sort(),
			['placeholderpress@example.com', 'sampleworks@example.com'],
		);
		assert.match(await notice(shop.office), /No Address Ltd got no statement/);
	},
	async 'check-an-upload'({ n8n, account }, workflow) {
		seedInvoice(account, { number: 'A-1' });
		await n8n.deploy(workflow);
		assert.match(
			await upload(n8n, workflow, 'Invoice,Total\nA-1,90.00', 'books.csv'),
			/Amount differs \(1\)/,
		);
		assert.match(
			await upload(n8n, workflow, '%PDF-1.7', 'books.pdf'),
			/could not be checked.*is a PDF.*Upload another file/s,
		);
	},
	async 'paid-to-crm'({ n8n, account, api, office }, workflow) {
		await n8n.deploy(workflow);
		if (api === 'classic')
			account.ipnUrl = `${n8n.url}/webhook/${workflow.nodes[0].webhookId}/webhook`;
		else await waitFor('the registration', () => account.webhooks.size === 1);
		account.pay(seedInvoice(account, { number: '0151' }), { viaPayPal: true });
		const { number, amount } = await waitFor('the CRM to be told', () => office.payments.shift());
		assert.deepEqual([number, amount], ['0151', '100.00']);
	},
	async 'deals-against-invoices'({ n8n, account, office }, workflow) {
		seedInvoice(account, { number: 'D-1042-YHJ9WDXD', amount: '153.97' });
		office.deals = [dealOf('D-1042', { paid: true }), dealOf('D-1043', { paid: false })];
		const { output } = await n8n.runManually(await n8n.addWorkflow(workflow), 'Every Night');
		assert.deepEqual(
			output('Reconcile').map(({ finding, deduplicationKey }) => [finding, deduplicationKey]),
			[
				['paymentMismatch', 'D-1042'],
				['missingInPayPal', 'D-1043'],
			],
		);
	},

	async 'nightly-reconciliation'(shop, workflow) {
		const { subject, text } = await nightlyReport(shop, workflow);
		assert.match(subject, /4 differences, 1 overdue/);
		assert.match(
			text,
			/Payment differs \(1\)\n- 2031-0002: .*Awaiting Payment.*marked as paid. \(line 7\)/,
		);

		const { account, n8n, office } = shop;
		for (const [number, amount] of [
			['1001', '2380.00'],
			['1002', '297.50'],
		])
			seedInvoice(account, { number, amount, currency: 'EUR' });
		office.export = fs.readFileSync(WORKBOOK);
		await n8n.runManually(await n8n.addWorkflow(workflow), 'Every Night');
		assert.match(
			office.reports.pop().text,
			/Amount differs \(1\)\n- 1002: 309.40 EUR in the books, 297.50 EUR at PayPal/,
		);
	},

	async 'overdue-reminders'(shop, workflow) {
		workflow.nodes.find(({ name }) => name === 'Add a Late Fee').disabled = false;
		seedInvoice(shop.account);
		// Retry On Fail tries the refused one again, and never the other.
		let tries = 0;
		shop.account.fault = ({ operation }) =>
			/remind/i.test(operation) && ++tries !== 2 ? REFUSALS[shop.api] : undefined;
		const workflows = { 'overdue-reminders': await shop.n8n.addWorkflow(workflow) };
		const reminders = await playOverdue({ ...shop, workflows }, ['LATE-1', 'LATE-2']);

		assert.match(await notice(shop.office), /^Overdue reminders/);
		shop.account.fault = undefined;
		await shop.n8n.setActive(workflows['overdue-reminders'], false);
		for (let click = 0; click < 2; click++) {
			const { output } = await shop.n8n.runManually(
				workflows['overdue-reminders'],
				'Invoice Overdue',
			);
			assert.deepEqual(
				output('Remind').map(({ dryRun }) => dryRun),
				[true],
			);
		}
		assert.deepEqual(
			[reminders.length, shop.account.emails.filter(({ kind }) => kind === 'reminder').length],
			[1, 1],
		);
		if (shop.api === 'classic') return;
		const late = seedInvoice(shop.account, { date: daysFromNow(-61), due: daysFromNow(-31) });
		await shop.n8n.setActive(workflows['overdue-reminders'], true);
		await waitFor('the late fee', () => late.totals.total === 14_000n);
		await shop.n8n.setActive(workflows['overdue-reminders'], false);
	},

	async 'agent-with-approval'({ n8n, account }, workflow) {
		const invoice = JSON.stringify({
			payerEmail: 'a@example.com',
			currencyCode: 'USD',
			items: [{ name: 'Design', quantity: 2, unitPrice: 70 }],
		});
		workflow.nodes.find(({ name }) => name === 'Model').credentials = await addModel(
			n8n,
			function* () {
				return (yield ['Preview', { invoice }]).includes('140.00') ? invoice : 'The preview failed';
			},
		);
		const id = await n8n.deploy(workflow);
		const submit = (url, value) => {
			const form = new FormData();
			form.append('field-0', value);
			return postWhenListening(url, form);
		};
		for (const [index, decision] of ['Discard', 'Send'].entries()) {
			const { formWaitingUrl } = (
				await submit(`${n8n.url}/form/${workflow.nodes[0].webhookId}`, 'Bill two designs')
			).data;
			const executionId = await waitFor('the run', async () => (await n8n.executionIds(id))[index]);
			const { status, error } = await n8n.execution(executionId);
			assert.deepEqual([status, error, account.invoices.size], ['waiting', undefined, 0]);
			assert.match(
				await (await fetch(formWaitingUrl)).text(),
				/Send 140.00 USD to a@example.com.*2 × Design at 70.00/s,
			);
			await submit(formWaitingUrl, decision);
			await waitFor(
				'the run to end',
				async () => (await n8n.execution(executionId)).status !== 'waiting',
			);
		}
		assert.deepEqual(
			account.emails.map(({ to }) => to),
			['a@example.com'],
		);
	},
};

module.exports = async (world) => {
	for (const api of ['rest', 'classic']) {
		for (const name of exampleNames.filter((each) => each.includes(process.env.EXAMPLE ?? ''))) {
			await check(`the example ${name} runs on ${api}`, async () => {
				const shop = { ...world, ...(await addMerchant(world, api)) };
				await PLAYS[name](shop, loadExample(name, shop));
				if (name === 'woocommerce-orders') await collectsOwnOrders(shop, loadExample(name, shop));
			});
		}
	}
};
