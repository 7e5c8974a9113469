// Random sales, as the node's JSON input takes them.
const fc = require('fast-check');

const TAXES = [
	{},
	{ taxName: 'VAT', taxRate: '19' },
	{ taxName: 'Reduced', taxRate: '7' },
	{ taxName: 'Low', taxRate: '5.5' },
];

/** Amounts are made in the currency's smallest coin. */
const moneyOf = (currencyCode) => (coins) =>
	currencyCode === 'JPY' ? String(coins) : (Number(coins) / 100).toFixed(2);
const minorUnitsOf = (amount) => BigInt(String(amount).replace('.', ''));

const saleWith = (taxes = TAXES) =>
	fc
		.record({
			currencyCode: fc.constantFrom('EUR', 'EUR', 'JPY'),
			lines: fc.array(
				fc.tuple(
					fc.integer({ min: 1, max: 7 }),
					fc.integer({ min: 300, max: 90_000 }),
					fc.constantFrom(...taxes),
					fc.constantFrom(0, 0, 15),
				),
				{ minLength: 1, maxLength: 5 },
			),
			discount: fc.constantFrom('none', 'none', 'percent', 'amount'),
			shipping: fc.option(fc.tuple(fc.integer({ min: 1, max: 2000 }), fc.constantFrom(...taxes)), {
				freq: 2,
			}),
			taxInclusive: fc.boolean(),
		})
		.map(({ currencyCode, lines, discount, shipping, taxInclusive }) => {
			const money = moneyOf(currencyCode);
			return {
				payerEmail: 'payer@example.com',
				currencyCode,
				taxInclusive,
				taxCalculatedAfterDiscount: true,
				items: lines.map(([quantity, price, tax, percent], index) => ({
					name: `Work ${index}`,
					quantity,
					unitPrice: money(price),
					...tax,
					...(percent && { discountPercent: percent }),
				})),
				...(discount === 'percent' && { discountPercent: '12.5' }),
				...(discount === 'amount' && { discountAmount: money(133) }),
				...(shipping && {
					shippingAmount: money(shipping[0]),
					shippingTaxName: shipping[1].taxName,
					shippingTaxRate: shipping[1].taxRate,
				}),
			};
		});

/** The tax for each rate, in minor units, by the simulator's own arithmetic. */
function taxesOf(...invoices) {
	const taxes = {};
	const levy = (tax, coins) => {
		if (tax) taxes[Number(tax.percent)] = (taxes[Number(tax.percent)] ?? 0n) + coins;
	};
	for (const { content, totals } of invoices) {
		content.items.forEach(({ tax }, index) => levy(tax, totals.lines[index].tax));
		levy(content.amount?.breakdown?.shipping?.tax, totals.shippingTax);
	}
	return taxes;
}

module.exports = { TAXES, saleWith, moneyOf, minorUnitsOf, taxesOf };
