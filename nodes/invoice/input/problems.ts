import { Refusal } from '../../reading/reader';

/** All that is wrong with one item's input. */
export class InputError extends Error {
	constructor(readonly problems: string[]) {
		super(problems.join('\n'));
	}
}

const LABELS: Record<string, string> = {
	number: 'Invoice Number',
	items: 'Line Items',
	invoiceId: 'Invoice',
	templateId: 'Template',
	terms: 'Terms and Conditions',
	line1: 'Address Line 1',
	line2: 'Address Line 2',
	ccEmails: 'CC Emails',
	itemFields: 'Line Item Fields',
	checkFor: 'Check Limits Of',
	groupBy: 'Group Rows By',
	lowerAmount: 'Total From',
	upperAmount: 'Total To',
	dueWithinDays: 'Due Within N Days',
	copyMerchant: 'Send Me a Copy',
	isDefault: 'Make Default',
	binaryPropertyName: 'Put Output File in Field',
	inputBinaryField: 'Input Binary Field',
	dueAmountField: 'Balance Field',
	paidWords: 'Words for Paid',
	unpaidWords: 'Words for Unpaid',
	partiallyPaidWords: 'Words for Partially Paid',
	refundedWords: 'Words for Refunded',
	canceledWords: 'Words for Canceled',
	seriesId: 'Recurring Invoice',
	refundScope: 'Refund',
	intervalCount: 'Repeat Every',
	totalCycles: 'Number of Invoices',
	outputFields: 'Output Fields',
	overdueDays: 'Overdue After Days',
	dueSoonDays: 'Due Soon Within Days',
};

/** A field's name as the editor shows it. */
export function labelOf(key: string): string {
	const words = key.replace(/[A-Z]/g, ' $&').replace(/^./, (first) => first.toUpperCase());
	return Object.hasOwn(LABELS, key)
		? LABELS[key]
		: words.replace(/\b(Id|Url|Json)\b/g, (word) => word.toUpperCase());
}

/** Collects an item's problems, so that the user sees them together. */
export class Problems {
	readonly list: string[] = [];
	private excused: string[] = [];

	/** What PayPal has stored need not be valid input: what `check` finds is not the user's to mend. */
	excuse(check: (stored: Problems) => void): void {
		const stored = new Problems();
		check(stored);
		this.excused = stored.list;
	}

	add(path: string, reason: string): void {
		const line = /^items\[(\d+)\]/.exec(path);
		const label = labelOf(/(\w+)(\[\d+\])?$/.exec(path)?.[1] ?? path);
		const place = line ? `${label} on line ${Number(line[1]) + 1}` : label;
		const problem = `${place} (${path}): ${reason}`;
		if (!this.excused.includes(problem)) this.list.push(problem);
	}

	take<T>(path: string, result: T | Refusal): T | undefined {
		if (!(result instanceof Refusal)) return result;
		this.add(path, result.reason);
		return undefined;
	}

	throwIfAny(): void {
		if (this.list.length > 0) throw new InputError(this.list);
	}
}

export function missing(name: string, value?: unknown): string {
	if (typeof value !== 'string') return 'is missing. Enter a value.';
	return `is empty${/price|quantity|amount/i.test(name) ? ', and empty is not zero' : ''}. Enter a value.`;
}
