/** Why a value cannot be used, and how to mend it. Readers return it, so that all are collected. */
export class Refusal {
	constructor(readonly reason: string) {}
}

export interface Settings {
	timezone: string;
	numberFormat?: '1,234.56' | '1.234,56';
	dateFormat?: 'dayFirst' | 'monthFirst';
	/** Unset while the currency is not known yet; checks that depend on it then wait. */
	currencyCode?: string;
}

export type Reader<T> = (value: unknown, settings: Settings) => T | Refusal;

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
