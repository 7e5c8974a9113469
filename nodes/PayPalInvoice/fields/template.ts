import { text, toggle } from './build';
import { payerEmailField, termsFields } from './invoice';

export const templateNameField = text('name', { placeholder: 'e.g. Monthly retainer' });
export const defaultOption = toggle(
	'isDefault',
	'Whether PayPal uses this template when no other is chosen',
);
export const templateFields = [...termsFields, payerEmailField];
