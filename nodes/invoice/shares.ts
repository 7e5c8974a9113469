import type { Big } from '../vendor';
import { allocate, atLeastZero, least, sum, ZERO } from './money';
import { grossOf, type SoldLine } from './sale/fromInvoice';

// Sums of money, told apart by the debt that they belong to and by their tax.

/**
 * The debts of one invoice, in the order in which a payment settles them. A `balance` is one that
 * another system carried over, and `unplaced` is money that came before its debt did.
 */
const DEBTS = ['sale', 'charge', 'balance', 'tip', 'unplaced'] as const;
export type DebtKind = (typeof DEBTS)[number];

export interface Share extends Pick<SoldLine, 'tax' | 'net' | 'charged'> {
	debt: DebtKind;
	/** Which charge it is a part of. */
	keyHash?: string;
}

export const taxKeyOf = ({ tax }: Pick<Share, 'tax'>): string =>
	tax ? JSON.stringify([tax.rate.toFixed(), tax.name, tax.note]) : '';

export const untaxed = (debt: DebtKind, net: Big): Share => ({ debt, net, charged: ZERO });

/** Whether it counts as sales. The other debts bear no tax and are in no tax report. */
export const isSales = ({ debt }: Share): boolean => debt === 'sale' || debt === 'charge';

export const sharesOn = (debt: DebtKind, shares: Share[]): Share[] =>
	shares.filter((share) => share.debt === debt);

export const negated = (shares: Share[]): Share[] =>
	shares.map((share) => ({ ...share, net: share.net.neg(), charged: share.charged.neg() }));

/** One share for each debt and tax, without those that come to nothing. */
export function added(...lists: Share[][]): Share[] {
	const sums = new Map<string, Share>();
	for (const share of lists.flat()) {
		const { debt, keyHash, tax } = share;
		const key = `${debt} ${keyHash} ${taxKeyOf(share)}`;
		const { net = ZERO, charged = ZERO } = sums.get(key) ?? {};
		sums.set(key, {
			debt,
			keyHash,
			tax,
			net: net.plus(share.net),
			charged: charged.plus(share.charged),
		});
	}
	return [...sums.values()].filter(({ net, charged }) => !net.eq(0) || !charged.eq(0));
}

export const less = (shares: Share[], others: Share[]): Share[] => added(shares, negated(others));

/** With all charges as one debt. */
export const byRate = (shares: Share[]): Share[] =>
	added(shares.map((share) => ({ ...share, keyHash: undefined })));

/** An amount in the proportions of these shares: 59.50 of a net of 100.00 with 19.00 of tax is 50.00 and 9.50. */
export function allocateAcrossTaxRates(
	amount: Big,
	shares: Share[],
	currencyCode: string,
): Share[] {
	const parts = allocate(
		amount,
		shares.flatMap(({ net, charged }) => [net, charged]),
		currencyCode,
	);
	return shares.map((share, index) => ({
		...share,
		net: parts[2 * index],
		charged: parts[2 * index + 1],
	}));
}

/**
 * An amount spread over the debts in their order, and the charges oldest first. Of a sale of 119.00
 * and a fee of 40.00, 130.00 takes the whole sale and 11.00 of the fee.
 */
export function allocateAcrossDebts(amount: Big, shares: Share[], currencyCode: string): Share[] {
	if (amount.gte(grossOf(shares)))
		return added(shares, [untaxed('unplaced', amount.minus(grossOf(shares)))]);
	let left = amount;
	const debts = DEBTS.flatMap((debt) => {
		const own = sharesOn(debt, shares);
		return [...new Set(own.map(({ keyHash }) => keyHash))].map((hash) =>
			own.filter(({ keyHash }) => keyHash === hash),
		);
	});
	return added(
		...debts.map((debt) => {
			const taken = least(left, atLeastZero(grossOf(debt)));
			left = left.minus(taken);
			return allocateAcrossTaxRates(taken, debt, currencyCode);
		}),
	);
}

/** Whether each net and each tax lies between nothing and that of the whole. */
export function isWithin(part: Share[], whole: Share[]): boolean {
	const size = (shares: Share[]): Big =>
		sum(shares.flatMap(({ net, charged }) => [net.abs(), charged.abs()]));
	// The sizes of a part and of its rest come to more than the whole's only if one of them oversteps.
	return size(part)
		.plus(size(less(whole, part)))
		.eq(size(whole));
}
