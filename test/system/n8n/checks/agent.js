const assert = require('node:assert/strict');
const { check } = require('../../../support/checks');
const { runAgent } = require('../model');
const { addMerchant, invoiceNode } = require('../workflows');

const ASKED = {
	payerEmail: "={{ $fromAI('email') }}",
	itemsMode: 'array',
	itemsJson: "={{ $fromAI('lines', 'A JSON list of name, quantity and unitPrice') }}",
};
const order = (line) => ({
	email: 'asked@example.com',
	lines: JSON.stringify([{ name: 'Design', quantity: 2, ...line }]),
});

module.exports = async (world) => {
	const { n8n } = world;
	// Version 2 calls its tools itself, and version 3 has the engine run them.
	for (const version of [2.2, 3]) {
		const play = async (script, arrange) => {
			const { account, credentials } = await addMerchant(world, 'rest');
			arrange?.(account);
			const tool = (name, operation) => ({
				...invoiceNode({ ...ASKED, operation }, credentials),
				name,
			});
			return {
				account,
				answer: await runAgent(
					n8n,
					version,
					[tool('Preview', 'preview'), tool('Bill', 'createAndSend')],
					script,
				),
			};
		};

		await check(
			`agent ${version}: previews, and mends an error from the message alone`,
			async () => {
				const { account, answer } = await play(function* () {
					const refusal = yield ['Preview', order({ price: 70, taxName: 'VAT', taxRate: 0.19 })];
					const field = /Did you mean \W+(\w+)/.exec(refusal)?.[1];
					const rate = /could be ([\d.]+%).*Add a % sign/s.exec(refusal)?.[1];
					const mended = order({ [field]: 70, taxName: 'VAT', taxRate: rate });
					const preview = yield ['Preview', mended];
					return preview.includes('166.60') ? yield ['Bill', mended] : `${refusal} ${preview}`;
				});
				assert.match(answer, /"status":"sent"/);
				assert.deepEqual(
					[...account.invoices.values()].map(({ totals }) => totals.total),
					[16660n],
				);
			},
		);

		await check(
			`agent ${version}: after a lost reply, a reworded retry does not bill twice`,
			async () => {
				const faults = ['dropAfter'];
				const { account, answer } = await play(
					function* () {
						yield ['Bill', order({ unitPrice: 70 })];
						return yield ['Bill', order({ name: 'Design work', unitPrice: '70.00' })];
					},
					(each) =>
						(each.fault = ({ operation }) => (operation === 'create' ? faults.shift() : undefined)),
				);
				assert.equal(account.invoices.size, 1);
				assert.match(answer, /may exist/);
			},
		);
	}
};
