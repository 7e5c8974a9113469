// Numbers that a spreadsheet has written with an exponent, such as 2.4E+03.
import { Big } from '../vendor';
import { quote, Refusal } from './reader';
import { fromText } from './texts';

const WITH_EXPONENT = /^\s*(-?\d(?:[.,]\d{1,20})?)e([+-]?\d{1,3})\s*$/i;
/** The shortest that a spreadsheet rounds a number to, as in 1.23E+03. */
const ROUNDED_DIGITS = 3;

/** The amount in plain digits; undefined if it has no exponent. */
export function amountWithExponent(input: unknown): Big | Refusal | undefined {
	const parts = typeof input === 'string' ? WITH_EXPONENT.exec(input) : null;
	if (!parts) return undefined;
	const value = new Big(`${parts[1].replace(',', '.')}e${parts[2]}`);
	const written = parts[1].replace(/\D/g, '').length;
	const mayBeRounded = value.c.length >= ROUNDED_DIGITS && written <= value.e;
	return mayBeRounded || Math.abs(value.e) > 15
		? new Refusal(
				`${quote(input)} has lost its last digits to a spreadsheet. Use the export without opening it in one, or format the column as a number.`,
			)
		: value;
}

/** Text that identifies something, so that every digit counts. */
export const readIdentifier = fromText((text) =>
	WITH_EXPONENT.test(text) && /[+.,]/.test(text)
		? new Refusal(
				`${quote(text)} is damaged: a spreadsheet has taken it for a number and dropped its digits. Use the export without opening it in one, or format the column as text.`,
			)
		: text,
);
