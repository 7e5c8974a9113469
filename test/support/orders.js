// Orders as each system's own arithmetic makes them. A cart is in cents, and each builder gives the
// order with what is `owed` and the `tax` charged, in cents too.
const PAYER = 'payer@example.com';

const total = (list, pick) => list.reduce((sum, entry) => sum + pick(entry), 0);
const round = (top, bottom) => Math.floor((2 * top + bottom) / (2 * bottom));
const text = (cents) =>
	`${cents < 0 ? '-' : ''}${Math.trunc(Math.abs(cents) / 100)}.${String(Math.abs(cents) % 100).padStart(2, '0')}`;
const figure = (cents) => Number(text(cents));
/** Rates are in thousandths of a percent. */
const taxOn = (cents, rate, includedRates = 0) => round(cents * rate, 100_000 + includedRates);

/** The cart's lines, each with its share of the discount and its taxes. */
function priced({ lines, discount, rates, includesTax }) {
	const included = includesTax ? total(rates, (rate) => rate) : 0;
	return lines.map(({ quantity, price, isTaxed }, index) => {
		const gross = quantity * price;
		const off = round(gross * discount, 100);
		const taxes = (isTaxed ? rates : []).map((rate, place) => ({
			place,
			rate,
			cents: taxOn(gross - off, rate, included),
		}));
		const tax = total(taxes, ({ cents }) => cents);
		return {
			name: `Item ${index + 1}`,
			quantity,
			price,
			isTaxed,
			gross,
			off,
			net: gross - off,
			taxes,
			tax,
		};
	});
}

/** The same with the shipping as its last line, and the order's sums. */
function summed(cart) {
	const lines = priced(cart);
	const [shipping] = priced({
		...cart,
		discount: 0,
		lines: [{ quantity: 1, price: cart.shipping, isTaxed: cart.lines[0].isTaxed }],
	});
	const tax = total([...lines, shipping], (line) => line.tax);
	const sum = total([...lines, shipping], ({ net }) => net) + (cart.includesTax ? 0 : tax);
	return { lines, shipping, tax, sum, owed: sum - round(sum * cart.paid, 100) };
}

function shopify(cart, id) {
	const { lines, shipping, tax, sum, owed } = summed(cart);
	const taxLines = ({ taxes }) =>
		taxes.map(({ place, rate, cents }) => ({
			title: `Tax ${place + 1}`,
			rate: rate / 100_000,
			price: text(cents),
		}));
	const order = {
		id,
		admin_graphql_api_id: `gid://shopify/Order/${id}`,
		name: `#${id}`,
		email: PAYER,
		currency: 'USD',
		financial_status: cart.paid ? 'partially_paid' : 'pending',
		taxes_included: cart.includesTax,
		total_tax: text(tax),
		total_price: text(sum),
		total_outstanding: text(owed),
		line_items: lines.map((line) => ({
			title: line.name,
			quantity: line.quantity,
			price: text(line.price),
			total_discount: '0.00',
			discount_allocations: line.off ? [{ amount: text(line.off) }] : [],
			tax_lines: taxLines(line),
		})),
		shipping_lines: [
			{ title: 'Standard', price: text(shipping.price), tax_lines: taxLines(shipping) },
		],
	};
	return { order, owed, tax };
}

function wooCommerce(cart, id) {
	const { lines, shipping, tax, sum } = summed({ ...cart, includesTax: false });
	const charge = (line) => ({
		total: text(line.net),
		total_tax: text(line.tax),
		taxes: line.taxes.map(({ place, cents }) => ({ id: place + 1, total: text(cents) })),
	});
	const order = {
		id,
		number: String(id),
		order_key: `wc_order_${id}`,
		status: 'pending',
		currency: 'USD',
		prices_include_tax: cart.includesTax,
		date_paid: null,
		total: text(sum),
		total_tax: text(tax),
		billing: { email: PAYER },
		line_items: lines.map((line) => ({
			name: line.name,
			quantity: line.quantity,
			subtotal: text(line.gross),
			price: line.net / line.quantity / 100,
			...charge(line),
		})),
		shipping_lines: [{ method_title: 'Flat rate', ...charge(shipping) }],
		tax_lines: cart.rates.map((rate, place) => ({
			rate_id: place + 1,
			label: `Tax ${place + 1}`,
			rate_percent: rate / 1000,
		})),
	};
	return { order, owed: sum, tax };
}

function magento(cart, id) {
	const rate = total(cart.rates, (each) => each);
	const { lines, shipping, tax, sum, owed } = summed({
		...cart,
		rates: [rate],
		includesTax: false,
	});
	const order = {
		entity_id: id,
		increment_id: String(id).padStart(9, '0'),
		state: 'new',
		customer_email: PAYER,
		order_currency_code: 'USD',
		shipping_amount: figure(shipping.net),
		shipping_tax_amount: figure(shipping.tax),
		discount_amount: figure(-total(lines, ({ off }) => off)),
		tax_amount: figure(tax),
		grand_total: figure(sum),
		total_due: figure(owed),
		items: lines.map((line, index) => ({
			item_id: index + 1,
			name: line.name,
			product_type: 'simple',
			qty_ordered: line.quantity,
			price: figure(line.price),
			row_total: figure(line.gross),
			discount_amount: figure(line.off),
			tax_percent: rate / 1000,
			tax_amount: figure(line.tax),
		})),
	};
	return { order, owed, tax };
}

