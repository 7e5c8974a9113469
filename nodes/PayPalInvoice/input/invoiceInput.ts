import { INVOICE, PARTIES } from '../../invoice/input/invoiceShape';
import { compact, type Fields, isRecord } from '../../reading/json';
import { quote, Refusal } from '../../reading/reader';
import { listOf, oneOf, parseJson } from '../../reading/texts';
import { addressFields } from '../fields/contacts';
import { clearable, optionalFields } from '../fields/invoice';
import { lineItemsInput } from './lineItems';
import { locatorValue } from './locators';
import type { ItemInput } from './parameters';

/** The editor shows an address flat among the other details; the model nests it. */
export function contactsInput(input: ItemInput): Fields {
	const contacts: Fields = {};
	for (const party of PARTIES) {
		const entries = Object.entries(input.collection(party));
		if (entries.length === 0) continue;
		const isAddress = ([name]: [string, unknown]): boolean =>
			addressFields.some((field) => field.name === name);
		contacts[party] = {
			...Object.fromEntries(entries.filter((entry) => !isAddress(entry))),
			address: Object.fromEntries(entries.filter(isAddress)),
		};
	}
	return contacts;
}

const readClearable = listOf(oneOf(clearable(optionalFields).map(({ name }) => name)));

function readObject(value: unknown): Fields | Refusal {
	const parsed = parseJson(value);
	return parsed instanceof Refusal || isRecord(parsed)
		? parsed
		: new Refusal(`${quote(parsed)} is not one object. Give one invoice for each item.`);
}

export function formInput(input: ItemInput, collectionName: string): Fields {
	const { templateId, ...fields } = input.collection(collectionName);
	return {
		...fields,
		...contactsInput(input),
		items: lineItemsInput(input),
		templateId: locatorValue(templateId),
	};
}

function jsonInput(input: ItemInput): Fields {
	const fields = input.required('invoiceJson', readObject);
	input.problems.throwIfAny();
	const names = Object.keys(INVOICE).join('|');
	input.problems.inJson = new RegExp(`^(${names})\\b`);
	return fields;
}

/** A new invoice as the user gave it, in the form of the JSON input. */
export function newInput(input: ItemInput, upFront: string[]): Fields {
	if (input.value('inputMode') === 'json') return jsonInput(input);
	return {
		...Object.fromEntries(upFront.map((name) => [name, input.value(name)])),
		...formInput(input, 'additionalFields'),
	};
}

/** An update as the user gave it, in the form of the JSON input. */
export function changeInput(input: ItemInput): Fields {
	if (input.value('inputMode') === 'json') return jsonInput(input);
	// Here null is an empty cell, and clears nothing.
	const { items, ...form } = formInput(input, 'updateFields');
	const changes: Fields = { ...compact(form), items };
	for (const name of input.optional('clearFields', readClearable) ?? []) {
		if (changes[name] === undefined) changes[name] = null;
		else input.problems.add(name, 'is both set and in Clear Fields. Remove it from one of them.');
	}
	return changes;
}
