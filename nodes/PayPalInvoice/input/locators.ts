import { invoiceIdIn } from '../../invoice/numbers';
import { isRecord } from '../../reading/json';
import { quote, Refusal } from '../../reading/reader';
import { fromText } from '../../reading/texts';
import type { ItemInput } from './parameters';

export function locatorValue(locator: unknown): unknown {
	return (isRecord(locator) ? locator.value : locator) ?? null;
}

export const readId = fromText((text) =>
	/^[\w-]{1,64}$/.test(text)
		? text
		: new Refusal(`${quote(text)} is not an ID. Copy the ID from PayPal, or pick from the list.`),
);

export const readInvoiceId = fromText(
	(text) => (/^(INV2-.{19}$|https?:)/i.test(text) ? invoiceIdIn(text) : undefined) ?? readId(text),
);

export const readInvoiceUrl = fromText(
	(text) =>
		invoiceIdIn(text) ??
		new Refusal(
			`${quote(text)} holds no invoice ID. Copy the invoice's link from PayPal, or choose By Number.`,
		),
);

export function readTemplateId(input: ItemInput): string {
	return input.required('templateId', readId, locatorValue(input.value('templateId')));
}
