import { daysBetween } from '../reading/calendar';
import { Big } from '../vendor';
import { sum } from './money';
import type { Movement } from './movement';

// The order of an invoice's movements. PayPal lists one day's payments in any order, and that must
// not move a minor unit from one run to the next.

/** Each doubles the ways in which a sum could be made up. */
const MOST_COMBINED = 10;

const isMoney = ({ kind }: Movement): boolean => kind === 'payment' || kind === 'refund';

/** By day, payments before refunds, and then by the clock where PayPal gives one. The ID only parts equal amounts. */
export function byTime(a: Movement, b: Movement): number {
	const [first, second] = [a, b].map(
		({ day, kind, instant }) => `${day ?? ''} ${kind} ${instant ?? 'later'}`,
	);
	return (
		first.localeCompare(second) ||
		a.amount.cmp(b.amount) ||
		(a.transactionId ?? '').localeCompare(b.transactionId ?? '')
	);
}

/** Those that come to this sum; or, if one has been removed since, the first ones that fit into it. */
export function addingUpTo(target: Big, movements: Movement[]): Movement[] {
	const totalOf = (these: Movement[]): Big => sum(these.map(({ amount }) => amount));
	const exact = movements
		.slice(0, MOST_COMBINED)
		.reduce<Movement[][]>((all, next) => [...all, ...all.map((some) => [...some, next])], [[]])
		.find((some) => totalOf(some).eq(target));
	let left = target;
	return exact ?? movements.filter(({ amount }) => (left = left.minus(amount)).gte(0));
}

/** The payments and refunds that came before a line: by their days, and within its day by the sums in its mark. */
function moneyBefore({ day, adjustment }: Movement, money: Movement[]): Movement[] {
	const sideOf = (each: Movement): number => {
		const days = each.day && day ? daysBetween(day, each.day) : -Infinity;
		// With no time, its day is California's, which may be a day off the line's.
		return each.viaPayPal && !each.instant && Math.abs(days) === 1 ? 0 : days;
	};
	const stated = { payment: adjustment?.paidBefore, refund: adjustment?.refundedBefore };
	return Object.entries(stated).flatMap(([kind, total]) => {
		const own = money.filter((each) => each.kind === kind);
		const earlier = own.filter((each) => sideOf(each) < 0);
		const rest = new Big(total ?? 0).minus(sum(earlier.map(({ amount }) => amount)));
		return [
			...earlier,
			...addingUpTo(
				rest,
				own.filter((each) => sideOf(each) === 0),
			),
		];
	});
}

/** The invoice first, its lines in their order with the money between them, and whatever closed it last. */
export function inOrder(movements: Movement[]): Movement[] {
	const money = movements.filter(isMoney).sort(byTime);
	const opening = movements.filter(({ isOpening }) => isOpening);
	const lines = movements.filter(({ adjustment }) => adjustment);
	return [
		...new Set([
			...opening,
			...lines.flatMap((line) => [...moneyBefore(line, money).sort(byTime), line]),
			...money,
			...movements,
		]),
	];
}
