const { payerOf } = require('../../simulator/account');
const { executeNode } = require('../../support/engine');
const { APIS, fc, useSimulator } = require('../../support/jest');
const { BUILDERS, PAYER } = require('../../support/orders');
const { rounds } = require('../../support/rounds');
const { transportTo } = require('../../support/transport');

const ORDERS = rounds(200);
const { shop, simulator } = useSimulator();

const line = fc.record({
	quantity: fc.integer({ min: 1, max: 12 }),
	price: fc.oneof(fc.integer({ min: 50, max: 5000 }), fc.integer({ min: 50, max: 500_000 })),
	isTaxed: fc.constantFrom(true, true, false),
});
const cart = fc.record({
	lines: fc.array(line, { minLength: 1, maxLength: 8 }),
	discount: fc.constantFrom(0, 0, 10, 15, 33),
	rates: fc.constantFrom([], [19_000], [20_000], [8875], [7700], [5000, 9975], [6000, 1250]),
	includesTax: fc.boolean(),
	shipping: fc.constantFrom(0, 499, 1295),
	paid: fc.constantFrom(0, 0, 0, 25),
});

describe.each(APIS)('on %s', (api) => {
	it.each(Object.keys(BUILDERS))(
		`of ${ORDERS} orders from %s, 99 in 100 are sent, each for what is owed and with the tax charged`,
		async (system) => {
			const { account, credential } = await shop(api);
			const transport = transportTo(await simulator(), api);
			const refusals = [];
			for (const [index, each] of fc.sample(cart, ORDERS).entries()) {
				const { order, owed, tax } = BUILDERS[system](each, 1000 + index);
				account.invoices.clear();
				const { error } = await executeNode(
					{
						authentication: api,
						operation: 'createAndSend',
						inputMode: 'order',
						order,
						payerEmail: PAYER,
					},
					credential,
					transport,
				);
				const sent = [...account.invoices.values()].filter(({ sentAt }) => sentAt);
				if (error) refusals.push(`${error.message} ${JSON.stringify(each)}`);
				expect(
					sent.map((invoice) => [invoice.totals.total, payerOf(invoice).email_address]),
				).toEqual(error ? [] : [[BigInt(owed), PAYER]]);
				const taxShown = Number(sent[0]?.totals.tax ?? tax);
				expect(Math.abs(taxShown - tax)).toBeLessThanOrEqual(
					each.lines.length + Number(each.shipping > 0),
				);
			}
			expect(refusals.slice(ORDERS / 100)).toEqual([]);
		},
	);
});
