// An auditor's own books, in minor units. They share no code with the package: they know what
// was asked for, and take a line's tax from the simulator's arithmetic.
const { pacificDay, plusDays } = require('../../simulator/calendar');

const sumOf = (entries, field) =>
	entries.reduce((total, entry) => total + (entry[field] ?? 0n), 0n);
const least = (a, b) => (a < b ? a : b);

/** One invoice. An entry has its `day`, and what it adds to the `owed`, the `cash`, the `sale`, the `charges` and each of the `taxes`. */
class Debtor {
	entries = [];
	/** The recorded payments that are still on the invoice. */
	recorded = [];

	constructor(ledger, invoice, bill) {
		Object.assign(this, { ledger, invoice, bill });
	}

	total = (field) => sumOf(this.entries, field);

	/** A correction is dated today, and never before its invoice. */
	correct(entry) {
		const { today } = this.ledger;
		this.entries.push({
			day: today < this.invoice.invoiceDate ? this.invoice.invoiceDate : today,
			...entry,
		});
	}

	/** The sale is settled first, so the charges are what is open last. */
	get openCharges() {
		return least(this.total('charges'), this.total('owed'));
	}

	/** Lowers the debt: the sale first, and then the charges. */
	lower(coins, taxes) {
		const sale = least(coins, this.total('owed') - this.openCharges);
		this.correct({ owed: -coins, sale: -sale, charges: sale - coins, taxes });
	}

	pay(coins, day = this.ledger.today, more) {
		const entry = { day, owed: -coins, cash: coins, paid: coins, ...more };
		this.entries.push(entry);
		this.ledger.reopenFrom(day);
		return entry;
	}
}

class Ledger {
	debtors = [];
	/** What each closed month's journal held when it was last seen. */
	closed = new Map();

	constructor(timezone) {
		this.days = new Intl.DateTimeFormat('en-CA', { timeZone: timezone });
	}

	get today() {
		return this.days.format(Date.now());
	}

	daysAgo = (days) => plusDays(this.today, -days);

	isClosed = (month) => month < this.today.slice(0, 7) && month < pacificDay().slice(0, 7);

	/** For the few things that may change a closed month. Each later movement may then be split otherwise. */
	reopenFrom(day) {
		for (const month of this.closed.keys()) if (month >= day.slice(0, 7)) this.closed.delete(month);
	}

	open(invoice, bill, entry) {
		const debtor = new Debtor(this, invoice, bill);
		debtor.entries.push({ day: pacificDay(), ...entry });
		this.debtors.push(debtor);
		return debtor;
	}
}

module.exports = { Ledger, sumOf, least };
