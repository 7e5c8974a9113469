// What happens to a business's invoices. Each act does it twice through the node, and books it once in the ledger.
const assert = require('node:assert/strict');
const { statusOf } = require('../../simulator/account');
const { minorUnitsOf, moneyOf, taxesOf } = require('../sales');
const { asJson, on } = require('../shop');
const { least } = require('./ledger');

/** The first day of the books. No payment is dated before it. */
const START = '2031-01-01';

const twice = async (shop, operation, parameters) =>
	[await shop.one(operation, parameters), await shop.one(operation, parameters)][0];
const isOpen = ({ invoice }) => ['SENT', 'PARTIALLY_PAID'].includes(statusOf(invoice));
const shareOf = (coins, { percent }) => (coins * BigInt(percent)) / 100n;
const difference = (now, before) =>
	Object.fromEntries(
		Object.keys({ ...now, ...before }).map((rate) => [
			rate,
			(now[rate] ?? 0n) - (before[rate] ?? 0n),
		]),
	);

/** Runs it, and gives how it has changed each tax at PayPal. */
async function taxesMovedBy({ invoice }, work) {
	const before = taxesOf(invoice);
	await work();
	return difference(taxesOf(invoice), before);
}

const adjust = (shop, debtor, { key }, adjustment, coins, options = {}) =>
	taxesMovedBy(debtor, () =>
		twice(shop, 'adjust', {
			...on(debtor.invoice),
			adjustment,
			amount: moneyOf(debtor.invoice.currency)(coins ?? 1n),
			deduplicationKey: key,
			options,
		}),
	);

/** A shop's order of crates at 8.25%, with a bank transfer as its method. */
function orderOf({ id, crates, refunded = 0, paidOn }) {
	const [net, tax] = [crates * 1255, Math.round((crates * 1255 * 825) / 10_000)];
	const money = moneyOf('USD');
	return {
		id,
		number: String(id),
		order_key: `wc_order_${id}`,
		status: paidOn ? 'processing' : 'on-hold',
		date_paid: paidOn ? `${paidOn}T12:00:00` : null,
		payment_method: 'bacs',
		currency: 'USD',
		total: money(net + tax),
		total_tax: money(tax),
		billing: { email: 'payer@example.com' },
		line_items: [
			{
				name: 'Crate',
				quantity: crates,
				total: money(net),
				total_tax: money(tax),
				taxes: [{ id: 1, total: money(tax) }],
			},
		],
		tax_lines: [{ rate_id: 1, label: 'Sales Tax', rate_percent: 8.25 }],
		refunds: refunded ? [{ total: money(-refunded) }] : [],
	};
}

const parametersOf = ({ order, sale, key, amountPaid = '' }, options = {}) =>
	order
		? { inputMode: 'order', order: JSON.stringify(orderOf(order)), options }
		: { ...asJson(sale), deduplicationKey: key, amountPaid, options };

/** What the sale comes to, by Preview's own sum, which other tests hold against PayPal's samples. */
const saleTotalOf = async (shop, bill) =>
	minorUnitsOf((await shop.one('preview', parametersOf({ ...bill, amountPaid: '' }))).total);

async function bill(shop, ledger, given, options, prepaid = 0n) {
	const invoice = shop.account.find(
		(await twice(shop, 'createAndSend', parametersOf(given, options))).invoiceId,
	);
	const { total } = invoice.totals;
	return ledger.open(invoice, given, {
		owed: total,
		cash: prepaid,
		prepaid,
		sale: total + prepaid,
		taxes: taxesOf(invoice),
	});
}

/** These make an invoice. */
const BILLS = {
	bill: (shop, ledger, { sale, key }) => bill(shop, ledger, { sale, key }),
	async billPrepaid(shop, ledger, { sale: { discountPercent, discountAmount, ...sale }, key }) {
		await bill(shop, ledger, { sale, key, amountPaid: moneyOf(sale.currencyCode)(100) }, {}, 100n);
	},
	billOrder: (shop, ledger, { index, pick }) =>
		bill(shop, ledger, {
			order: { id: 7000 + index, crates: 8 + (pick % 5), refunded: pick % 3 ? 0 : 1359 },
		}),
	async billDeposit(shop, ledger, { sale, key }) {
		(await bill(shop, ledger, { sale, key }, { depositPercent: 30 })).isDeposit = true;
	},
};

