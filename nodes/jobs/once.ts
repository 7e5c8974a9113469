import { attempt, PayPalError } from '../paypal/errors';
import type { Gateway } from '../paypal/gateway';

const ROUNDS = 4;
/** About six seconds in all, for a search that lags behind a write. */
const PATIENT_CHECKS = 6;
const CLOCK_SKEW_MS = 2000;

export interface Write<T> {
	perform(): Promise<T>;
	/** Looks at PayPal, and gives the result if the write has taken effect. Unset if nothing would show it. */
	find?: () => Promise<T | undefined>;
	/** Whether this refusal shows that the write has been made, so that `find` is worth waiting for. */
	provesDone?(refusal: PayPalError): boolean;
	/**
	 * What a second go would do:
	 * - `harmless`: repeating it changes nothing
	 * - `refused`: PayPal would turn it down if the first went through
	 * - `doubles`: it would happen twice
	 */
	repeat: 'harmless' | 'refused' | 'doubles';
	/** What the user is told when it cannot be found out. */
	doubt: { message: string; fix: string };
}

/** Looks until something shows. A look that fails ends the search. */
export async function waitUntilFound<T>(
	gateway: Gateway,
	find: () => Promise<T | undefined>,
	looks = PATIENT_CHECKS,
): Promise<T | undefined> {
	for (let look = 0; look < looks; look++) {
		if (look > 0) await gateway.pause(look - 1);
		const found = await attempt(find);
		if (found instanceof PayPalError) return undefined;
		if (found !== undefined) return found;
	}
	return undefined;
}

export function isMadeSince(
	{ createdAt }: { createdAt?: string | null },
	startedAt: number,
): boolean {
	return Date.parse(createdAt ?? '') >= startedAt - CLOCK_SKEW_MS;
}

/**
 * Performs a write at most once. Not finding it after a lost reply does not prove that it failed,
 * as it may still be on its way; so one that would double is only ever looked for.
 */
export async function writeOnce<T>(gateway: Gateway, write: Write<T>): Promise<T> {
	const { find, repeat, doubt } = write;
	let result = await attempt(async () => await write.perform());
	if (!(result instanceof PayPalError)) return result;
	const first = result;
	const wasLost = first.facts.outcome === 'unknown';
	const mayBeDone =
		repeat === 'harmless' && first.facts.outcome === 'refused' && first.facts.kind !== 'denied';
	if (!wasLost && !mayBeDone) throw first;

	for (let round = 0; ; round++) {
		const isProven = write.provesDone?.(result) ?? false;
		const found = find && (await waitUntilFound(gateway, find, isProven ? PATIENT_CHECKS : 1));
		if (found !== undefined) return found;
		if (!wasLost) throw first;
		const mayRepeat = repeat !== 'doubles' && result.facts.outcome === 'unknown';
		if (round === ROUNDS - 1 || isProven || (!find && !mayRepeat)) break;
		await gateway.pause(round);
		if (!mayRepeat) continue;
		const again = await attempt(async () => await write.perform());
		if (!(again instanceof PayPalError)) return again;
		result = again;
	}
	throw result.retold(doubt.message, {
		outcome: 'unknown',
		fix: doubt.fix,
		mustNotRepeat: repeat === 'doubles',
	});
}
