import { shortHash } from './hash';

/** Refunds already made carry it, so it must never change. */
export function refundMark(invoiceId: string, key: string): string {
	return `n8n-${shortHash(`${invoiceId} ${key}`, 32)}`;
}

/** Ends the note of a recorded payment or refund that has a key. */
export const noteMark = (key: string): string => `[ref: ${key}]`;
