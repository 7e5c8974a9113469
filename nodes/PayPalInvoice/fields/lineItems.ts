import type { INodeProperties, INodePropertyOptions } from 'n8n-workflow';
import { CHARGE_FIELDS, type LinePaths, MAPPED_FIELDS } from '../../invoice/input/lineMapping';
import { labelOf } from '../../invoice/input/problems';
import { choice, collection, day, longText, only, shownWhen, text } from './build';

const lineDetails = collection('details', 'Add Tax, Discount or Detail', [
	longText('description', "The text that is printed under the line's name"),
	day('date', 'The day the work was done or the goods were delivered'),
	text('discountPercent', { placeholder: 'e.g. 10' }),
	text('discountAmount', {
		placeholder: 'e.g. 5.00',
		description: 'The amount that is taken off the whole line, such as 5.00',
	}),
	text('taxName', {
		placeholder: 'e.g. VAT',
		description: 'The name that the invoice shows for the tax, such as VAT. It needs a Tax Rate.',
	}),
	text('taxRate', {
		placeholder: 'e.g. 19',
		description: 'The rate of the tax in percent, such as 19. It needs a Tax Name.',
	}),
	only('classic', text('imageUrl')),
	only(
		'rest',
		choice(
			'unitOfMeasure',
			[
				{ name: 'Quantity', value: 'quantity' },
				{ name: 'Hours', value: 'hours' },
				{
					name: 'Amount Only',
					value: 'amount',
					description: 'The invoice shows no quantity and no unit price',
				},
			],
			'quantity',
		),
	),
]);

const EXAMPLE_PATHS: LinePaths = {
	name: 'product.title',
	quantity: 'qty',
	unitPrice: 'price.net',
	taxRate: 'taxes[0].rate',
	lineTotal: 'total',
	taxAmount: 'total_tax',
	leaveOut: 'type = subtotal, parent_item_id',
};

const MEANINGS: LinePaths = {
	lineTotal:
		'The path to what the whole line costs, after its discount. With it, the invoice shows exactly that amount.',
	taxAmount:
		'The path to the tax that was charged on the line. Without a Tax Rate, the rate is worked out from it.',
	leaveOut:
		'The entries that are no charge, such as a subtotal. Enter a path that only they fill in, or a path and its value. Separate several rules with commas.',
};

const itemFields = (names: ReadonlyArray<keyof LinePaths>): INodeProperties => ({
	...collection(
		'itemFields',
		'Map a Field',
		names.map((name) =>
			text(name, {
				placeholder: `e.g. ${EXAMPLE_PATHS[name] ?? name}`,
				description:
					MEANINGS[name] ??
					`The path to the ${labelOf(name).toLowerCase()} in an entry of the list`,
			}),
		),
	),
	description:
		'If your list has other names than ours, say where each field is in an entry. Enter its name or path, such as price.net, and not its value.',
});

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
				'A JSON list such as [{"name": "Design", "quantity": 2, "unitPrice": "70.00"}]. The unitPrice is for one unit, in whole currency. An entry may also have description, date, taxName with taxRate in percent, and discountPercent or discountAmount.',
			displayOptions: { show: { itemsMode: ['array'] } },
		},
		shownWhen(
			{ itemsMode: ['array'] },
			itemFields(untouched ? MAPPED_FIELDS : [...MAPPED_FIELDS, ...CHARGE_FIELDS]),
		),
	];
}
