// PayPal refuses a number that is in use, so with one, trying again cannot bill twice.
import type { Invoice } from '../../invoice/model';
import { attempt, PayPalError } from '../../paypal/errors';
import type { Gateway } from '../../paypal/gateway';
import { asRepeat, type Bill, type Created } from './bill';

export const CREATE_ROUNDS = 4;
/** About six seconds in all, for a search that lags behind a create. */
const PATIENT_LOOKS = 6;
const CLOCK_SKEW_MS = 2000;

/** Looks until something shows. A look that fails ends the search. */
export async function lookFor<T>(
	gateway: Gateway,
	find: () => Promise<T | undefined>,
	looks = PATIENT_LOOKS,
): Promise<T | undefined> {
	for (let look = 0; look < looks; look++) {
		if (look > 0) await gateway.pause(look - 1);
		const found = await attempt(find);
		if (found instanceof PayPalError) return undefined;
		if (found) return found;
	}
	return undefined;
}

export function isMadeSince(
	{ createdAt }: { createdAt?: string | null },
	startedAt: number,
): boolean {
	return Date.parse(createdAt ?? '') >= startedAt - CLOCK_SKEW_MS;
}

export function notShownYet(taken: PayPalError, number: string): PayPalError {
	return taken.retold(`The number ${number} is in use, but PayPal does not show its invoice yet`, {
		fix: 'Run this again in a minute: it will not bill twice.',
	});
}

export function mayExist(lost: PayPalError, number: string): PayPalError {
	return lost.retold(`Invoice ${number} may exist, as PayPal's reply was lost`, {
		outcome: 'unknown',
		fix: 'Run this again with the same number or Deduplication Key: it will not bill twice.',
	});
}

/** `listed` may find the invoice behind a used number at less cost than a search of its own. */
export async function createNumbered(
	gateway: Gateway,
	bill: Bill,
	andSend: boolean,
	listed?: () => Promise<Invoice | undefined>,
): Promise<Created> {
	const { number = '' } = bill.fields;
	const startedAt = Date.now();
	let lost: PayPalError | undefined;
	for (let round = 0; round < CREATE_ROUNDS; round++) {
		const result = await attempt(async () => await gateway.create(bill.fields, andSend));
		if (!(result instanceof PayPalError)) return { invoice: result, alreadyExisted: false };
		const { outcome, kind } = result.facts;
		if (!lost && (outcome === 'notDone' || kind === 'denied')) throw result;
		if (outcome === 'unknown') lost = result;

		// Any refusal may hide a used number: a repeat on a later day trips over its invoice date first.
		const isLikelyThere = outcome === 'refused' && (kind === 'numberTaken' || lost !== undefined);
		const existing =
			(kind === 'numberTaken' ? await listed?.() : undefined) ??
			(await lookFor(
				gateway,
				async () => await gateway.findByNumber(number),
				isLikelyThere ? PATIENT_LOOKS : 1,
			));
		if (existing)
			return {
				invoice: await asRepeat(gateway, bill, existing),
				alreadyExisted: !(lost && isMadeSince(existing, startedAt)),
			};
		if (kind === 'numberTaken') throw notShownYet(result, number);
		if (outcome === 'refused' && !lost) throw result;
		if (outcome !== 'unknown') {
			lost = result;
			break;
		}
		await gateway.pause(round);
	}
	throw mayExist(lost!, number);
}
