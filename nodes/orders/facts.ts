// What every reader states of an order, and the means to read it. A reader does no arithmetic for PayPal.
import type { Charge, Charges } from '../invoice/charges/model';
import { InputError } from '../invoice/input/problems';
import type { Contact } from '../invoice/model';
import { sum, ZERO } from '../invoice/money';
import { at, type Fields, isRecord, textAt } from '../reading/json';
import { parseNumeral } from '../reading/numeral';
import { valueAt } from '../reading/paths';
import { isBlank, quote, Refusal } from '../reading/reader';
import type { Big } from '../vendor';

export interface OrderFacts extends Charges {
	/** The order's own number, as the customer knows it. */
	number?: string;
	/** The payer's address, or several with the payer's first. */
	email?: string;
	billing?: Contact;
	shipping?: Contact;
	currencyCode?: string;
	dueDate?: unknown;
	reference?: string;
	total: Big;
	/** What is left to pay of the total, if the system says. */
	owed?: Big;
	/** What to call the difference, if it is not simply what was paid. */
	differenceName?: string;
	/** What the user should know before the order is billed. */
	caution?: string;
}

export interface OrderReader {
	/** The system's name, which is also that of n8n's node for it. */
	label: string;
	knows(order: Fields): boolean;
	/** Whether this only names an order, as some triggers do. */
	isMention?(message: Fields): boolean;
	idOf(order: Fields): string | undefined;
	/** The state for which it is not to be billed, such as "paid". */
	stateToSkip(order: Fields): string | undefined;
	read(order: Fields): OrderFacts;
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

export function neededAt(tree: unknown, ...path: string[]): Big {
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

/** A contact from a system's own names for its parts, in the order below. A dash stands for one that it lacks. */
export function contactAt(node: unknown, names: string): Contact {
	const [firstName, lastName, businessName, line1, line2, city, state, postalCode, countryCode] =
		names.split(' ').map((name) => (isRecord(node) ? textAt(valueAt(node, name)) : undefined));
	return {
		firstName,
		lastName,
		businessName,
		address: { line1, line2, city, state, postalCode, countryCode },
	};
}

/** Gives our word for one of a system's states. */
export const stateAmong = (
	states: Record<string, string>,
	state: string | undefined,
): string | undefined => new Map(Object.entries(states)).get(state?.toLowerCase() ?? '');

/** A CRM numbers no invoices, and a deal's bare ID could be any other invoice's number. */
export const dealNumber = (id?: string): string | undefined => id && `DEAL-${id}`;
