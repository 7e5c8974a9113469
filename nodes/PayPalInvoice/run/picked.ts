// Tasks on the invoice, or the recurring invoice, that the user has picked.
import type { FullInvoice } from '../../invoice/model';
import { numberKey } from '../../invoice/numbers';
import type { RecurringInvoice } from '../../invoice/recurring';
import { statusName } from '../../invoice/status';
import { KeyLookup } from '../../jobs/find';
import { inTurn } from '../../jobs/invoiceMemory';
import { inFull } from '../../jobs/invoiceReader';
import { recurringWithKey } from '../../jobs/recurring/list';
import { nameOf } from '../../jobs/results';
import { attempt, noSuchInvoice, PayPalError } from '../../paypal/errors';
import type { Gateway, RestGateway } from '../../paypal/gateway';
import { at, isRecord, listAt } from '../../reading/json';
import { quote } from '../../reading/reader';
import { readText } from '../../reading/texts';
import { keyInLocator } from '../input/keys';
import { locatorValue, readId, readInvoiceId, readInvoiceUrl } from '../input/locators';
import type { ItemInput } from '../input/parameters';
import type { Output, Task, Turn } from './operation';

/** The picked invoice as it is now. Where its key is to be reported, a copy is marked as one. */
async function readPicked(
	gateway: Gateway,
	mode: unknown,
	name: string,
	reportsKey: boolean,
): Promise<FullInvoice> {
	const lookup = new KeyLookup(gateway);
	const found = await (mode === 'key'
		? lookup.getByKey(name)
		: mode === 'number'
			? gateway.findByNumber(name)
			: gateway.get(name));
	if (!found)
		throw noSuchInvoice(
			`with the ${mode === 'key' ? 'Deduplication Key' : 'number'} ${quote(name)}`,
		);
	const invoice = await inFull(gateway, found);
	if (mode !== 'key' && reportsKey) await lookup.markCopies([invoice]);
	return invoice;
}

/** A task on the invoice that the user picked, which is read first. `write` tells it from others on that invoice. */
export function onInvoice<G extends Gateway>(
	input: ItemInput,
	work: (gateway: G, invoice: FullInvoice, turn: Turn) => Promise<Output>,
	write?: unknown,
): Task<G> {
	const locator = input.value('invoiceId');
	const mode = isRecord(locator) ? locator.mode : 'id';
	const name =
		mode === 'key'
			? keyInLocator(input, 'invoiceId')
			: input.required(
					'invoiceId',
					mode === 'number' ? readText : mode === 'url' ? readInvoiceUrl : readInvoiceId,
					locatorValue(locator),
				);
	return {
		lane: numberKey(name),
		write: [numberKey(name), write],
		async run(gateway, turn) {
			const reportsKey = input.run.behaviours.reportsKey || input.value('operation') === 'refund';
			const read = async (): Promise<FullInvoice> =>
				await readPicked(gateway, mode, name, reportsKey);
			return await inTurn(gateway, read, async (invoice) => {
				const result = await attempt(async () => await work(gateway, invoice, turn));
				if (!(result instanceof PayPalError)) {
					const warnings = [
						...new Set([...input.problems.warnings, ...listAt(result.json, 'warnings')]),
					];
					return [{ ...result, json: { ...result.json, warnings } }];
				}
				if (result.facts.outcome !== 'refused' || !result.facts.errorId) throw result;
				// The status is the usual reason for a refusal, and PayPal does not always say so.
				const fix = `Invoice ${nameOf(invoice)} has the status ${statusName(invoice)}. ${result.facts.fix}`;
				throw new PayPalError(result.message, { ...result.facts, fix });
			});
		},
	};
}

/** A task on the recurring invoice that the user picked, which is read first. */
export function onRecurring(
	input: ItemInput,
	work: (gateway: RestGateway, recurring: RecurringInvoice) => Promise<Output>,
): Task<RestGateway> {
	const locator = input.value('seriesId');
	const isByKey = at(locator, 'mode') === 'key';
	const name = isByKey
		? keyInLocator(input, 'seriesId')
		: input.required('seriesId', readId, locatorValue(locator));
	return {
		lane: name,
		async run(gateway) {
			const recurring = isByKey
				? (await recurringWithKey(gateway, name)).at(0)
				: await gateway.recurring.get(name);
			if (!recurring) throw noSuchInvoice(`that recurs under the Deduplication Key ${quote(name)}`);
			return [await work(gateway, recurring)];
		},
	};
}
