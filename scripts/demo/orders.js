// Orders are fetched by n8n's own node for their system, billed with nothing mapped, and one is paid.
const { waitFor } = require('../../test/support/net');
const { BUILDERS, PAYER } = require('../../test/support/orders');

const { daysFromNow } = require('../../test/support/seed');

const cartOf = (quantity, price) => ({
	lines: [{ quantity, price, isTaxed: true }],
	discount: 10,
	rates: [20_000],
	includesTax: false,
	shipping: 499,
	paid: 0,
});
const CARTS = [cartOf(2, 7000), cartOf(3, 1250)];

const SYSTEMS = {
	'woocommerce-orders': {
		fill(office) {
			const order = (cart, id, status, age) => ({
				...BUILDERS.wooCommerce(cart, id).order,
				status,
				date_created: `${daysFromNow(-age)}T10:00:00`,
				date_modified: `${daysFromNow(0)}T10:00:00`,
			});
			// Years of history, all of it just touched by an import: paid, canceled, and long forgotten.
			const history = Array.from({ length: 120 }, (_, index) =>
				order(
					CARTS[0],
					index + 1,
					['completed', 'cancelled', 'on-hold'][index % 3],
					100 + index * 9,
				),
			);
			office.orders = [
				...CARTS.map((cart, index) => order(cart, 727 + index, 'on-hold', 1)),
				...history,
			];
		},
		marked: ({ orders }) =>
			orders.flatMap(({ id, status }) => (status === 'processing' ? [String(id)] : [])),
	},
	'salesforce-opportunities': {
		fill(office) {
			office.notes = [];
			office.opportunities = CARTS.map((cart, index) => ({
				...BUILDERS.salesforce(cart, 727 + index).order,
				OpportunityContactRoles: { records: [{ IsPrimary: true, Contact: { Email: PAYER } }] },
			}));
		},
		marked: ({ notes }) => notes.map(({ ParentId }) => ParentId),
	},
};

/** Gives the invoices of the first run and of a second, and the IDs of the orders that were marked as paid. */
async function playOrders({ n8n, office, account, workflows }, name) {
	const [id, { fill, marked }] = [workflows[name], SYSTEMS[name]];
	fill(office);
	await n8n.setActive(id, true);
	await waitFor('the trigger to take its snapshot', () => n8n.hasStaticData(id));
	await n8n.setActive(id, false);
	const bill = async () => {
		const { error, output } = await n8n.runManually(id, 'Every Hour');
		if (error) throw new Error(`${error.message} ${error.description}`);
		return output('Send Invoice').filter(({ skipped }) => !skipped);
	};
	const [invoices, repeats] = [await bill(), await bill()];
	for (const { order, number, total } of invoices)
		console.log(`The ${order.system} order ${order.id} is billed as ${number}, for ${total}.`);

	account.pay(account.find(invoices[0].invoiceId), { viaPayPal: true });
	// Publishing polls at once.
	await n8n.setActive(id, true);
	await waitFor('the order to be marked', () => marked(office).length > 0);
	await n8n.setActive(id, false);
	console.log(`The first is paid, and the order ${marked(office)[0]} is marked in its own system.`);
	if (name !== 'woocommerce-orders') return { invoices, repeats, marked: marked(office) };

	office.orders[1].status = 'cancelled';
	const followed = await bill();
	console.log(
		`The shop cancels the order ${followed[0].order.id}, and its invoice is ${followed[0].result}.`,
	);
	return { invoices, repeats, followed, marked: marked(office) };
}

module.exports = { playOrders, fillShop: SYSTEMS['woocommerce-orders'].fill };
