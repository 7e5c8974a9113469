// What tells our adjustments and deposits from an invoice's other lines. Invoices already sent
// carry these words, so they must never change.
import type { LineItem } from '../model';
import { shortHash } from './hash';

const WORDS = { charged: 'Charge', credited: 'Credit', writtenOff: 'Write-off' } as const;
export type AdjustmentKind = keyof typeof WORDS;

const ADJUSTMENT = /^(Charge|Credit|Write-off), ref\. [\dA-Z]{8}$/;

/** The description of each line of one adjustment. The customer sees it, so the key is hashed. */
export const adjustmentMark = (kind: AdjustmentKind, key: string): string =>
	`${WORDS[kind]}, ref. ${shortHash(key, 8)}`;

export function adjustmentKindOf({
	description = '',
}: Pick<LineItem, 'description'>): AdjustmentKind | undefined {
	const [, word] = ADJUSTMENT.exec(description) ?? [];
	return word
		? (Object.keys(WORDS) as AdjustmentKind[]).find((kind) => WORDS[kind] === word)
		: undefined;
}

export const DEPOSIT_LINE = 'Deposit of ';
export const DEDUCTION_LINE = 'Less the deposit on invoice ';
