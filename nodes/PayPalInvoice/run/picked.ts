import type { FullInvoice } from '../../invoice/model';
import { numberKey } from '../../invoice/numbers';
import type { RecurringInvoice } from '../../invoice/recurring';
import { statusName } from '../../invoice/status';
import { findByKey } from '../../jobs/find';
import { recurringWithKey } from '../../jobs/recurring/list';
import { nameOf } from '../../jobs/results';
import { attempt, noSuchInvoice, PayPalError } from '../../paypal/errors';
import type { Gateway, RestGateway } from '../../paypal/gateway';
import { at, isRecord } from '../../reading/json';
import { quote } from '../../reading/reader';
import { readText } from '../../reading/texts';
import { locatorValue, readId, readInvoiceId, readInvoiceUrl } from '../input/locators';
import type { ItemInput } from '../input/parameters';
import type { Output, Task } from './operation';

/** A task on the invoice that the user picked, which is read first. `write` tells it from others on that invoice. */
export function onInvoice<G extends Gateway>(
	input: ItemInput,
	work: (gateway: G, invoice: FullInvoice) => Promise<Output>,
	write?: unknown,
): Task<G> {
	const locator = input.value('invoiceId');
	const mode = isRecord(locator) ? locator.mode : 'id';
	const name = input.required(
		'invoiceId',
		mode === 'number' || mode === 'key'
			? readText
			: mode === 'url'
				? readInvoiceUrl
				: readInvoiceId,
		locatorValue(locator),
	);
	return {
		lane: numberKey(name),
		write: [numberKey(name), write],
		async run(gateway) {
			const invoice = await (mode === 'key'
				? findByKey(gateway, name)
				: mode === 'number'
					? gateway.findByNumber(name)
					: gateway.get(name));
			if (!invoice)
				throw noSuchInvoice(
					`with the ${mode === 'key' ? 'Deduplication Key' : 'number'} ${quote(name)}`,
				);
			const result = await attempt(async () => await work(gateway, invoice));
			if (!(result instanceof PayPalError)) return [result];
			if (result.facts.outcome !== 'refused' || !result.facts.errorId) throw result;
			// The status is the usual reason for a refusal, and PayPal does not always say so.
			const fix = `Invoice ${nameOf(invoice)} has the status ${statusName(invoice)}. ${result.facts.fix}`;
			throw new PayPalError(result.message, { ...result.facts, fix });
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
	const name = input.required('seriesId', isByKey ? readText : readId, locatorValue(locator));
	return {
		lane: name,
		async run(gateway) {
			const recurring = isByKey
				? (await recurringWithKey(gateway, name)).at(0)
				: await gateway.recurring.get(name);
			if (!recurring) throw noSuchInvoice(`recurring with the Deduplication Key ${quote(name)}`);
			return [await work(gateway, recurring)];
		},
	};
}
