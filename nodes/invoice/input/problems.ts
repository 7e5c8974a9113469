import { Refusal, Rounded } from '../../reading/reader';

/** `notSent`: the message says itself that nothing was sent. */
export type ProblemCode = 'notSent';

/** All that is wrong with one item's input. */
export class InputError extends Error {
	constructor(
		readonly problems: string[],
		readonly code?: ProblemCode,
	) {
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
	asOf: 'As Of',
	vatId: 'VAT ID',
	vatCategory: 'VAT Category',
	iban: 'IBAN',
	bic: 'BIC',
	groupBy: 'Group Rows By',
	lowerAmount: 'Total From',
	upperAmount: 'Total To',
	maxAgeDays: 'Max Age in Days',
	payLaterMethods: 'Pay-Later Methods',
	howToPay: 'How to Pay',
	dueWithinDays: 'Due Within N Days',
	copyMerchant: 'Send Me a Copy',
	isDefault: 'Make Default',
	binaryPropertyName: 'Put Output File in Field',
	inputBinaryField: 'Input Binary Field',
	dueAmountField: 'Balance Column',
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
	const words = key
		.replace(/[A-Z]/g, ' $&')
		.replace(/^./, (first) => first.toUpperCase())
		.replace(/(?<!Logo|Font) Field$/, ' Column');
	return Object.hasOwn(LABELS, key)
		? LABELS[key]
		: words.replace(/\b(Id|Url|Json)\b/g, (word) => word.toUpperCase());
}

/** A field as the editor shows it, from its path in an invoice. */
export function placeOfField(path: string): string {
	const label = labelOf(/(\w+)(\[\d+\])?$/.exec(path)?.[1] ?? path);
	const line = /^items\[(\d+)\]/.exec(path);
	const group = /^(\w+Info|itemFields|seller|buyer|returnedPayment|accounts)\./.exec(path);
	return line
		? `${label} on line ${Number(line[1]) + 1}`
		: group
			? `${label} in ${labelOf(group[1])}`
			: label;
}

/** What reading an item gave beside its values: problems, which the user sees together, and warnings. */
export class Problems {
	readonly list: string[] = [];
	readonly warnings = new Set<string>();
	/** The paths that the user has written as JSON. Only those mean anything in a message. */
	inJson?: RegExp;
	private readonly paths = new Set<string>();
	private excused: string[] = [];
	private code?: ProblemCode;

	has(path: string): boolean {
		return this.paths.has(path);
	}

	/** PayPal may store values that we would refuse. The problems that `check` finds in them are not reported. */
	excuse(check: (stored: Problems) => void): void {
		const stored = new Problems();
		stored.inJson = this.inJson;
		check(stored);
		this.excused = stored.list;
	}

	add(path: string, reason: string, code?: ProblemCode): void {
		const problem = `${placeOfField(path)}${this.inJson?.test(path) ? ` (${path})` : ''}: ${reason}`;
		if (this.excused.includes(problem)) return;
		this.list.push(problem);
		this.paths.add(path);
		this.code ??= code;
	}

	warn(...warnings: string[]): void {
		for (const warning of warnings) this.warnings.add(warning);
	}

	take<T>(path: string, result: T | Refusal, code?: ProblemCode): T | undefined {
		if (!(result instanceof Refusal)) return result;
		if (!(result instanceof Rounded)) return void this.add(path, result.reason, code);
		this.warn(result.reason);
		return result.nearest as T;
	}

	throwIfAny(): void {
		if (this.list.length > 0) throw new InputError(this.list, this.code);
	}
}

export function missing(name: string, value?: unknown): string {
	if (typeof value !== 'string') return 'is missing. Enter a value.';
	return `is empty${/price|quantity|amount/i.test(name) ? ', and empty is not zero' : ''}. Enter a value.`;
}

const COLUMN_LABEL = /\b(Number|Amount|Currency|State|Balance|Date|Type|Sign|Tax|Credit) Column\b/g;

/** Up to node version 1.3, Reconcile's form calls a column a field, and so must its messages. */
export const withOlderLabels = (text: string): string => text.replace(COLUMN_LABEL, '$1 Field');
