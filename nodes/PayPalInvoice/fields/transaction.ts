import type { INodeProperties } from 'n8n-workflow';
import { labelOf } from '../../invoice/input/problems';
import { PAYMENT_METHODS } from '../../invoice/model';
import { choice, text } from './build';

export function methodField(initial: string, displayName: string): INodeProperties {
	const options = PAYMENT_METHODS.map((value) => ({
		name: value === 'PayPal' ? value : labelOf(value).trim(),
		value,
	}));
	return choice('method', options, initial, { displayName });
}

export function transactionKeyField(name: string, description: string): INodeProperties {
	return text('deduplicationKey', {
		displayName: labelOf(name),
		placeholder: "e.g. the bank transaction's ID",
		description,
	});
}