async function change(shop, debtor, step, next) {
	const { invoice, ledger } = debtor;
	const coins = (await saleTotalOf(shop, next)) - (await saleTotalOf(shop, debtor.bill));
	const whenChanged = step.pick % 2 ? 'revise' : 'adjust';
	const isUntouched =
		debtor.entries.every(({ isCorrection }) => !isCorrection) && invoice.payments.length === 0;
	const isRewritten =
		whenChanged === 'revise' && isUntouched && !ledger.isClosed(invoice.invoiceDate.slice(0, 7));
	const mayBeRefused =
		coins < 0n && (debtor.hasCredit || -coins > debtor.total('owed') - debtor.openCharges);
	if (mayBeRefused) return false;
	const taxes = await taxesMovedBy(debtor, () =>
		twice(shop, 'createAndSend', parametersOf(next, { whenChanged })),
	);
	debtor.bill = next;

	if (isRewritten) {
		debtor.entries.push({ day: invoice.invoiceDate, owed: coins, sale: coins, taxes });
		debtor.documents = undefined;
	} else debtor.correct({ owed: coins, sale: coins, taxes, isCorrection: true });
	return true;
}

function changed({ order, sale, ...rest }, by) {
	if (order) return { order: { ...order, crates: order.crates + by } };
	const [first, ...others] = sale.items;
	return (
		first.quantity + by > 0 && {
			...rest,
			sale: { ...sale, items: [{ ...first, quantity: first.quantity + by }, ...others] },
		}
	);
}

const mayChange = (debtor) =>
	isOpen(debtor) && !debtor.isDeposit && !debtor.isFinal && !debtor.isPaidInShop;

function bookRefund(debtor, coins) {
	const sale = least(coins, debtor.total('sale'));
	debtor.correct({ cash: -coins, sale: -sale, charges: sale - coins, isRefund: true });
	debtor.hasCredit = true;
	// PayPal does not say which of one day's refunds came first, and so which of them used up the sale.
	const { day } = debtor.entries.at(-1);
	if (
		debtor.total('sale') <= 0n &&
		debtor.entries.filter((each) => each.isRefund && each.day === day).length > 1
	)
		debtor.documents = undefined;
}

async function record(shop, debtor, step, day) {
	const coins = shareOf(debtor.total('owed'), step);
	if (!isOpen(debtor) || coins === 0n) return false;
	const additionalFields = {
		amount: moneyOf(debtor.invoice.currency)(coins),
		...(day && { date: day }),
	};
	await twice(shop, 'markAsPaid', {
		...on(debtor.invoice),
		deduplicationKey: step.key,
		additionalFields,
	});
	debtor.recorded.push(
		debtor.pay(coins, day, {
			id: debtor.invoice.payments.at(-1).id,
			key: step.key,
			additionalFields,
		}),
	);
	return true;
}

