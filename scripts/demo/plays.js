// What the demo shows. Each play tells its story, and gives what happened.
const { postWhenListening, waitFor } = require('../../test/support/net');
const { dealOf } = require('./office');
const { daysFromNow, seedInvoice } = require('../../test/support/seed');

const post = async (url, body) => (await postWhenListening(url, body)).data;

/** Hands a file to a workflow's form, and gives the page that the form ends on. */
async function upload(n8n, { nodes: [{ parameters }] }, content, name) {
	const form = new FormData();
	form.append('field-0', new Blob([content]), name);
	const { formWaitingUrl } = await post(`${n8n.url}/form/${parameters.options.path}`, form);
	return await waitFor('the last page of the form', async () => {
		// n8n never answers a request for this page that comes while the workflow is still running.
		const reply = await fetch(formWaitingUrl, { signal: AbortSignal.timeout(2000) }).catch(
			() => {},
		);
		return reply?.ok && (await reply.text());
	});
}

/** Deal → invoice → paid → the CRM is told → the deals are reconciled. */
async function playLoop({ api, dealUrl, office, simulator, n8n, workflows }) {
	console.log(`\n== ${api === 'rest' ? 'REST, with a webhook' : 'Classic, with IPN'} ==`);
	const deal = dealOf('D-1042');
	const invoice = await post(dealUrl, deal);
	console.log('The CRM posts a deal, and the customer gets this invoice:', invoice);
	const repeat = await post(dealUrl, deal);
	console.log(`The CRM posts it again: ${repeat.number}, alreadyExisted: ${repeat.alreadyExisted}`);

	await post(`${simulator.links.payer({ id: invoice.invoiceId })}/pay`);
	const payment = await waitFor('the payment to reach the CRM', () =>
		office.payments.find(({ number }) => number === invoice.number),
	);
	console.log('The customer pays, and the second workflow tells the CRM:', payment);

	office.deals = [{ ...deal, paid: payment.dealId === deal.id }];
	const findings = (
		await n8n.runManually(workflows['deals-against-invoices'], 'Every Night')
	).output('Reconcile');
	for (const { deduplicationKey, finding, number } of findings)
		console.log(`At night, Reconcile finds the deal ${deduplicationKey} ${finding} to ${number}.`);
	return { invoice, repeat, payment, findings };
}

/** An invoice falls overdue while the workflow is off. Gives the reminders that were emailed. */
async function playOverdue({ n8n, account, workflows }, numbers = ['LATE-1']) {
	const id = workflows['overdue-reminders'];
	await n8n.setActive(id, true);
	await waitFor('the trigger to take its snapshot', async () => await n8n.hasStaticData(id));
	await n8n.setActive(id, false);
	const [{ number }] = numbers.map((each) =>
		seedInvoice(account, { number: each, date: daysFromNow(-38), due: daysFromNow(-8) }),
	);
	await n8n.setActive(id, true);
	const reminders = () => account.emails.filter(({ kind }) => kind === 'reminder');
	await waitFor('the reminder', () => reminders().length > 0);
	console.log(
		`${number} is 8 days late. The poll trigger notices, and ${reminders()[0].to} gets one reminder.`,
	);
	return reminders();
}

module.exports = { playLoop, playOverdue, post, upload };
