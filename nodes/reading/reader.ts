/** Why a value cannot be used, and how to mend it. Readers return it, so that all are collected. */
export class Refusal {
	constructor(readonly reason: string) {}
}

/** A value that could be read only by rounding it. A caller that does not take the nearest treats it as refused. */
export class Rounded extends Refusal {
	constructor(
		warning: string,
		readonly nearest: string,
	) {
		super(warning);
	}
}

/** A result, with what the user should know about it. */
export interface Warned<T> {
	value: T;
	warnings: string[];
}

export interface Settings {
	timezone: string;
	numberFormat?: '1,234.56' | '1.234,56';
	dateFormat?: 'dayFirst' | 'monthFirst';
	amountUnit?: 'major' | 'minor';
	rateFormat?: 'percent' | 'fraction';
	quantityUnit?: 'minutes' | 'seconds' | 'milliseconds';
	refusesUnclearRates?: boolean;
	refusesLostCharacters?: boolean;
	readsListsOfOne?: boolean;
	readsDurations?: boolean;
	readsAnyNetTerms?: boolean;
	readsShopValues?: boolean;
	/** What becomes of an amount finer than its currency: with `offered`, the refusal names the way. */
	rounding?: 'offered' | 'allowed';

	/** Unset while the currency is not known yet; checks that depend on it then wait. */
	currencyCode?: string;
}

export type Reader<T> = (value: unknown, settings: Readonly<Settings>) => T | Refusal;

/** An empty cell, in any of the forms it arrives in. */
export function isBlank(value: unknown): boolean {
	return (
		value === undefined || value === null || (typeof value === 'string' && value.trim() === '')
	);
}

/** A user's value as it appears in a message. */
export function quote(value: unknown): string {
	const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? 'nothing');
	return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

/** Linked tables give each value as a list of one. */
export function unwrapped(value: unknown, { readsListsOfOne }: Settings): unknown {
	return readsListsOfOne && Array.isArray(value) && value.length <= 1
		? ((value[0] as unknown) ?? null)
		: value;
}

/** Applies a reader, after the check that goes for every kind of value. */
export function readWith<T>(read: Reader<T>, value: unknown, settings: Settings): T | Refusal {
	if (!settings.refusesLostCharacters || typeof value !== 'string' || !value.includes('\ufffd'))
		return read(value, settings);
	return new Refusal(
		`${quote(value)} has lost a character, as it was read in the wrong encoding. Set the encoding where the file is read, or save the file as UTF-8.`,
	);
}
