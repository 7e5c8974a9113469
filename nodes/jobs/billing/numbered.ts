// PayPal refuses a number that is in use, so with one, trying again cannot bill twice.
import type { Invoice } from '../../invoice/model';
import type { Priced } from '../../invoice/totals';
import { attempt, PayPalError, refusedError } from '../../paypal/errors';
import type { Gateway } from '../../paypal/gateway';
import { isMadeSince, writeOnce } from '../once';

/** The invoice that has a number, after we have tried to make one with it. */
export interface Holder {
	invoice: Invoice;
	/** Whether it is known to be this try's own, and so needs no comparing. */
	isMade: boolean;
	/** Whether it is most likely this try's own, found after a lost reply. */
	isRecovered: boolean;
}

const isTaken = ({ facts }: PayPalError): boolean => facts.kind === 'numberTaken';

/** Makes the invoice under its number, or else finds the one that has that number. */
export async function takeNumber(
	gateway: Gateway,
	bill: Priced,
	number: string,
	andSend: boolean,
	findHolder = async (): Promise<Invoice | undefined> => await gateway.findByNumber(number),
): Promise<Holder> {
	const fields = { ...bill.fields, number };
	const startedAt = Date.now();
	let wasLost = false;
	const holder = await attempt(
		async () =>
			await writeOnce<Holder>(gateway, {
				async perform() {
					const made = await attempt(async () => await gateway.create(fields, andSend, bill));
					if (!(made instanceof PayPalError))
						return { invoice: made, isMade: true, isRecovered: false };
					wasLost ||= made.facts.outcome === 'unknown';
					throw made;
				},
				async find() {
					const invoice = await findHolder();
					return (
						invoice && {
							invoice,
							isMade: false,
							isRecovered: wasLost && isMadeSince(invoice, startedAt),
						}
					);
				},
				// Any refusal may hide a used number: a repeat on a later day trips over its invoice date first.
				provesDone: (error) => isTaken(error) || (wasLost && error.facts.outcome === 'refused'),
				repeat: 'harmless',
				doubt: {
					message: `Invoice ${number} may exist, as PayPal's reply was lost`,
					fix: 'Run this again with the same number or Deduplication Key: it will not bill twice.',
				},
			}),
	);
	if (!(holder instanceof PayPalError)) return holder;
	throw isTaken(holder) && !wasLost ? notShownYet(number, holder) : holder;
}

export function notShownYet(number: string | null, taken?: PayPalError): PayPalError {
	const message = `The number ${number} is in use, but PayPal does not show its invoice yet`;
	const fix = 'Run this again in a minute: it will not bill twice.';
	return taken?.retold(message, { fix }) ?? refusedError(message, fix);
}
