import { checkFields } from '../../invoice/input/invoice';
import { requireReusable } from '../../invoice/input/limits';
import type { Problems } from '../../invoice/input/problems';
import type { InputSettings } from '../../invoice/input/shape';
import type { InvoiceFields } from '../../invoice/model';

export function checkTemplate(
	fields: Partial<InvoiceFields>,
	settings: InputSettings,
	problems: Problems,
): void {
	requireReusable(fields, 'template', problems);
	if (fields.templateId)
		problems.add('templateId', 'belongs to one invoice, so a template cannot have it. Remove it.');
	if (fields.minimumAmountDue?.endsWith('%'))
		problems.add(
			'minimumAmountDue',
			'is a percentage, and a template has no total to take it of. Enter an amount.',
		);
	// A template holds the kind of terms, and each invoice brings its own date.
	checkFields({ ...fields, paymentTerms: undefined }, settings, problems);
}
