// Money as whole cents (or yen) in BigInt, and totals as in the spec's sample invoice.
const places = (currency) => (['HUF', 'JPY', 'TWD'].includes(currency) ? 0 : 2);

function scaled(text, decimals) {
	const [whole, fraction = ''] = String(text ?? '0').split('.');
	if (/[1-9]/.test(fraction.slice(decimals))) throw new RangeError(`${text} has too many decimals`);
	const digits = BigInt(whole.replace('-', '') + fraction.slice(0, decimals).padEnd(decimals, '0'));
	return whole.startsWith('-') ? -digits : digits;
}

const toUnits = (text, currency) => scaled(text, places(currency));

function fromUnits(units, currency) {
	const digits = String(units < 0n ? -units : units).padStart(places(currency) + 1, '0');
	const text = places(currency) ? `${digits.slice(0, -2)}.${digits.slice(-2)}` : digits;
	return units < 0n ? `-${text}` : text;
}

/** Rounds half away from zero. */
function divide(top, bottom) {
	if (bottom < 0n) return divide(-top, -bottom);
	return top < 0n ? -divide(-top, bottom) : (2n * top + bottom) / (2n * bottom);
}

const FINE = 100_000n;
const WHOLE = 100n * FINE;
const fine = (text) => scaled(text, 5);
const add = (values) => values.reduce((a, b) => a + b, 0n);

function totals({ detail, items = [], configuration = {}, amount }) {
	const { discount, shipping, custom } = amount?.breakdown ?? {};
	const units = (money) => toUnits(money?.value, detail.currency_code);
	// The spec: given both, the amount wins.
	const off = (base, given) =>
		given?.amount ? units(given.amount) : divide(base * fine(given?.percent), WHOLE);
	const taxOn = (top, bottom, tax) =>
		divide(
			top * fine(tax?.percent),
			bottom * (configuration.tax_inclusive ? WHOLE + fine(tax?.percent) : WHOLE),
		);

	const lines = items.map((item) => {
		const gross = divide(units(item.unit_amount) * fine(item.quantity), FINE);
		return { gross, discount: off(gross, item.discount) };
	});
	const net = add(lines.map((line) => line.gross - line.discount));
	const overall = discount?.invoice_discount;
	const invoiceDiscount = off(net, overall);
	const [left, of] = !overall?.amount
		? [WHOLE - fine(overall?.percent), WHOLE]
		: net
			? [net - invoiceDiscount, net]
			: [1n, 1n];
	lines.forEach((line, index) => {
		const isAfter = configuration.tax_calculated_after_discount ?? true;
		line.tax = isAfter
			? taxOn((line.gross - line.discount) * left, of, items[index].tax)
			: taxOn(line.gross, 1n, items[index].tax);
	});
	const shippingTax = taxOn(units(shipping?.amount), 1n, shipping?.tax);
	const tax = add(lines.map((line) => line.tax)) + shippingTax;
	const total =
		net -
		invoiceDiscount +
		units(shipping?.amount) +
		units(custom?.amount) +
		(configuration.tax_inclusive ? 0n : tax);
	return {
		lines,
		invoiceDiscount,
		shippingTax,
		tax,
		total,
		gross: add(lines.map((line) => line.gross)),
		itemDiscount: add(lines.map((line) => line.discount)),
	};
}

module.exports = { add, toUnits, fromUnits, totals };
