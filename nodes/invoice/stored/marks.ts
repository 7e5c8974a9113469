import { shortHash } from './hash';

/** Refunds already made carry it, so it must never change. */
export function refundMark(invoiceId: string, key: string): string {
	return `n8n-${shortHash(`${invoiceId} ${key}`, 32)}`;
}
