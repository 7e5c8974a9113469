import type { IExecuteFunctions, IWorkflowExecutionCustomData } from 'n8n-workflow';
import { textAt } from '../reading/json';

/** n8n cuts a value off after this. */
const MAX_VALUE_LENGTH = 255;
/** Each name in the execution's custom data, with the output field that it holds. */
const SEARCHABLE = { deduplicationKey: 'deduplicationKey', invoiceNumber: 'number' };

/** Puts keys and invoice numbers into the execution's custom data, so that a deal can be searched for in n8n's history. */
export function makeSearchable(context: IExecuteFunctions, outputs: object[]): void {
	const { customData } = (context.getWorkflowDataProxy(0).$execution ?? {}) as {
		customData?: IWorkflowExecutionCustomData;
	};
	for (const [name, field] of Object.entries(SEARCHABLE)) {
		const earlier = customData?.get(name);
		const values = new Set(earlier ? earlier.split(', ') : []);
		for (const output of outputs) {
			const value = textAt(output, field);
			if (value && [...values, value].join(', ').length > MAX_VALUE_LENGTH) break;
			if (value) values.add(value);
		}
		if (values.size > 0) customData?.set(name, [...values].join(', '));
	}
}
