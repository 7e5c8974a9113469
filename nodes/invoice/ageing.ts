import { type Decimal, formatMoney } from '../reading/decimals';
import type { Big } from '../vendor';
import { ZERO } from './money';

/** Each band, with the most days overdue that it holds. */
const BANDS = { current: 0, days1To30: 30, days31To60: 60, days61To90: 90, over90Days: Infinity };

export type Ageing = Record<keyof typeof BANDS, Decimal>;

export const BAND_NAMES: Ageing = {
	current: 'Not yet due',
	days1To30: '1–30 days',
	days31To60: '31–60 days',
	days61To90: '61–90 days',
	over90Days: 'Over 90 days',
};

export function ageingOf(
	debts: Array<{ amount: Big | Decimal; daysOverdue: number }>,
	currencyCode: string,
): Ageing {
	const limits = Object.values(BANDS);
	const sums = limits.map(() => ZERO);
	for (const { amount, daysOverdue: days } of debts) {
		const band = limits.findIndex((most) => days <= most);
		sums[band] = sums[band].plus(amount);
	}
	return Object.fromEntries(
		Object.keys(BANDS).map((name, band) => [name, formatMoney(sums[band], currencyCode)]),
	) as Ageing;
}
