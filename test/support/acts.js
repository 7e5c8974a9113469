// One shop's orders and one deal, and the steps that tests take on them in a few words.
const { clock } = require('./jest');
const { daysFromNow } = require('./seed');
const { asJson, locator } = require('./shop');

const money = (cents) => (cents / 100).toFixed(2);

/** A WooCommerce order of crates at 100.00 with 10% tax. */
function orderOf(crates, changes = {}, id = 703) {
	const [net, tax] = [money(crates * 10_000), money(crates * 1000)];
	return {
		id,
		number: String(id),
		order_key: 'wc_order_k',
		status: 'on-hold',
		payment_method: 'bacs',
		currency: 'USD',
		date_created: `${daysFromNow(0)}T09:00:00`,
		date_paid: null,
		total: money(crates * 11_000),
		total_tax: tax,
		billing: { email: 'payer@example.com' },
		line_items: [
			{
				name: 'Crate',
				quantity: crates,
				subtotal: net,
				total: net,
				total_tax: tax,
				taxes: [{ id: 1, total: tax }],
			},
		],
		tax_lines: [{ rate_id: 1, label: 'Tax', rate_percent: 10 }],
		refunds: [],
		...changes,
	};
}

const PAID_IN_SHOP = { status: 'completed', date_paid: '2031-03-10T12:00:00' };

/** Each step gives the node's item, or `{ error }`. `key` is the invoice's. */
function actsOn(shop, key = 'deal') {
	const run = async (operation, parameters, options) => {
		const { json, text } = await shop.run(operation, parameters, options);
		return text ? { error: text } : json[0];
	};
	const onIt = (operation, parameters) =>
		run(operation, { invoiceId: locator('key', key), ...parameters });
	return {
		run,
		onIt,
		on: (day) => clock.freezeAt(`2031-${day}T18:00:00Z`),
		order: (order, options, more) =>
			run('createAndSend', { inputMode: 'order', options, ...more }, { items: [order] }),
		/** A deal of this many hours at 100.00 with 19% VAT. */
		deal: (hours, options, fields) =>
			run('createAndSend', {
				...asJson({
					payerEmail: 'payer@example.com',
					currencyCode: 'EUR',
					items: [
						{ name: 'Design', quantity: hours, unitPrice: '100.00', taxName: 'VAT', taxRate: 19 },
					],
					...fields,
				}),
				deduplicationKey: key,
				options,
			}),
		adjust: (adjustment, amount, deduplicationKey = adjustment, options = {}) =>
			onIt('adjust', { adjustment, amount, deduplicationKey, options }),
		pay: (amount, deduplicationKey, date) =>
			onIt('markAsPaid', {
				deduplicationKey,
				additionalFields: { ...(amount && { amount }), ...(date && { date: `2031-${date}` }) },
			}),
		refund: (amount) => onIt('markAsRefunded', { additionalFields: amount ? { amount } : {} }),
		bounce: (returnedPayment) => onIt('markAsUnpaid', { reason: 'returned', returnedPayment }),
	};
}

/** What an item must have, where each pattern stands for a text that matches it. */
function like(wanted) {
	const { warning, error, ...fields } = wanted;
	return {
		...fields,
		...(error && { error: expect.stringMatching(error) }),
		...(warning && { warnings: expect.arrayContaining([expect.stringMatching(warning)]) }),
	};
}

const gives = async (step, wanted) => expect(await step).toMatchObject(like(wanted));

module.exports = { actsOn, gives, orderOf, PAID_IN_SHOP };
