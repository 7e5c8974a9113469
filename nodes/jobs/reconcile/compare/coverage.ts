// What the books gave no means to compare. An all-clear must not seem to cover it.
import { countOf } from '../../../documents/report';
import type { LedgerEntry } from '../model';
import type { Ledger } from '../rows/ledger';

export interface NotCompared {
	what: 'payment' | 'currency';
	why: string;
	/** Whether it was compared for some invoices. */
	isPartly?: boolean;
}

export function notComparedIn({ entries, skipped, how }: Ledger): NotCompared[] {
	const lacking = (has: (entry: LedgerEntry) => unknown): number =>
		entries.reduce((count, entry) => count + Number(!has(entry)), 0);
	const say = (count: number, thing: string, field: string): string | false =>
		count > 0 &&
		(count === entries.length
			? `The books do not say ${thing}. If a column does, name it as ${field}.`
			: `For ${count} of ${entries.length} invoices, the books do not say ${thing}.`);
	const unplaced = skipped.filter(({ reason }) => reason === 'payment').length;
	const withoutPayment = lacking(
		(entry) => how.amountIsBalance || (entry.paidState ?? entry.amountPaid ?? entry.amountDue),
	);
	const withoutCurrency = lacking((entry) => entry.currencyCode);
	const payment = [
		say(withoutPayment, 'what was paid', 'Paid State Column or Paid Amount Column'),
		unplaced > 0 &&
			`${countOf(unplaced, 'payment')} in the books could not be tied to an invoice in them.`,
	]
		.filter(Boolean)
		.join(' ');
	const currency = say(withoutCurrency, 'the currency', 'Currency Column');
	return [
		...(payment
			? [{ what: 'payment', why: payment, isPartly: withoutPayment < entries.length } as const]
			: []),
		...(currency
			? [{ what: 'currency', why: currency, isPartly: withoutCurrency < entries.length } as const]
			: []),
	];
}
