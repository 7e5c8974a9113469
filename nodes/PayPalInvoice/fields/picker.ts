import type { INodeProperties } from 'n8n-workflow';
import { labelOf } from '../../invoice/input/problems';
import { text } from './build';

/** n8n's guidelines ask for a way to pick among more output fields than this. */
const MOST_WITHOUT_PICKER = 10;

export function fieldPicker(output: object = {}): INodeProperties[] {
	const names = Object.keys(output);
	if (names.length <= MOST_WITHOUT_PICKER) return [];
	const options = names
		.slice(1, -1)
		.map((value) => ({ name: labelOf(value), value }))
		.sort((a, b) => a.name.localeCompare(b.name));
	return [
		text('outputFields', {
			type: 'multiOptions',
			default: [],
			options,
			description:
				'The fields that you want in the output. The ID and any warnings always come with them.',
		}),
	];
}
