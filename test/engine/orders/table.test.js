// The manual's table of what is billed, skipped and recorded in each system, held against the node.
const fs = require('node:fs');
const { useSimulator } = require('../../support/jest');
const { BUILDERS, PAYER, PLAIN_CART } = require('../../support/orders');
const { ORDER_SYSTEMS } = require('../../../dist/nodes/invoice/stored/orderKey');

const { shop } = useSimulator();
const DEALS = {
	hubSpot: {
		id: '7',
		properties: {
			dealname: 'Design',
			amount: '100',
			deal_currency_code: 'USD',
			dealstage: 'closedwon',
			hs_object_id: '7',
		},
	},
	pipedrive: {
		id: 7,
		title: 'Design',
		value: 100,
		currency: 'USD',
		status: 'won',
		stage_id: 1,
		pipeline_id: 1,
	},
};
/** For each column: the result without an invoice, and that with one. */
const RESULTS = [
	['sent', 'alreadyBilled'],
	['skipped', 'skipped'],
	['skipped', 'paymentRecorded'],
	['skipped', 'canceled'],
];

const rows = fs
	.readFileSync(require.resolve('../../../docs/reference/orders.md'), 'utf8')
	.split('these values tell which it is')[1]
	.split('\n\n')[1]
	.split('\n')
	.slice(2)
	.map((line) => line.split('|').slice(1, -1));
const facts = rows.flatMap(([label, ...columns]) =>
	columns.flatMap((cell, column) =>
		Array.from(cell.matchAll(/`(.+?): (.+?)`/g), ([, path, value]) => [
			label.trim().replace(/^./, (first) => first.toLowerCase()),
			path,
			value,
			RESULTS[column],
		]),
	),
);

it('has a row for every system', () =>
	expect(new Set(facts.map(([system]) => system))).toEqual(new Set(ORDER_SYSTEMS)));

it.each(facts)('%s with %s: %s', async (system, path, value, results) => {
	const owed = DEALS[system] ?? BUILDERS[system](PLAIN_CART, 7).order;
	const order = structuredClone(owed);
	const steps = path.split('.');
	steps
		.slice(0, -1)
		.reduce(
			(part, step) => (part[step] ??= step.endsWith('s') && steps.at(-1) === '0' ? [] : {}),
			order,
		)[steps.at(-1)] = /^(true|false|\d+)$/.test(value) ? JSON.parse(value) : value;
	const bill = async (merchant, item) =>
		(
			await merchant.one(
				'createAndSend',
				{ inputMode: 'order', payerEmail: PAYER },
				{ items: [item] },
			)
		).result;
	const [fresh, billed] = [await shop('rest'), await shop('rest')];
	await bill(billed, owed);
	expect([await bill(fresh, order), await bill(billed, order)]).toEqual(results);
});
