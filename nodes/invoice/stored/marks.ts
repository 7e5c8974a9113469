import type { Day } from '../../reading/calendar';
import type { Big } from '../../vendor';
import { shortHash } from './hash';

/** Refunds already made carry it, so it must never change. */
export function refundMark(invoiceId: string, key: string): string {
	return `n8n-${shortHash(`${invoiceId} ${key}`, 32)}`;
}

/** Ends the note of a recorded payment or refund that has a key. */
export const noteMark = (key: string): string => `[ref: ${key}]`;

/** The key of a bank transfer on one invoice. It leaves out the text and the account, which each format writes in its own way. */
export const transferKey = (day: Day, amount: Big, place: number | ''): string =>
	`bank ${day} ${amount.toFixed()} #${place}`;
