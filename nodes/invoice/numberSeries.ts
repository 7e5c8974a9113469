import { quote, Refusal } from '../reading/reader';
import { fromText } from '../reading/texts';
import { MAX_NUMBER_LENGTH, numberKey } from './numbers';

/** The widest gap that deleted drafts may leave in a series. */
const MAX_GAP = 10;
/** A number that a workflow gave says more about where the series is than one that a person typed. */
const KEYED_WEIGHT = 3;

export interface UsedNumber {
	position: number;
	hasKey: boolean;
}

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

	/** The next number follows the longest run of used numbers, so that one mistyped number far ahead does not move the count. */
	nextAfter(used: UsedNumber[]): number {
		let stretch = { end: this.first - 1, weight: KEYED_WEIGHT };
		let best = stretch;
		for (const { position, hasKey } of used.toSorted((a, b) => a.position - b.position)) {
			if (position < this.first) continue;
			const goesOn = position - stretch.end <= MAX_GAP;
			stretch = {
				end: position,
				weight: (goesOn ? stretch.weight : 0) + (hasKey ? KEYED_WEIGHT : 1),
			};
			if (stretch.weight > best.weight) best = stretch;
		}
		return best.end + 1;
	}
}

/** What may be a year beside the counter, the likeliest first. */
const YEARS = [/^20[2-9]\d$/, /^(199|20[01])\d$/];

/** The digits that count up: the last ones, unless those are a year. */
function counterIn(text: string): RegExpExecArray | undefined {
	const groups = [...text.matchAll(/\d+/g)];
	const last = groups.at(-1);
	const others = YEARS.reduce((left, year) => {
		const rest = left.filter(([digits]) => !year.test(digits));
		return rest.length > 0 ? rest : left;
	}, groups);
	const isShortYear =
		/^(2[4-9]|[34]\d)$/.test(last?.[0] ?? '') && others.some(([digits]) => /^0\d\d/.test(digits));
	if (others.at(-1) === last && !isShortYear) return last;
	// Beside a year there may be a month.
	return others.reduce((widest, group) => (group[0].length > widest[0].length ? group : widest));
}

export const readNumberSeries = fromText((text) => {
	// One character is left for the count to grow into.
	const counter = text.length < MAX_NUMBER_LENGTH ? counterIn(text) : undefined;
	return counter && counter[0].length < 15
		? new NumberSeries(
				text.slice(0, counter.index),
				counter[0],
				text.slice(counter.index + counter[0].length),
			)
		: new Refusal(
				`${quote(text)} is not a first number. Enter one with digits to count up and fewer than ${MAX_NUMBER_LENGTH} characters, such as 2031-0001.`,
			);
});
