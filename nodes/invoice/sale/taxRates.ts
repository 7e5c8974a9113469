// PayPal takes one rate for a line, and works out the tax itself.
import { minorUnitOf, roundMoney } from '../../reading/decimals';
import type { Big } from '../../vendor';
import { percentOf, sum, ZERO } from '../money';
import { taxOn } from '../totals';
import type { Charge, StatedTax, TaxedCharge } from './model';

const MAX_RATE_DECIMALS = 5;
/** No real tax has more rates, and trying every earlier line's would take minutes. */
const MOST_REMEMBERED = 12;
/** A rate's decimals, and by how many minor units it may miss: a plain rate a minor unit off is likelier than a long exact one. */
const SIMPLEST_FIRST = [
	[0, 0],
	[1, 0],
	[2, 0],
	[0, 1],
	[1, 1],
	[3, 0],
	[4, 0],
	[5, 0],
	[5, 1],
];

export const chargedTaxes = ({ taxes = [] }: Charge): StatedTax[] =>
	taxes.filter(({ rate, amount }) => !(amount ?? rate ?? ZERO).eq(0));

const nameOfTaxes = (taxes: StatedTax[]): string =>
	[...new Set(taxes.flatMap(({ name }) => name || []))].join(' + ');

export class TaxRates {
	/** The rates worked out so far, by the name of their tax. */
	private readonly found = new Map<string, Big[]>();

	constructor(private readonly currencyCode: string) {}

	/** The lines with one tax each. The largest goes first, as its amounts show a rate best. */
	apply(lines: Charge[]): TaxedCharge[] {
		const bySize = lines.toSorted((a, b) => b.amount.abs().cmp(a.amount.abs()));
		const taxed = new Map(bySize.map((line) => [line, this.taxed(line)]));
		return withDistinctNames(lines.flatMap((line) => taxed.get(line) ?? []));
	}

	private missOf({ amount, includesTax = false }: Charge, rate: Big, charged: Big): number {
		const { currencyCode } = this;
		return taxOn(amount, rate, includesTax, currencyCode)
			.minus(charged)
			.abs()
			.div(minorUnitOf(currencyCode))
			.toNumber();
	}

	private taxed(line: Charge): TaxedCharge[] {
		const taxes = chargedTaxes(line);
		if (taxes.length === 0) return [{ ...line, charged: ZERO }];
		const name = nameOfTaxes(taxes);
		const [rates, amounts] = [
			taxes.flatMap(({ rate }) => rate ?? []),
			taxes.flatMap(({ amount }) => amount ?? []),
		];
		const charged =
			amounts.length === taxes.length ? roundMoney(sum(amounts), this.currencyCode) : undefined;
		const withRate = (rate?: Big): TaxedCharge[] => [
			{ ...line, charged, tax: rate && { name, rate: rate.round(MAX_RATE_DECIMALS) } },
		];
		if (rates.length < taxes.length)
			return withRate(
				charged &&
					this.simplestRate(line, name || taxes.map(({ kind }) => kind ?? '').join(''), charged),
			);

		const added = sum(rates);
		if (!charged || this.missOf(line, added, charged) <= 1) return withRate(added);
		const compounded = rates.reduce(
			(total, rate) => total.plus(rate).plus(percentOf(total, rate)),
			ZERO,
		);
		if (this.missOf(line, compounded, charged) <= 1) return withRate(compounded);
		return this.inPortions(line, taxes) ?? withRate(added);
	}

	private simplestRate(line: Charge, name: string, charged: Big): Big | undefined {
		const known = this.found.get(name) ?? [];
		const again = known.find((rate) => this.missOf(line, rate, charged) <= (name ? 1 : 0));
		const net = line.includesTax ? line.amount.minus(charged) : line.amount;
		if (again || net.times(charged).lte(0)) return again;
		const exact = charged.times(100).div(net);
		const [decimals] = SIMPLEST_FIRST.find(
			([places, minorUnits]) => this.missOf(line, exact.round(places), charged) <= minorUnits,
		) ?? [MAX_RATE_DECIMALS];
		this.found.set(name, [...known.slice(0, MOST_REMEMBERED), exact.round(decimals)]);
		return exact.round(decimals);
	}

	/** Shipping may be taxed in portions, each at the rate of the goods that it carries. */
	private inPortions(line: Charge, taxes: StatedTax[]): TaxedCharge[] | undefined {
		if (taxes.length < 2) return undefined;
		let rest = line.amount;
		const portions = taxes.map(
			({ name = '', rate = ZERO, amount: charged = ZERO }, index): TaxedCharge => {
				const net = rate.eq(0) ? ZERO : charged.times(100).div(rate);
				const amount =
					index === taxes.length - 1
						? rest
						: roundMoney(line.includesTax ? net.plus(charged) : net, this.currencyCode);
				rest = rest.minus(amount);
				return {
					name: `${line.name} (${rate.toFixed()}%)`,
					amount,
					includesTax: line.includesTax,
					charged,
					tax: { name, rate },
				};
			},
		);
		const fits = portions.every(
			(portion) =>
				this.missOf(portion, portion.tax?.rate ?? ZERO, portion.charged ?? ZERO) <= taxes.length,
		);
		return fits ? portions : undefined;
	}
}

/** PayPal needs a name for each rate, and Classic takes one rate for each name. */
function withDistinctNames(lines: TaxedCharge[]): TaxedCharge[] {
	const rates = new Map<string, Set<string>>();
	for (const { tax } of lines)
		if (tax)
			rates.set(tax.name, (rates.get(tax.name) ?? new Set<string>()).add(tax.rate.toFixed()));
	return lines.map(({ tax, ...line }) =>
		tax && (!tax.name || rates.get(tax.name)?.size !== 1)
			? { ...line, tax: { ...tax, name: `${tax.name || 'Tax'} ${tax.rate.toFixed()}%` } }
			: { ...line, tax },
	);
}
