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

export interface OrderReader {
	/** The system's name, which is also that of n8n's node for it. */
	label: string;
	knows(order: Fields): boolean;
	/** Whether this only names an order, as some triggers do. */
	isMention?(message: Fields): boolean;
	idOf(order: Fields): string | undefined;
	/** The state for which it is not to be billed, such as "paid". */
	stateToSkip(order: Fields): string | undefined;
	read(order: Fields): Sale;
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

/** Gives our word for one of a system's states. */
export const stateAmong = (
	states: Record<string, string>,
	state: string | undefined,
): string | undefined => new Map(Object.entries(states)).get(state?.toLowerCase() ?? '');

/** A CRM numbers no invoices, and a deal's bare ID could be any other invoice's number. */
export const dealNumber = (id?: string): string | undefined => id && `DEAL-${id}`;
