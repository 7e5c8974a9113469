import { checkFields } from '../../invoice/input/invoice';
import { requireReusable } from '../../invoice/input/limits';
import type { Problems } from '../../invoice/input/problems';
import type { InputSettings } from '../../invoice/input/shape';
import type { InvoiceFields } from '../../invoice/model';
import { text, toggle } from './build';
import { payerEmailField, termsFields } from './invoice';

export const templateNameField = text('name', { placeholder: 'e.g. Monthly retainer' });
export const defaultOption = toggle(
	'isDefault',
	'Whether PayPal uses this template when no other is chosen',
);
export const templateFields = [...termsFields, payerEmailField];

export function checkTemplate(
	fields: Partial<InvoiceFields>,
	settings: InputSettings,
	problems: Problems,
): void {
	requireReusable(fields, 'template', problems);
	if (fields.templateId)
		problems.add('templateId', 'belongs to one invoice, so a template cannot have it. Remove it.');
	// A template holds the kind of terms, and each invoice brings its own date.
	checkFields({ ...fields, paymentTerms: undefined }, settings, problems);
}
