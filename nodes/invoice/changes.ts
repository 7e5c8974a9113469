import { deepEqual, overlay } from '../reading/json';
import { daysToPay } from './days';
import { labelOf } from './input/problems';
import type { InvoiceFields } from './model';

type Clearable<T> = T extends unknown[] | string | boolean
	? T
	: { [K in keyof T]?: Clearable<T[K]> | null };

/** The fields that an update sets; null clears one. */
export type Changes = Clearable<InvoiceFields>;

/** The fields after an update. Of two fields that exclude each other, the one just set wins. */
export function applyChanges<T extends Partial<InvoiceFields>>(current: T, changes: Changes): T {
	const implied: Changes = {};
	if (changes.discountPercent) implied.discountAmount = null;
	if (changes.discountAmount) implied.discountPercent = null;
	if (changes.allowPartialPayments === false) implied.minimumAmountDue = null;
	if (changes.dueDate && changes.dueDate !== current.dueDate)
		implied.paymentTerms = 'DueOnDateSpecified';
	if (changes.dueDate === null) implied.paymentTerms = 'NoDueDate';

	const terms = changes.paymentTerms ?? implied.paymentTerms ?? current.paymentTerms;
	const datesMove =
		terms !== current.paymentTerms ||
		(changes.invoiceDate ?? current.invoiceDate) !== current.invoiceDate;
	if (datesMove && terms !== 'DueOnDateSpecified') implied.dueDate = null;

	return overlay(current, { ...implied, ...changes }) as T;
}

/** Whether two sets of fields say the same, however each spells what is off or computed. */
export function sameFields(a: InvoiceFields, b: InvoiceFields): boolean {
	const essence = (fields: InvoiceFields): object => ({
		...fields,
		tag: fields.tag && { ...fields.tag, isMoved: undefined },
		allowTip: Boolean(fields.allowTip),
		allowPartialPayments: Boolean(fields.allowPartialPayments),
		taxInclusive: Boolean(fields.taxInclusive),
		taxCalculatedAfterDiscount: Boolean(fields.taxCalculatedAfterDiscount),
		dueDate: daysToPay(fields.paymentTerms) === undefined ? fields.dueDate : undefined,
		items: fields.items.map((item) => ({ unitOfMeasure: 'quantity', ...item })),
	});
	return deepEqual(essence(a), essence(b));
}

/** The labels of the fields that an update was to change, and that PayPal still has as they were. */
export function untakenChanges<T extends object>(old: T, asked: T, now: T): string[] {
	return (Object.keys({ ...old, ...asked }) as Array<keyof T & string>)
		.filter((name) => !deepEqual(old[name], asked[name]) && deepEqual(old[name], now[name]))
		.map(labelOf);
}
