import type { Day } from '../../reading/calendar';
import type { Big } from '../../vendor';
import type { Transaction } from '../model';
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

/** The day and the whole amount of the transfer that a key is of, such as "2031-03-04 119". */
export const transferInKey = (key = ''): string | undefined => /^bank (\S+ \S+) #/.exec(key)?.[1];

/** The key in the note of a recorded payment. */
export const keyInNote = (note: string | null): string | undefined =>
	/\[ref: (.+)\]$/s.exec(note ?? '')?.[1];

/** The key of a payment that an order's own system showed. `seen` tells it from that order's other payments. */
export const orderPaymentKey = (seen: string): string => `order ${shortHash(seen, 8)}`;

export type PaymentSource = 'payPal' | 'order' | 'bank' | 'other';

/** Who told PayPal of a payment: its own checkout, an order, a bank's file, or else a person or Mark as Paid. */
export function paymentSourceOf({ viaPayPal, note }: Transaction): PaymentSource {
	const key = keyInNote(note) ?? '';
	if (viaPayPal) return 'payPal';
	if (/^order [\dA-Z]{8}$/.test(key)) return 'order';
	return /^bank \d{4}-\d\d-\d\d /.test(key) ? 'bank' : 'other';
}
