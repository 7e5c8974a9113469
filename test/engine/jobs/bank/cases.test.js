// The cases of test/cases/transfers.json, whose `about` gives the format.
const { cases } = require('../../../cases/transfers.json');
const { clock, useSimulator } = require('../../../support/jest');
const { confirm } = require('../../../support/transfers');

const { shop: openShop } = useSimulator();

it.each(cases)(
	'$why',
	async ({ invoices, files, options, confirm: confirms, shows, ...wanted }) => {
		clock.freezeAt('2026-12-20T18:00:00Z');
		const shop = await openShop('rest');
		for (const { number, total, payer, contact, currency = 'EUR', paidByHand } of invoices) {
			const [given_name, surname] = contact?.split(' ') ?? [];
			const billing = { business_name: payer, ...(contact && { name: { given_name, surname } }) };
			const invoice = shop.seed({ number, amount: total, currency, date: '2026-11-02', billing });
			if (paidByHand) shop.account.pay(invoice, { ...paidByHand, method: 'BANK_TRANSFER' });
		}
		const results = [];
		for (let upload = 0; upload < 2; upload++) {
			const matches = await shop.all(
				'matchBankPayments',
				{ options },
				{ files: Object.values(files) },
			);
			results.push(...matches.map(({ result }) => result));
			if (confirms) await confirm(shop, matches);
		}
		const found = await shop.all('getAll', { returnAll: true });
		const paid = found.filter(({ amountPaid }) => Number(amountPaid) > 0);
		const byNumber = (field) => Object.fromEntries(paid.map((each) => [each.number, each[field]]));
		const seen = {
			paid: byNumber('amountPaid'),
			due: byNumber('amountDue'),
			paidInAll: paid.reduce((total, { amountPaid }) => total + Number(amountPaid), 0).toFixed(2),
		};
		const asked = Object.keys(seen).filter((name) => name in wanted);
		expect(asked.map((name) => seen[name])).toEqual(asked.map((name) => wanted[name]));
		expect(results).toEqual(expect.arrayContaining(shows ? [shows] : []));
	},
);
