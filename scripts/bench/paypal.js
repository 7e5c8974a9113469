// The simulator in a process of its own. A message may open a fresh account, and gets the account's counts.
const { startSimulator } = require('../../test/simulator');
const { pacificDay, plusDays } = require('../../test/simulator/calendar');
const { serverTls } = require('../../test/support/certificates');
const { seedBooks } = require('../../test/support/ledger');
const { seededTransfers, seedOpen } = require('../../test/support/transfers');
const { seedInvoice } = require('../../test/support/seed');

// Without `ca` it asks for no client certificate, which only that way of signing in needs.
const { ca, ...tls } = serverTls();
const starting = startSimulator({ tls, keepsRequests: false });

/** Of each hundred invoices in a month, five are canceled, three refunded, five adjusted and two still open. */
function seedFiveYears(account, perMonth, daysToPay) {
	const firstOfMonth = `${pacificDay().slice(0, 8)}01`;
	for (let index = 0; index < perMonth * 60; index++) {
		const date = plusDays(firstOfMonth, Math.floor((index / perMonth - 60) * 30.44));
		const later = (days) => [plusDays(date, days), pacificDay()].sort()[0];
		const at = (days) => Date.parse(`${later(days)}T08:30:00Z`);
		const kind = index % 100;
		const invoice = seedInvoice(account, {
			date,
			payer: `payer${index % 997}@example.com`,
			detail: kind >= 8 && kind < 13 && { memo: '[n8n: adjusted]' },
		});
		if (invoice.content.detail.memo) {
			const fee = {
				name: 'Late fee',
				description: 'Charge, ref. 7K2M9QXA',
				item_date: later(3),
				quantity: '1',
				unit_amount: { currency_code: 'USD', value: '40.00' },
			};
			account.update(invoice, { ...invoice.content, items: [...invoice.content.items, fee] });
		}
		if (kind < 5) account.cancel(invoice);
		else if (kind < 98)
			account.pay(invoice, { viaPayPal: true, date: later(daysToPay), at: at(daysToPay) });
		if (kind >= 5 && kind < 8)
			account.refund(invoice, { amount: '10.00', date: later(20), at: at(20) });
		Object.assign(
			invoice,
			{ createdAt: at(0), updatedAt: at(kind < 5 ? 5 : kind < 8 ? 20 : daysToPay) },
			kind < 5 && { canceledAt: at(5) },
		);
	}
}

process.on('disconnect', () => process.exit());
process.on('message', async ({ open }) => {
	const simulator = await starting;
	if (open) {
		const {
			latencyMs = 0,
			books = 0,
			settled = 0,
			unpaid = 0,
			paidLastMonth = 0,
			transfers = 0,
			fiveYears = 0,
			daysToPay,
		} = open;
		simulator.accounts.pop();
		simulator.latencyMs = latencyMs;
		const fresh = simulator.addAccount();
		seedBooks(fresh, books);
		seedFiveYears(fresh, fiveYears, daysToPay);
		if (transfers > 0)
			seedOpen(
				(details) => seedInvoice(fresh, { ...details, date: '2025-02-01' }),
				seededTransfers(transfers).invoices,
			);
		const day = `${plusDays(`${pacificDay().slice(0, 8)}01`, -1).slice(0, 8)}15`;
		for (let index = 0; index < paidLastMonth * 20; index++) {
			// Of each twenty, one was paid last month, two are open, and the rest were settled long ago.
			const date = index % 20 === 0 ? day : plusDays(day, -200);
			const invoice = seedInvoice(fresh, { date, payer: `payer${index % 997}@example.com` });
			if (index % 20 < 18)
				fresh.pay(invoice, { viaPayPal: true, date, at: Date.parse(`${date}T20:00:00Z`) });
		}
		for (let index = 0; index < settled + unpaid; index++)
			seedInvoice(fresh, { ageInDays: 20, paid: index < settled ? '100.00' : undefined });
	}
	const [account] = simulator.accounts;
	process.send({
		credentials: simulator.credentials(account),
		calls: account.calls.filter(({ operation }) => operation !== 'token').length,
		sent: account.emails.length,
	});
});
