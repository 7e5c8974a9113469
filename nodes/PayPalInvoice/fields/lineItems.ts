import type { INodeProperties, INodePropertyOptions } from 'n8n-workflow';
import { isRecord, listAt } from '../../reading/json';
import type { ItemInput } from '../run/input';
import { choice, collection, day, longText, only, text } from './build';

const lineDetails = collection('details', 'Add Tax, Discount or Detail', [
	longText('description', 'Printed under the name'),
	day('date', 'The day the work was done or the goods were delivered'),
	text('discountPercent', { placeholder: 'e.g. 10' }),
	text('discountAmount', { placeholder: 'e.g. 5.00', description: 'Taken off the whole line' }),
	text('taxName', { placeholder: 'e.g. VAT', description: 'Needs a Tax Rate' }),
	text('taxRate', { placeholder: 'e.g. 19', description: 'In percent. Needs a Tax Name.' }),
	only('classic', text('imageUrl')),
	only(
		'rest',
		choice(
			'unitOfMeasure',
			[
				{ name: 'Quantity', value: 'quantity' },
				{ name: 'Hours', value: 'hours' },
				{ name: 'Amount Only', value: 'amount', description: 'Hides the quantity and unit price' },
			],
			'quantity',
		),
	),
]);

/** With `untouched`, line items are optional, and that choice comes first. */
export function lineItemFields(untouched?: string): INodeProperties[] {
	const sources: INodePropertyOptions[] = [
		...(untouched ? [{ name: untouched, value: 'none' }] : []),
		{ name: 'Enter Below', value: 'form' },
		{ name: 'List From an Earlier Node', value: 'array' },
	];
	return [
		choice('itemsMode', sources, untouched ? 'none' : 'form', {
			displayName: 'Line Items Source',
			noDataExpression: true,
		}),
		{
			displayName: 'Line Items',
			name: 'items',
			type: 'fixedCollection',
			typeOptions: { multipleValues: true, sortable: true },
			placeholder: 'Add Line Item',
			default: {},
			displayOptions: { show: { itemsMode: ['form'] } },
			options: [
				{
					displayName: 'Line Item',
					name: 'item',
					values: [
						text('name', { required: true, placeholder: 'e.g. Website design' }),
						text('quantity', { required: true, default: '1' }),
						text('unitPrice', { required: true, placeholder: 'e.g. 70.00' }),
						lineDetails,
					],
				},
			],
		},
		{
			displayName: 'Line Items',
			name: 'itemsJson',
			type: 'json',
			required: true,
			default: '[\n  { "name": "", "quantity": 1, "unitPrice": "" }\n]',
			description:
				'A list in which each entry has name, quantity and unitPrice, and may have description, date, taxName, taxRate, and discountPercent or discountAmount',
			displayOptions: { show: { itemsMode: ['array'] } },
		},
	];
}

export function lineItemsInput(input: ItemInput): unknown {
	const mode = input.value('itemsMode');
	if (mode === 'none') return undefined;
	// Asked for and not there, line items are a problem rather than "not set".
	if (mode === 'array') return input.value('itemsJson') || [];
	return listAt(input.value('items'), 'item').map((row) => {
		if (!isRecord(row)) return row;
		const { details, ...line } = row;
		return isRecord(details) ? { ...line, ...details } : line;
	});
}
