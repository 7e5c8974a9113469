const { fc } = require('../../support/jest');
const { invoiceBody } = require('../../../dist/nodes/paypal/rest/requests');
const { breakdownOf } = require('../../../dist/nodes/invoice/totals');
const { fromUnits, totals, toUnits } = require('../../simulator/amounts');

const decimal = (max, places) =>
	fc.integer({ min: 0, max }).map((units) => (units / 10 ** places).toFixed(places));
const rate = decimal(30_000, 3);
const invoice = fc.constantFrom('USD', 'JPY').chain((currencyCode) => {
	const money = (max) => decimal(max, currencyCode === 'JPY' ? 0 : 2);
	const merged = (...parts) => fc.tuple(...parts).map((all) => Object.assign({}, ...all));
	const maybe = (...shapes) =>
		fc.oneof(fc.constant({}), ...shapes.map((shape) => fc.record(shape)));
	const discount = maybe({ discountPercent: rate }, { discountAmount: money(500) });
	const line = merged(
		fc.record({ name: fc.constant('A'), quantity: decimal(50_000, 3), unitPrice: money(9e6) }),
		discount,
		maybe({ taxName: fc.constantFrom('A', 'B'), taxRate: rate }),
	);
	return merged(
		fc.record({
			currencyCode: fc.constant(currencyCode),
			items: fc.array(line, { minLength: 1 }),
			taxInclusive: fc.boolean(),
			taxCalculatedAfterDiscount: fc.boolean(),
		}),
		discount,
		maybe({
			shippingAmount: money(5000),
			shippingTaxName: fc.constant('S'),
			shippingTaxRate: rate,
		}),
		maybe({ customAmountLabel: fc.constant('C'), customAmountValue: money(5000) }),
	);
});

it("agrees with the simulator's separate arithmetic", () => {
	fc.assert(
		fc.property(
			invoice,
			(fields) =>
				breakdownOf(fields).total ===
				fromUnits(totals(invoiceBody(fields)).total, fields.currencyCode),
		),
		{ numRuns: 1000 },
	);
});

it('has a breakdown that adds up to the total', () => {
	fc.assert(
		fc.property(invoice, (fields) => {
			const parts = breakdownOf(fields);
			const sum = (...amounts) =>
				amounts.reduce((all, amount) => all + toUnits(amount, fields.currencyCode), 0n);
			expect(sum(...parts.taxes.map(({ amount }) => amount))).toBe(sum(parts.tax));
			expect(sum(...parts.lines.map(({ net }) => net), parts.itemDiscount)).toBe(
				sum(parts.subtotal),
			);
			expect(sum(parts.total, parts.itemDiscount, parts.invoiceDiscount)).toBe(
				sum(
					parts.subtotal,
					parts.shipping,
					parts.customAmount,
					fields.taxInclusive ? '0' : parts.tax,
				),
			);
		}),
	);
});

it('does not depend on the order of the lines', () => {
	fc.assert(
		fc.property(
			invoice,
			(fields) =>
				breakdownOf(fields).total ===
				breakdownOf({ ...fields, items: fields.items.toReversed() }).total,
		),
	);
});
