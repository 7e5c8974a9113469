// Plays a case of test/cases/histories.json or collecting.json, whose `about` gives the format.
const { lastDayOf } = require('./audit/checks');
const { clock } = require('./jest');
const { locator } = require('./shop');

const added = (rows, field) =>
	rows.reduce((cents, row) => cents + Math.round(row[field] * 100), 0) / 100;

/** A month's reports, in the form that a case gives them. */
async function monthOf(shop, month, timezone) {
	const period = { from: `${month}-01`, to: lastDayOf(month) };
	const report = (operation, parameters) =>
		shop.all(operation, { resource: 'report', ...parameters }, { timezone });
	const taxBy = async (basis) => {
		const rows = await report('tax', { ...period, basis });
		return [...new Set(rows.map(({ taxRate }) => Number(taxRate)))]
			.map((rate) => [rate, rows.filter(({ taxRate }) => Number(taxRate) === rate)])
			.map(([rate, own]) => [rate, added(own, 'net'), added(own, 'tax')])
			.filter(([, net, tax]) => net !== 0 || tax !== 0);
	};
	return {
		tax: await taxBy('invoiceDate'),
		taxWhenPaid: await taxBy('paymentDate'),
		received: added(await report('payments', period), 'amount'),
		owed: added(await report('receivables', { asOf: period.to }), 'owed'),
	};
}

async function playCase(shop, { steps, invoices, months = {}, timezone = 'Europe/Berlin' }) {
	const closed = {};
	for (const { on, close, operation, invoice, parameters, input = {}, once, mayFail } of steps) {
		clock.freezeAt(on.includes('T') ? on : `${on}T18:00:00Z`);
		if (close) closed[close] = await monthOf(shop, close, timezone);
		for (let runs = close ? 0 : once ? 1 : 2; runs > 0; runs--)
			await shop[mayFail ? 'run' : 'all'](
				operation,
				{ ...(invoice && { invoiceId: locator('key', invoice) }), ...parameters },
				{ items: [input], timezone },
			);
	}

	clock.freezeAt('2031-09-01T18:00:00Z');
	const found = await shop.all('getAll', { returnAll: true });
	expect(
		found
			.filter(({ status }) => status !== 'canceled')
			.map(({ total, amountDue }) => [Number(total), Number(amountDue)])
			.reverse(),
	).toEqual(invoices);
	for (const [month, wanted] of [...Object.entries(months), ...Object.entries(closed)])
		expect({ [month]: await monthOf(shop, month, timezone) }).toMatchObject({ [month]: wanted });
}

module.exports = { playCase, monthOf };
