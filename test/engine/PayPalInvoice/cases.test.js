const { runNode } = require('../../support/engine');
const { APIS, useSimulator } = require('../../support/jest');
const { asJson, FROM_ITEM, INVOICE, LINE } = require('../../support/shop');

const { shop } = useSimulator();
const preview = (invoice, options, timezone) =>
	runNode(
		{ operation: 'preview', ...FROM_ITEM, options },
		{ items: [{ ...INVOICE, ...invoice }], timezone },
	);

// How the node words each cause that a case names.
const WORDING = {
	'1234 or 1.234: set Number Format': /1234 or 1\.234.*Set Number Format/,
	'USD has two decimals': /USD has two decimals/,
	'HUF has no decimals at PayPal': /HUF has no decimals at PayPal/,
	'the symbol contradicts the currency': /symbol.*contradicts the currency/,
	'empty, which is not zero': /empty is not zero/,
	missing: /is missing/,
	'not a number': /is not a number/,
	'day or month first: set Date Format': /day or month first.*Set Date Format/,
	'no such day': /no such day/,
};

it.each(require('../../cases/amounts.json'))(
	'the price $input in $currency',
	async ({ input, currency, numberFormat, amount, refuse }) => {
		const { json, text } = await preview(
			{ currencyCode: currency, items: [{ ...LINE, unitPrice: input }, LINE] },
			{ numberFormat },
		);
		if (refuse) expect(text).toMatch(new RegExp(`Unit Price on line 1.*${WORDING[refuse].source}`));
		else expect(json[0].items[0].unitPrice).toBe(amount);
	},
);

it.each(require('../../cases/dates.json'))(
	'the date $input in $timezone',
	async ({ input, timezone, dateFormat, date, refuse }) => {
		if (refuse)
			return expect((await preview({ invoiceDate: input }, { dateFormat }, timezone)).text).toMatch(
				WORDING[refuse],
			);
		for (const api of APIS) {
			const merchant = await shop(api);
			const invoice = {
				...INVOICE,
				invoiceDate: input,
				dueDate: input,
				items: [{ ...LINE, date: input }],
			};
			const created = await merchant.one(
				'create',
				{ ...asJson(invoice), options: { dateFormat } },
				{ timezone },
			);
			expect(await merchant.get(created)).toMatchObject({
				invoiceDate: date,
				dueDate: date,
				items: [{ date }],
			});
		}
	},
);

it.each(require('../../cases/totals.json'))('$why', async ({ invoice, total }) => {
	expect((await preview(invoice)).json[0].total).toBe(total);
	for (const api of APIS)
		expect(await (await shop(api)).bill(invoice)).toMatchObject({ total, warnings: [] });
});
