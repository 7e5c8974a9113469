import { attempt, PayPalError } from '../paypal/errors';
import type { Gateway } from '../paypal/gateway';

const ROUNDS = 4;

export interface Write<T> {
	perform(): Promise<T>;
	/** Looks at PayPal, and gives the result if the write has taken effect. */
	find(): Promise<T | undefined>;
	/**
	 * What a second go would do:
	 * - `harmless`: it reaches a state, and it is all one who got there first
	 * - `refused`: PayPal would turn it down if the first went through
	 * - `doubles`: it would happen twice
	 */
	repeat: 'harmless' | 'refused' | 'doubles';
	/** What the user is told when it cannot be found out. */
	doubt: { message: string; fix: string };
}

/**
 * Performs a write at most once. Not finding it after a lost reply does not prove that it failed,
 * as it may still be on its way; so one that would double is only ever looked for.
 */
export async function writeOnce<T>(gateway: Gateway, write: Write<T>): Promise<T> {
	const look = async (): Promise<T | undefined> => {
		const found = await attempt(async () => await write.find());
		return found instanceof PayPalError ? undefined : found;
	};

	let result = await attempt(async () => await write.perform());
	if (!(result instanceof PayPalError)) return result;
	const first = result;
	if (first.facts.outcome !== 'unknown') {
		const mayBeDone =
			write.repeat === 'harmless' &&
			first.facts.outcome === 'refused' &&
			first.facts.kind !== 'denied';
		const found = mayBeDone ? await look() : undefined;
		if (found === undefined) throw first;
		return found;
	}

	for (let round = 0; ; round++) {
		const found = await look();
		if (found !== undefined) return found;
		if (round === ROUNDS - 1) break;
		await gateway.pause(round);
		if (write.repeat !== 'doubles' && result.facts.outcome === 'unknown') {
			const again = await attempt(async () => await write.perform());
			if (!(again instanceof PayPalError)) return again;
			result = again;
		}
	}
	throw result.retold(write.doubt.message, {
		outcome: 'unknown',
		fix: write.doubt.fix,
		mustNotRepeat: write.repeat === 'doubles',
	});
}
