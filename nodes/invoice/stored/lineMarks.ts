import type { Day } from '../../reading/calendar';
import type { Decimal } from '../../reading/decimals';
import type { LineItem, PaymentMethod } from '../model';
import { shortHash } from './hash';

// What tells our adjustments and deposits from an invoice's other lines. Invoices already sent
// carry these words, so they must never change.

const WORDS = {
	charged: 'Charge',
	credited: 'Credit',
	writtenOff: 'Write-off',
	waived: 'Waiver',
	changed: 'Change',
	forgiven: 'Small balance',
	returned: 'Returned payment',
} as const;
export type AdjustmentKind = keyof typeof WORDS;

/** A recorded payment that came back. PayPal no longer has it, so its line keeps all that is known of it. */
export interface ReturnedPayment {
	amount: Decimal;
	day: Day;
	method: PaymentMethod;
	transactionId?: string;
	/** Of the key that it was recorded with. */
	keyHash?: string;
}

/** What a line's description says, such as `Credit, ref. 7K2M9QXA, on charge 4TD8WZ3M (after 400.00 paid)`. */
export interface LineMark {
	kind: AdjustmentKind;
	keyHash: string;
	/** The hash of the charge that the line lowers. Without one, it goes on the sale. */
	onCharge?: string;
	/** PayPal gives a recorded payment only a day. These sums tell which of that day's came before the line. */
	paidBefore?: Decimal;
	refundedBefore?: Decimal;
	returned?: ReturnedPayment;
}

const KINDS = new Map(
	Object.entries(WORDS).map(([kind, word]) => [word as string, kind as AdjustmentKind]),
);
const MARK =
	/^([\w -]{6,16}), ref\. ([\dA-Z]{8})(?:, on charge ([\dA-Z]{8}))?(?: \(after (\d+(?:\.\d+)?) paid(?:, (\d+(?:\.\d+)?) refunded)?\))?(?:: (\d+(?:\.\d+)?) of (\d{4}-\d\d-\d\d), (\w+)(?:, ID ([\w-]+))?(?:, key ([\dA-Z]{8}))?)?$/;

/** The customer sees a line's description, so a key stands in it only as a hash. */
export const hashOfKey = (key: string): string => shortHash(key, 8);

export function writeLineMark(mark: LineMark): string {
	const { kind, keyHash, onCharge, paidBefore, refundedBefore, returned } = mark;
	return [
		`${WORDS[kind]}, ref. ${keyHash}`,
		onCharge && `, on charge ${onCharge}`,
		paidBefore &&
			` (after ${paidBefore} paid${refundedBefore ? `, ${refundedBefore} refunded` : ''})`,
		returned && `: ${returned.amount} of ${returned.day}, ${returned.method}`,
		returned?.transactionId && `, ID ${returned.transactionId}`,
		returned?.keyHash && `, key ${returned.keyHash}`,
	]
		.filter(Boolean)
		.join('');
}

/** How each line of one adjustment starts. */
export const adjustmentMark = (kind: AdjustmentKind, key: string): string =>
	writeLineMark({ kind, keyHash: hashOfKey(key) });

export function readLineMark({
	description = '',
}: Pick<LineItem, 'description'>): LineMark | undefined {
	const [
		,
		word,
		keyHash,
		onCharge,
		paidBefore,
		refundedBefore,
		amount,
		day,
		method,
		transactionId,
		paymentKey,
	] = MARK.exec(description) ?? [];
	const kind = KINDS.get(word);
	if (!kind || (kind === 'returned') !== Boolean(amount)) return undefined;
	const returned = amount
		? { amount, day, method: method as PaymentMethod, transactionId, keyHash: paymentKey }
		: undefined;
	return { kind, keyHash, onCharge, paidBefore, refundedBefore, returned };
}

/**
 * An order's change puts the order's new fingerprint in the tag. Its line then vouches for the
 * lines that were first billed, so that an edit of those still shows.
 */
export const hashOfChange = (firstBilled: string, count: number, fingerprint: string): string =>
	hashOfKey(`${firstBilled} ${count} ${fingerprint}`);

export const DEPOSIT_LINE = 'Deposit of ';
export const DEDUCTION_LINE = 'Less the deposit on invoice ';
