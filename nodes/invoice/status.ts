import { nameFinder } from '../reading/json';
import { type Invoice, STATUSES } from './model';

const spelt = nameFinder(STATUSES, {
	unpaid: 'sent',
	shared: 'sent',
	cancelled: 'canceled',
	autocancelled: 'canceled',
	paidexternal: 'markedAsPaid',
	refundedexternal: 'markedAsRefunded',
});

export function unknownStatusWarning(spelling = 'nothing'): string {
	return `PayPal gives the status ${spelling}, which this version of the node does not know. Check it in PayPal.`;
}

/** The status in one of PayPal's messages. One that we do not know is named in a warning. */
export function wireStatus(
	spelling: string | undefined,
	warnings: string[],
): Pick<Invoice, 'status' | 'unknownStatus' | 'warnings'> {
	const status = spelt(spelling) ?? null;
	if (status || !spelling) return { status, warnings };
	return {
		status,
		unknownStatus: spelling,
		warnings: [...warnings, unknownStatusWarning(spelling)],
	};
}

/** For messages. */
export function statusName({ status, unknownStatus }: Invoice): string {
	return status ?? unknownStatus ?? 'not given';
}

/** As a bookkeeper would say it. */
export const plainStatus = (invoice: Invoice): string =>
	invoice.status === 'sent'
		? 'unpaid'
		: statusName(invoice).replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

export const PAID_STATES = ['unpaid', 'partiallyPaid', 'paid', 'refunded', 'canceled'] as const;
export type PaidState = (typeof PAID_STATES)[number];
