import type { IDisplayOptions, INodeProperties, INodePropertyOptions } from 'n8n-workflow';
import { labelOf } from '../../invoice/input/problems';
import type { Api } from '../../invoice/model';
import { type Behaviour, versionsWhere } from '../versions';

type Details = Partial<INodeProperties>;

// Labels come from the field's name, as they do in error messages, so that the two always agree.

/** Amounts are text too: n8n's number field is a float, and cannot hold "1.234,50". */
export function text(name: string, details: Details = {}): INodeProperties {
	return { displayName: labelOf(name), name, type: 'string', default: '', ...details };
}

export function longText(name: string, description: string): INodeProperties {
	return text(name, { description, typeOptions: { rows: 3 } });
}

export function day(name: string, description: string): INodeProperties {
	return { ...text(name, { description }), type: 'dateTime', typeOptions: { dateOnly: true } };
}

export function toggle(name: string, description: string, details: Details = {}): INodeProperties {
	return { ...text(name, { description }), type: 'boolean', default: false, ...details };
}

export function count(
	name: string,
	initial: number,
	description: string,
	range: { minValue: number; maxValue?: number },
): INodeProperties {
	return { ...text(name, { description }), type: 'number', default: initial, typeOptions: range };
}

export function choice(
	name: string,
	options: INodePropertyOptions[],
	initial: string,
	details: Details = {},
): INodeProperties {
	return { ...text(name), type: 'options', options, default: initial, ...details };
}

export function collection(
	name: string,
	placeholder: string,
	fields: INodeProperties[],
): INodeProperties {
	const options = fields.toSorted((a, b) => a.displayName.localeCompare(b.displayName));
	return { ...text(name, { placeholder, options }), type: 'collection', default: {} };
}

export function shownWhen<T extends { displayOptions?: IDisplayOptions }>(
	show: IDisplayOptions['show'],
	field: T,
): T {
	return {
		...field,
		displayOptions: { ...field.displayOptions, show: { ...field.displayOptions?.show, ...show } },
	};
}

export function only<T extends INodeProperties | INodePropertyOptions>(api: Api, field: T): T {
	return shownWhen({ '/authentication': [api] }, field);
}

/** For a field that came with a behaviour, or changed its default with it. */
export function since<T extends INodeProperties | INodePropertyOptions>(
	behaviour: Behaviour,
	field: T,
): T {
	return shownWhen({ '@version': versionsWhere(behaviour, true) }, field);
}

export function before<T extends INodeProperties | INodePropertyOptions>(
	behaviour: Behaviour,
	field: T,
): T {
	return shownWhen({ '@version': versionsWhere(behaviour, false) }, field);
}

export function notice(name: string, displayName: string): INodeProperties {
	return { displayName, name, type: 'notice', default: '' };
}

/** The field as two: itself up to a behaviour, and with these changes from it on. */
export function changedWith(
	behaviour: Behaviour,
	field: INodeProperties,
	changes: Details,
): INodeProperties[] {
	const shownIn = field.displayOptions?.show?.['@version'];
	return [field, { ...field, ...changes }].flatMap((each, isChanged) => {
		const versions = versionsWhere(behaviour, Boolean(isChanged)).filter(
			(version) => shownIn?.includes(version) ?? true,
		);
		return versions.length > 0 ? shownWhen({ '@version': versions }, each) : [];
	});
}

/** Out of sight in the newest forms. A program that sets it is still obeyed, which it would not be if the field were gone. */
export const outOfSight = (field: INodeProperties): INodeProperties[] =>
	changedWith('tidiesForms', field, { type: 'hidden' });
