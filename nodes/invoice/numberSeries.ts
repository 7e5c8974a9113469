import { quote, Refusal } from '../reading/reader';
import { fromText } from '../reading/texts';
import { MAX_NUMBER_LENGTH, numberKey } from './numbers';

/** Consecutive invoice numbers, such as 2031-0001, 2031-0002, … */
export class NumberSeries {
	readonly first: number;
	private readonly width: number;

	constructor(
		readonly prefix: string,
		digits: string,
		readonly suffix: string,
	) {
		this.first = Number(digits);
		this.width = digits.length;
	}

	/** The same for every way to name these numbers. */
	get name(): string {
		return numberKey(`${this.prefix}#${this.width}#${this.suffix}`);
	}

	numberAt(position: number): string {
		return this.prefix + String(position).padStart(this.width, '0') + this.suffix;
	}

	/** Undefined for a number that is not of this series. */
	positionOf(number: string | null): number | undefined {
		const digits = number?.slice(this.prefix.length, number.length - this.suffix.length) ?? '';
		const isOurs =
			/^\d{1,15}$/.test(digits) && numberKey(this.numberAt(Number(digits))) === numberKey(number);
		return isOurs ? Number(digits) : undefined;
	}
}

export const readNumberSeries = fromText((text) => {
	// One character is left for the count to grow into.
	const parts = text.length < MAX_NUMBER_LENGTH ? /^(|.*\D)(\d{1,14})(\D*)$/.exec(text) : null;
	return parts
		? new NumberSeries(parts[1], parts[2], parts[3])
		: new Refusal(
				`${quote(text)} is not a first number. Enter one with digits to count up and fewer than ${MAX_NUMBER_LENGTH} characters, such as 2031-0001.`,
			);
});
