// What every reader states of an order, and the means to read it. A reader does no arithmetic for PayPal.
import { InputError } from '../invoice/input/problems';
import type { Address, Contact } from '../invoice/model';
import { sum, ZERO } from '../invoice/money';
import type { Charge, Sale } from '../invoice/sale/model';
import { at, type Fields, isRecord, textAt } from '../reading/json';
import { parseNumeral } from '../reading/numeral';
import { valueAt } from '../reading/paths';
import { isBlank, quote, Refusal } from '../reading/reader';
import type { Big } from '../vendor';
import type { OrderState } from './states';

/** What can be said of an order without its lines. Much may be missing from one that is not to be billed. */
export interface OrderSummary extends Partial<
	Pick<Sale, 'number' | 'email' | 'currencyCode' | 'total' | 'owed' | 'settledBy'>
> {
	/** The money that has come, where that is not simply the total less what is owed. */
	received?: Big;
	/** Set where a credit lowers what is owed just as a payment does, and the order does not say which it had. */
	mayBeCredited?: boolean;
	/** When it was paid, as its system writes that. */
	paidAt?: string;
	/** The IDs of its ways to pay; for Shopify, their names. */
	methods?: string[];
	status?: string;
	/** Set if it was made from a draft that it does not name. */
	isFromDraft?: boolean;
	/** When it was placed, or for a deal when it was won, as its system writes that. */
	since?: string;
	isTest?: boolean;
	/** The IDs of the estimates that it was made from. */
	madeFrom?: string[];
}

export interface OrderReader {
	label: string;
	/** How to get all of an order in n8n, if not with the node of that name. */
	fetchWith?: string;
	/** A deal states no tax. */
	isDeal?: true;
	knows(order: Fields): boolean;
	/** Whether this only names an order, as some triggers do. */
	isMention?(message: Fields): boolean;
	idOf(order: Fields): string | undefined;
	summary(order: Fields): OrderSummary;
	/** Without `checks`, as node versions before 1.4 read it. */
	orderState(order: Fields, checks?: { isCollected: boolean }): OrderState;
	/** The statuses in which it is known to be owed, in lower case. */
	owedStatuses?: string[];
	/** The rest of the sale. */
	read(order: Fields): Omit<Sale, keyof OrderSummary> & Pick<Sale, 'total'>;
	/** For Preview: where in the order each thing is read from. */
	sources: Partial<
		Record<'payer' | 'currency' | 'lines' | 'tax' | 'total' | 'owed' | 'dueDate', string>
	>;
}

export function unreadableOrder(reason: string): InputError {
	return new InputError([`Order: ${reason}`]);
}

export function cutShort(list: string, fix: string): InputError {
	return unreadableOrder(`its list of lines, ${quote(list)}, is missing or cut short. ${fix}`);
}

/** A number as an API gives it: with a decimal point, as a number or as text. */
export function figureAt(tree: unknown, ...path: string[]): Big | undefined {
	const value = at(tree, ...path);
	if (isBlank(value)) return undefined;
	const numeral = parseNumeral(value);
	if (numeral instanceof Refusal || numeral.rival?.separator === ',')
		throw unreadableOrder(
			`${quote(value)} in ${quote(path.join('.'))} is not a plain number. Pass the order on as its system gives it.`,
		);
	return numeral.value;
}

export const amountAt = (tree: unknown, ...path: string[]): Big => figureAt(tree, ...path) ?? ZERO;

export function requiredAt(tree: unknown, ...path: string[]): Big {
	const figure = figureAt(tree, ...path);
	if (figure) return figure;
	throw unreadableOrder(
		`it has no ${quote(path.join('.'))}. Fill that in, or have the node before this one fetch all of the order's fields.`,
	);
}

export const sumAt = (entries: unknown[], ...path: string[]): Big =>
	sum(entries.map((entry) => amountAt(entry, ...path)));

/** A charge such as a fee or a gift card, unless its amount is nothing. */
export const extra = (name: string, amount: Big): Charge[] =>
	amount.eq(0) ? [] : [{ name, amount }];

/** Where a system keeps each part of a contact. */
export type ContactPaths = Partial<
	Record<'firstName' | 'lastName' | 'businessName' | keyof Address, string>
>;

export function contactAt(node: unknown, paths: ContactPaths): Contact {
	const { firstName, lastName, businessName, ...address } = Object.fromEntries(
		Object.entries(paths).map(([part, path]) => [
			part,
			isRecord(node) ? textAt(valueAt(node, path)) : undefined,
		]),
	);
	return { firstName, lastName, businessName, address };
}

export const howToFetch = ({ label, fetchWith }: OrderReader): string =>
	fetchWith ?? `the ${label} node`;

/** For an order that shows signs of a payment, and not what is left. */
export const owedIsMissing = (field: string, fetchWith: string): InputError =>
	unreadableOrder(
		`it may be partly paid, and has no ${quote(field)} to say what is left. Fetch that field with ${fetchWith}.`,
	);

/** After an edit, a line's discounts and taxes are still those of the quantity that was ordered. */
export function afterEdit(line: Charge, current = line.quantity): Charge {
	const { quantity } = line;
	if (!quantity || !current || current.eq(quantity) || quantity.eq(0)) return line;
	const share = (amount: Big): Big => amount.times(current).div(quantity);
	return {
		...line,
		quantity: current,
		listed: line.listed && share(line.listed),
		amount: share(line.amount),
		taxes: line.taxes?.map((tax) => ({ ...tax, amount: tax.amount && share(tax.amount) })),
	};
}

/** A CRM numbers no invoices, and a deal's bare ID could be any other invoice's number. */
export const dealNumber = (id?: string): string | undefined => id && `DEAL-${id}`;
