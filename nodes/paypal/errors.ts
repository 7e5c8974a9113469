/**
 * What a failed call did at PayPal, which decides whether it may be repeated:
 * - `refused`: nothing, and it would fail again
 * - `notDone`: nothing, and it may work later
 * - `unknown`: perhaps everything
 */
export type CallOutcome = 'refused' | 'notDone' | 'unknown';

export interface Facts {
	outcome: CallOutcome;
	/** What the user can do about it. */
	fix: string;
	kind?: 'denied' | 'notFound' | 'numberTaken' | 'throttled' | 'tooMany';
	field?: string;
	errorId?: string;
	correlationId?: string | null;
	httpStatus?: number;
	retryAfterMs?: number;
	/** The write may have happened, and doing it again could do it twice. */
	mustNotRepeat?: boolean;
}

export class PayPalError extends Error {
	constructor(
		message: string,
		readonly facts: Facts,
	) {
		super(message);
	}

	/** The same failure, told in terms of the larger step that it was part of. */
	retold(message: string, facts: Partial<Facts>): PayPalError {
		return new PayPalError(`${message} (${this.message.replace(/\.$/, '')})`, {
			...this.facts,
			...facts,
		});
	}
}

export function refusedError(
	message: string,
	fix: string,
	facts: Partial<Facts> = {},
): PayPalError {
	return new PayPalError(message, { outcome: 'refused', fix, ...facts });
}

export function noSuchInvoice(name: string): PayPalError {
	return refusedError(
		`PayPal has no invoice ${name}`,
		'Check it, and that the credential is for the same account and environment.',
		{ kind: 'notFound' },
	);
}

/** Gives a PayPalError as a value. Anything else is a defect, and is left to fail the run. */
export async function attempt<T>(work: () => Promise<T>): Promise<T | PayPalError> {
	return await work().catch((error: unknown) => {
		if (error instanceof PayPalError) return error;
		throw error;
	});
}

/** Undefined if PayPal has no such thing. */
export async function ifFound<T>(read: () => Promise<T>): Promise<T | undefined> {
	const result = await attempt(read);
	if (!(result instanceof PayPalError)) return result;
	if (result.facts.kind === 'notFound') return undefined;
	throw result;
}

/** Hides secrets in text that came from outside, where a proxy or PayPal may have echoed them. */
export function redact(text: string, secrets: string[]): string {
	return secrets
		.filter((secret) => secret.length >= 4)
		.reduce((safe, secret) => safe.replaceAll(secret, '[hidden]'), text);
}
