// Orders are fetched by n8n's own node for their system, billed with nothing mapped, and one is paid.
const { waitFor } = require('../../test/support/net');
const { BUILDERS, PAYER } = require('../../test/support/orders');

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
		stock(office) {
			office.orders = CARTS.map((cart, index) => ({
				...BUILDERS.wooCommerce(cart, 727 + index).order,
				status: 'on-hold',
			}));
		},
		marked: ({ orders }) =>
			orders.flatMap(({ id, status }) => (status === 'processing' ? [String(id)] : [])),
	},
	'salesforce-opportunities': {
		stock(office) {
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
	const [id, { stock, marked }] = [workflows[name], SYSTEMS[name]];
	stock(office);
	await n8n.setActive(id, true);
	await waitFor('the trigger to take its snapshot', () => n8n.hasStaticData(id));
	await n8n.setActive(id, false);
	const bill = async () => {
		const { error, output } = await n8n.runManually(id, 'Every Hour');
		if (error) throw new Error(`${error.message} ${error.description}`);
		return output('Send Invoice');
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
	return { invoices, repeats, marked: marked(office) };
}

module.exports = { playOrders, stockShop: SYSTEMS['woocommerce-orders'].stock };