function stripe(cart, id) {
	const { lines, tax, sum, owed } = summed({ ...cart, shipping: 0 });
	const data = lines.map((line) => ({
		description: line.name,
		quantity: line.quantity,
		amount: line.gross,
		discount_amounts: line.off ? [{ amount: line.off }] : [],
		tax_amounts: line.taxes.map(({ place, cents }) => ({
			amount: cents,
			inclusive: cart.includesTax,
			tax_rate: `txr_${place}`,
		})),
	}));
	const order = {
		id: `in_${id}`,
		object: 'invoice',
		status: 'open',
		livemode: true,
		collection_method: 'send_invoice',
		customer_email: PAYER,
		currency: 'usd',
		tax,
		total: sum,
		amount_due: owed,
		amount_remaining: owed,
		lines: { has_more: false, data },
	};
	return { order, owed, tax };
}

/** QuickBooks and Harvest take the discount and each tax from the whole order. */
function asAWhole({ lines: given, discount, rates, paid }) {
	const lines = priced({ lines: given, discount: 0, rates: [] });
	const gross = total(lines, (line) => line.gross);
	const off = round(gross * discount, 100);
	const taxed = total(lines, (line) => (line.isTaxed ? line.gross : 0));
	const base = taxed - round(taxed * discount, 100);
	const taxes = rates.map((rate) => ({ rate, cents: taxOn(base, rate) }));
	const tax = total(taxes, ({ cents }) => cents);
	const sum = gross - off + tax;
	return { lines, gross, off, base, taxes, tax, sum, owed: sum - round(sum * paid, 100) };
}

function quickBooks(cart, id) {
	const { lines, gross, off, base, taxes, tax, sum, owed } = asAWhole(cart);
	const order = {
		Id: String(id),
		DocNumber: String(id),
		CurrencyRef: { value: 'USD' },
		BillEmail: { Address: PAYER },
		ApplyTaxAfterDiscount: true,
		Line: [
			...lines.map((line) => ({
				Amount: figure(line.gross),
				DetailType: 'SalesItemLineDetail',
				SalesItemLineDetail: {
					ItemRef: { value: '1', name: line.name },
					Qty: line.quantity,
					UnitPrice: figure(line.price),
					TaxCodeRef: { value: line.isTaxed ? 'TAX' : 'NON' },
				},
			})),
			{ Amount: figure(gross), DetailType: 'SubTotalLineDetail' },
			...(off ? [{ Amount: figure(off), DetailType: 'DiscountLineDetail' }] : []),
		],
		TxnTaxDetail: {
			TotalTax: figure(tax),
			TaxLine: taxes.map(({ rate, cents }) => ({
				Amount: figure(cents),
				TaxLineDetail: { TaxPercent: rate / 1000, NetAmountTaxable: figure(base) },
			})),
		},
		TotalAmt: figure(sum),
		Balance: figure(owed),
	};
	return { order, owed, tax };
}

function harvest(cart, id) {
	const { lines, off, taxes, tax, sum, owed } = asAWhole(cart);
	const order = {
		id,
		client_key: `key${id}`,
		state: 'open',
		currency: 'USD',
		discount: cart.discount,
		discount_amount: figure(off),
		...Object.fromEntries(
			taxes.flatMap(({ rate, cents }, place) => [
				[['tax', 'tax2'][place], rate / 1000],
				[['tax_amount', 'tax2_amount'][place], figure(cents)],
			]),
		),
		amount: figure(sum),
		due_amount: figure(owed),
		line_items: lines.map((line) => ({
			description: line.name,
			quantity: line.quantity,
			unit_price: figure(line.price),
			amount: figure(line.gross),
			taxed: line.isTaxed,
			taxed2: line.isTaxed,
		})),
	};
	return { order, owed, tax };
}

function xero(cart, id) {
	const rates = [total(cart.rates, (each) => each)];
	const { lines, tax, sum, owed } = summed({ ...cart, rates, shipping: 0 });
	const order = {
		Type: 'ACCREC',
		InvoiceID: `invoice-${id}`,
		Status: 'AUTHORISED',
		CurrencyCode: 'USD',
		Contact: { Name: 'Example Ltd', EmailAddress: PAYER },
		LineAmountTypes: cart.includesTax ? 'Inclusive' : 'Exclusive',
		LineItems: lines.map((line) => ({
			Description: line.name,
			Quantity: line.quantity,
			UnitAmount: figure(line.price),
			DiscountRate: cart.discount,
			TaxType: line.isTaxed ? 'OUTPUT' : 'NONE',
			TaxAmount: figure(line.tax),
			LineAmount: figure(line.net),
		})),
		TotalTax: figure(tax),
		Total: figure(sum),
		AmountDue: figure(owed),
	};
	return { order, owed, tax };
}

function salesforce(cart, id) {
	const lines = priced({ ...cart, rates: [] });
	const owed = total(lines, ({ net }) => net);
	const records = lines.map((line) => ({
		Name: line.name,
		Quantity: line.quantity,
		UnitPrice: figure(line.price),
		Discount: cart.discount,
		TotalPrice: figure(line.net),
	}));
	const order = {
		attributes: { type: 'Opportunity' },
		Id: `006${id}`,
		IsClosed: true,
		IsWon: true,
		Amount: figure(owed),
		CurrencyIsoCode: 'USD',
		OpportunityLineItems: { done: true, records },
	};
	return { order, owed, tax: 0 };
}

const BUILDERS = { shopify, wooCommerce, magento, stripe, quickBooks, xero, harvest, salesforce };

/** One thing for 100.00, with no tax, discount or shipping. */
const PLAIN_CART = {
	lines: [{ quantity: 1, price: 10_000, isTaxed: false }],
	discount: 0,
	rates: [],
	shipping: 0,
	paid: 0,
};

module.exports = { PLAIN_CART, BUILDERS, PAYER };