/** These act on an invoice, and give false where that cannot be done. */
const ACTS = {
	async charge(shop, debtor, step) {
		if (!isOpen(debtor)) return false;
		const taxes = await adjust(
			shop,
			debtor,
			step,
			'charge',
			4005n,
			step.pick % 2 ? { taxRate: 19, taxName: 'VAT' } : {},
		);
		debtor.correct({ owed: 4005n, charges: 4005n, taxes, isCorrection: true });
	},
	async credit(shop, debtor, step) {
		const coins = shareOf(debtor.total('owed'), step);
		if (!isOpen(debtor) || coins === 0n || coins === debtor.invoice.totals.total) return false;
		debtor.lower(coins, await adjust(shop, debtor, step, 'credit', coins));
		debtor.hasCredit = debtor.entries.at(-1).isCorrection = true;
	},
	async creditOneRate(shop, debtor, step) {
		const [rate, tax] = Object.entries(taxesOf(debtor.invoice))[0] ?? [];
		const coins = least(
			shareOf((tax ?? 0n) * 5n, step),
			(debtor.total('owed') - debtor.openCharges) / 2n,
		);
		if (
			!isOpen(debtor) ||
			coins <= 0n ||
			debtor.invoice.refunds.length > 0 ||
			debtor.total('charges') > 0n
		)
			return false;
		const taxes = await adjust(shop, debtor, step, 'credit', coins, { taxRate: rate });
		assert.deepEqual(
			Object.keys(taxes).filter((each) => taxes[each] !== 0n && each !== rate),
			[],
		);
		debtor.lower(coins, taxes);
		debtor.hasCredit = debtor.entries.at(-1).isCorrection = true;
	},
	async waive(shop, debtor, step) {
		const coins = debtor.openCharges;
		if (!isOpen(debtor) || coins <= 0n || coins === debtor.invoice.totals.total) return false;
		debtor.correct({
			owed: -coins,
			charges: -coins,
			taxes: await adjust(shop, debtor, step, 'waive'),
			isCorrection: true,
		});
	},
	async writeOff(shop, debtor, step) {
		if (!isOpen(debtor)) return false;
		const isWhole = debtor.invoice.payments.length === 0;
		const taxes = await adjust(shop, debtor, step, 'writeOff');
		debtor.lower(debtor.total('owed'), isWhole ? undefined : taxes);
		debtor.entries.at(-1).isEnd = isWhole;
		debtor.isWrittenOff = true;
	},
	async cancel(shop, debtor) {
		if (statusOf(debtor.invoice) !== 'SENT') return false;
		await twice(shop, 'cancel', on(debtor.invoice));
		debtor.lower(debtor.total('owed'));
		debtor.entries.at(-1).isEnd = true;
	},
	pay(shop, debtor, step) {
		const coins = shareOf(debtor.total('owed'), step);
		if (!isOpen(debtor) || coins === 0n) return false;
		const { id } = shop.account.pay(debtor.invoice, {
			amount: moneyOf(debtor.invoice.currency)(coins),
			viaPayPal: true,
		});
		debtor.pay(coins, undefined, { id, viaPayPal: true });
	},
	record: (shop, debtor, step) => record(shop, debtor, step),
	recordLate: (shop, debtor, step) =>
		record(shop, debtor, step, [debtor.ledger.daysAgo(step.pick % 20), START].sort()[1]),
	async refund(shop, debtor, step) {
		const payment = debtor.entries.findLast(
			({ viaPayPal, isRefunded }) => viaPayPal && !isRefunded,
		);
		const coins = payment
			? least(shareOf(payment.paid, step), debtor.total('cash') - debtor.total('prepaid'))
			: 0n;
		if (coins === 0n) return false;
		await twice(shop, 'refund', {
			...on(debtor.invoice),
			deduplicationKey: step.key,
			paymentId: payment.id,
			amount: moneyOf(debtor.invoice.currency)(coins),
		});
		payment.isRefunded = true;
		bookRefund(debtor, coins);
	},
	recordRefund(shop, debtor, step) {
		const coins = shareOf(debtor.total('cash') - debtor.total('prepaid'), step);
		if (coins === 0n) return false;
		shop.account.refund(debtor.invoice, {
			amount: moneyOf(debtor.invoice.currency)(coins),
			date: debtor.ledger.today,
		});
		bookRefund(debtor, coins);
	},
	async bounce(shop, debtor) {
		const payment = debtor.recorded.at(-1);
		if (!payment || debtor.invoice.refunds.length > 0 || debtor.isWrittenOff) return false;
		await twice(shop, 'markAsUnpaid', {
			...on(debtor.invoice),
			reason: 'returned',
			returnedPayment: { transactionId: payment.id },
		});
		if (payment.key)
			await shop.one('markAsPaid', {
				...on(debtor.invoice),
				deduplicationKey: payment.key,
				additionalFields: payment.additionalFields,
			});
		else await shop.one('createAndSend', parametersOf(debtor.bill));
		debtor.recorded.pop();
		debtor.entries.push({
			day: debtor.ledger.today,
			owed: payment.paid,
			cash: -payment.paid,
			returned: payment.paid,
			isCorrection: true,
		});
	},
	async undo(shop, debtor) {
		if (
			debtor.recorded.length === 0 ||
			debtor.invoice.refunds.length > 0 ||
			debtor.isWrittenOff ||
			debtor.isPaidInShop
		)
			return false;
		await shop.one('markAsUnpaid', on(debtor.invoice));
		for (const { day } of debtor.recorded) debtor.ledger.reopenFrom(day);
		debtor.entries = debtor.entries.filter((entry) => !debtor.recorded.includes(entry));
		debtor.recorded = [];
	},
	grow: (shop, debtor, step) =>
		mayChange(debtor) &&
		debtor.openCharges === debtor.total('charges') &&
		change(shop, debtor, step, changed(debtor.bill, 2)),
	shrink: (shop, debtor, step) =>
		mayChange(debtor) &&
		changed(debtor.bill, -1) &&
		change(shop, debtor, step, changed(debtor.bill, -1)),
	async payInShop(shop, debtor, { pick }) {
		if (!mayChange(debtor) || !debtor.bill.order) return false;
		const coins = least(
			(await saleTotalOf(shop, debtor.bill)) - debtor.total('paid'),
			debtor.total('owed') - debtor.openCharges - debtor.total('returned'),
		);
		if (coins <= 0n) return false;
		const paidOn = [debtor.ledger.daysAgo(pick % 4), START].sort()[1];
		debtor.bill = { order: { ...debtor.bill.order, paidOn } };
		await twice(shop, 'createAndSend', parametersOf(debtor.bill));
		debtor.recorded.push(debtor.pay(coins, paidOn, { id: debtor.invoice.payments.at(-1).id }));
		debtor.isPaidInShop = true;
	},
	async billFinal(shop, debtor) {
		if (
			!debtor.isDeposit ||
			debtor.hasFinal ||
			['CANCELLED', 'REFUNDED'].includes(statusOf(debtor.invoice))
		)
			return false;
		const final = await bill(shop, debtor.ledger, debtor.bill, { deductDeposit: true });
		assert.equal(
			final.total('owed') + debtor.entries[0].owed,
			await saleTotalOf(shop, debtor.bill),
		);
		debtor.hasFinal = final.isFinal = true;
	},
};

module.exports = { START, BILLS, ACTS, changed, parametersOf };
