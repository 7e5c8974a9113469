const { useSimulator } = require('../../support/jest');
const { AWKWARD, comparable, playLifecycle, richInvoice } = require('../../support/lifecycle');
const { daysFromNow } = require('../../support/seed');
const { on } = require('../../support/shop');

const { shop } = useSimulator();
const play = async (api, credential) => {
	const opened = await shop(api, credential);
	// Only version 1 sends a partial refund on Classic too; recorded.test.js has the other outcome.
	opened.typeVersion = 1;
	opened.account.takesPartialRefunds = true;
	return { steps: await playLifecycle(opened.run), opened };
};
let reference;
beforeAll(async () => (reference = await play('rest')));

/** Without the two known differences: REST's name for a recorded refund, and its ignored Subject. */
const alike = (steps) =>
	JSON.parse(
		JSON.stringify(comparable(steps))
			.replaceAll('markedAsRefunded', 'refunded')
			.replace(/"[^"]*ignores Subject[^"]*"/g, ''),
	);

const FORMATS = ['JSON', 'NV', 'XML'];
const PAIRINGS = [
	...FORMATS.flatMap((request) => FORMATS.map((response) => [request, response])),
	['SOAP', 'JSON'],
];

it('takes an invoice through its whole life', async () => {
	const { steps, opened } = reference;
	const figures = Object.entries(steps).map(([name, step]) => [
		name,
		step.error
			? 'refused'
			: [step.status, step.total, step.amountPaid, step.amountRefunded, step.amountDue]
					.join(' ')
					.trim(),
	]);
	expect(Object.fromEntries(figures)).toEqual({
		create: 'draft 74.21 0.00 0.00 74.21',
		get: 'draft 74.21 0.00 0.00 74.21',
		'cancel a draft': 'refused',
		update: 'draft 64.21 0.00 0.00 64.21',
		send: 'sent 64.21 0.00 0.00 64.21',
		'send again': 'sent 64.21 0.00 0.00 64.21',
		remind: 'sent 64.21 0.00 0.00 64.21',
		'pay part': 'partiallyPaid 64.21 20.00 0.00 44.21',
		'pay the rest': 'markedAsPaid 64.21 64.21 0.00 0.00',
		'pay again': 'refused',
		'mark as unpaid': 'sent 64.21 0.00 0.00 64.21',
		'pay all': 'markedAsPaid 64.21 64.21 0.00 0.00',
		'refund part': 'partiallyRefunded 64.21 64.21 4.21 0.00',
		'refund the rest': 'refunded 64.21 64.21 64.21 0.00',
		'get by number': 'refunded 64.21 64.21 64.21 0.00',
		'create and send': 'sent 999 0 0 999',
		'create and send again': 'sent 999 0 0 999',
		'get many': '',
		'delete a sent one': 'refused',
		cancel: 'canceled 999 0 0 0',
		'create another': 'draft 999 0 0 999',
		'generate number': '',
		delete: '',
		'get a deleted one': 'refused',
	});
	expect(steps.get).toMatchObject({
		...richInvoice('payer@example.com', '0151'),
		dueDate: daysFromNow(30),
	});
	expect(steps['get many'].map(({ number }) => number)).toEqual(['0152', '0151']);
	expect(steps['generate number'].number).toBe('0154');
	expect(steps.delete).toMatchObject({ deleted: true, number: '0153' });
	expect(opened.account.emails.map(({ kind }) => kind)).toEqual([
		'invoice',
		'reminder',
		'invoice',
		'cancellation',
	]);
});

it.each(PAIRINGS)(
	'gives the same output on Classic, from %s to %s',
	async (requestFormat, responseFormat) => {
		const { steps, opened } = await play('classic', { requestFormat, responseFormat });
		expect(alike(steps)).toEqual(alike(reference.steps));
		expect(new Set(opened.calls().map(({ operation }) => operation)).size).toBe(13);
		expect(opened.account.emails[1]).toMatchObject({ subject: AWKWARD, note: AWKWARD });
	},
);

it("gives the same raw reply in each of Classic's formats", async () => {
	const classic = await shop('classic');
	const invoice = await classic.create(richInvoice('payer@example.com', '0151'));
	const raws = [];
	for (const [requestFormat, responseFormat] of PAIRINGS) {
		Object.assign(classic.credential, { requestFormat, responseFormat });
		const { responseEnvelope, ...raw } = (
			await classic.one('get', { ...on(invoice), options: { simplify: false } })
		).raw;
		expect(responseEnvelope.ack).toBe('Success');
		raws.push(raw);
	}
	expect(raws[0].invoice.number).toBe('0151');
	for (const raw of raws) expect(raw).toEqual(raws[0]);
});

it("leaves null what Classic's replies do not give, and REST's do", async () => {
	const [classic, rest] = [await shop('classic'), await shop('rest')];
	expect(await classic.bill()).toMatchObject({ invoiceDate: null, dueDate: null });
	expect(await rest.bill()).toMatchObject({ invoiceDate: daysFromNow(0), dueDate: daysFromNow(0) });
	for (const each of [classic, rest]) each.seed({ paid: '30.00' });
	expect(await classic.one('getAll')).toMatchObject({
		status: 'partiallyPaid',
		amountPaid: null,
		amountDue: null,
		payerViewUrl: null,
	});
	expect(await rest.one('getAll')).toMatchObject({
		status: 'partiallyPaid',
		amountPaid: '30.00',
		amountDue: '70.00',
	});
});
