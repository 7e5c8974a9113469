import type { INodeProperties } from 'n8n-workflow';
import type { FullInvoice } from '../../invoice/model';
import { invoiceIdIn, numberKey } from '../../invoice/numbers';
import { statusName } from '../../invoice/status';
import { attempt, noSuchInvoice, PayPalError } from '../../paypal/errors';
import type { Gateway } from '../../paypal/gateway';
import { nameOf } from '../../paypal/once/results';
import { findByKey } from '../../paypal/queries/find';
import { isRecord } from '../../reading/json';
import { quote, Refusal } from '../../reading/reader';
import { fromText, readText } from '../../reading/texts';
import type { ItemInput } from '../run/input';
import type { Output, Task } from '../run/operation';

export const invoiceLocator: INodeProperties = {
	displayName: 'Invoice',
	name: 'invoiceId',
	type: 'resourceLocator',
	default: { mode: 'list', value: '' },
	required: true,
	modes: [
		{
			displayName: 'From List',
			name: 'list',
			type: 'list',
			placeholder: 'Type the start of a number, name or email...',
			typeOptions: { searchListMethod: 'searchInvoices', searchable: true },
		},
		{
			displayName: 'By ID',
			name: 'id',
			type: 'string',
			placeholder: 'e.g. INV2-AAAA-BBBB-CCCC-DDDD',
		},
		{
			displayName: 'By Deduplication Key',
			name: 'key',
			type: 'string',
			placeholder: 'e.g. D-1042',
		},
		{ displayName: 'By Number', name: 'number', type: 'string', placeholder: 'e.g. 0151' },
		{
			displayName: 'By URL',
			name: 'url',
			type: 'string',
			placeholder: 'e.g. https://www.paypal.com/invoice/p/#INV2-AAAA-BBBB-CCCC-DDDD',
		},
	],
};

export const templateLocator: INodeProperties = {
	displayName: 'Template',
	name: 'templateId',
	type: 'resourceLocator',
	default: { mode: 'list', value: '' },
	modes: [
		{
			displayName: 'From List',
			name: 'list',
			type: 'list',
			typeOptions: { searchListMethod: 'searchTemplates', searchable: true },
		},
		{
			displayName: 'By ID',
			name: 'id',
			type: 'string',
			placeholder: 'e.g. TEMP-00A00000AA000000A',
		},
	],
};

export function locatorValue(locator: unknown): unknown {
	return (isRecord(locator) ? locator.value : locator) ?? null;
}

export const readId = fromText((text) =>
	/^[\w-]{1,64}$/.test(text)
		? text
		: new Refusal(`${quote(text)} is not an ID. Copy the ID from PayPal, or pick from the list.`),
);

const readInvoiceId = fromText(
	(text) => (/^(INV2-.{19}$|https?:)/i.test(text) ? invoiceIdIn(text) : undefined) ?? readId(text),
);

const readInvoiceUrl = fromText(
	(text) =>
		invoiceIdIn(text) ??
		new Refusal(
			`${quote(text)} holds no invoice ID. Copy the invoice's link from PayPal, or choose By Number.`,
		),
);

export function readTemplateId(input: ItemInput): string {
	return input.required('templateId', readId, locatorValue(input.value('templateId')));
}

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
