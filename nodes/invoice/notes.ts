import { minorUnitOf } from '../reading/decimals';
import { accountOf } from './account';
import { withoutAdjustments } from './adjustments';
import { Allocation, type Split } from './allocation';
import type { FullInvoice } from './model';
import type { Movement } from './movement';
import type { Refund } from './payments';
import { grossOf, saleOf } from './sale/fromInvoice';
import type { Share } from './shares';
import { shortHash } from './stored/hash';

// Which movements of an invoice have a credit note or a debit note, and under what number.

export interface Note {
	number: string;
	type: 'creditNote' | 'debitNote';
	split: Split;
	/** What it takes off or adds, with its sign. A late fee without tax is no supply, and is in no note. */
	shares: Share[];
	/** Whether what is untaxed in it was sold so. If not, that is rounding. */
	hasUntaxedLine: boolean;
	/** A debtor is not told that he owes nothing. A write-off has its number only so that later ones do not shift. */
	isWithheld: boolean;
}

/** More than this many minor units in an order's change is no rounding. */
const MOST_ROUNDING = 5;

/** A change that goes up at one rate and down at another gives two notes. */
function sidesOf(shares: Share[], hasUntaxedLine: boolean): Share[][] {
	const isUp = (share: Share): boolean => grossOf([share]).gt(0);
	const isRounding = ({ tax }: Share): boolean => !tax && !hasUntaxedLine;
	const lines = shares.filter((share) => !isRounding(share));
	const [first = [], ...others] = [
		lines.filter((share) => !isUp(share)),
		lines.filter(isUp),
	].filter((side) => side.length > 0);
	return [[...first, ...shares.filter(isRounding)], ...others];
}

/** Oldest first. Each keeps its number and its figures, whatever comes later. */
export function notesOf({ fields, number, invoiceId }: FullInvoice, splits: Split[]): Note[] {
	const minorUnit = minorUnitOf(fields.currencyCode);
	const hasUntaxed = (shares: Array<Pick<Share, 'tax' | 'net'>>, minorUnits = 1): boolean =>
		shares.some(({ tax, net }) => !tax && net.abs().gt(minorUnit.times(minorUnits)));
	const later = splits.filter(({ isOpening, rates }) => !isOpening && rates.length > 0);
	if (later.length === 0) return [];

	const taxedCharges = new Set<string | undefined>();
	const counts = new Map<string, number>();
	let sellsUntaxed = hasUntaxed(saleOf(withoutAdjustments(fields)).lines);
	let hasFee = false;
	return later.flatMap((split) => {
		const { kind, rates, adjustment, transactionId, day, amount } = split;
		if (kind === 'charge' && rates.some(({ tax }) => tax)) taxedCharges.add(adjustment?.keyHash);
		else if (kind === 'charge') hasFee = true;
		sellsUntaxed ||= kind === 'change' && hasUntaxed(rates, MOST_ROUNDING);
		// A discount for paying early, which PayPal takes off by itself, stands in the invoice's own terms.
		if (kind === 'credit' && !adjustment) return [];

		const supplied = rates.filter(
			({ debt, keyHash }) => debt === 'sale' || (debt === 'charge' && taxedCharges.has(keyHash)),
		);
		// Credits of earlier releases took a share of a late fee too.
		const hasUntaxedLine =
			(sellsUntaxed && kind !== 'charge') || (hasFee && kind === 'credit' && hasUntaxed(supplied));
		const sides = kind === 'change' ? sidesOf(supplied, hasUntaxedLine) : [supplied];
		return sides
			.filter((shares) => !grossOf(shares).eq(0))
			.map((shares): Note => {
				const type = grossOf(shares).gt(0) ? 'debitNote' : 'creditNote';
				const series =
					kind === 'refund'
						? `R${shortHash(transactionId ?? `${day} ${amount.toFixed()}`, 4)}`
						: type === 'debitNote'
							? 'D'
							: 'C';
				const count = (counts.get(series) ?? 0) + 1;
				counts.set(series, count);
				return {
					number: `${number ?? invoiceId}-${series}${kind !== 'refund' || count > 1 ? count : ''}`,
					type,
					split,
					shares,
					hasUntaxedLine,
					isWithheld: kind === 'writeOff',
				};
			});
	});
}

/** The number of the note that this movement caused, if it caused one. */
export function noteNumberOf(
	invoice: FullInvoice,
	isIt: (movement: Movement) => boolean,
	refunds?: Refund[],
): string | null {
	const { splits } = new Allocation(invoice.fields, accountOf(invoice, undefined, refunds));
	return (
		notesOf(invoice, splits).find(({ split, isWithheld }) => !isWithheld && isIt(split))?.number ??
		null
	);
}

/** The invoice whose note has this number, if it has the form of one. */
export function invoiceOfNote(number: string): { number: string; type: Note['type'] } | undefined {
	const [, own, series] = /^(.+)-(C\d+|D\d+|R[\dA-Z]{4}\d*)$/i.exec(number.slice(0, 100)) ?? [];
	return own ? { number: own, type: /^d/i.test(series) ? 'debitNote' : 'creditNote' } : undefined;
}
