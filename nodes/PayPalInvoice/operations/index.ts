import type { IExecuteFunctions, INodeProperties } from 'n8n-workflow';

import { InputError } from '../../invoice/input/problems';
import { quote } from '../../reading/reader';
import { changedWith, choice, collection, only, shownWhen } from '../fields/build';
import { commonOptions } from '../fields/options';
import { fieldPicker } from '../fields/picker';
import type { Operation } from '../run/operation';
import { gives } from '../run/shapes';
import { behavioursOf, NEWEST_VERSION } from '../versions';
import { getBalances } from './balance';
import { invoiceOperations } from './invoice';
import { recurringOperations } from './recurringInvoice';
import { getReminderRules, setReminderRule } from './reminderRule';
import { reportOperations } from './report';
import { templateOperations } from './template';
import { getTransactions } from './transaction';

export const RESOURCES = [
	{
		choice: only('rest', { name: 'Balance', value: 'balance' }),
		operations: [getBalances],
		initial: 'getAll',
	},
	{
		choice: { name: 'Invoice', value: 'invoice' },
		operations: invoiceOperations,
		initial: 'createAndSend',
	},
	{
		choice: only('rest', { name: 'Recurring Invoice', value: 'recurringInvoice' }),
		operations: recurringOperations,
		initial: 'create',
	},
	{
		choice: only('rest', { name: 'Reminder Rule', value: 'reminderRule' }),
		operations: [getReminderRules, setReminderRule],
		initial: 'getAll',
	},
	{
		choice: { name: 'Report', value: 'report' },
		operations: reportOperations,
		initial: 'payments',
	},
	{
		choice: only('rest', { name: 'Template', value: 'template' }),
		operations: templateOperations,
		initial: 'getAll',
	},
	{
		choice: only('rest', { name: 'Transaction', value: 'transaction' }),
		operations: [getTransactions],
		initial: 'getAll',
	},
];

function resourceProperties({
	choice: { value: resource },
	operations,
	initial,
}: (typeof RESOURCES)[number]): INodeProperties[] {
	const choices = operations.map((operation) =>
		operation.isRestOnly ? only('rest', operation.choice) : operation.choice,
	);
	return [
		shownWhen(
			{ resource: [resource] },
			choice('operation', choices, initial, { noDataExpression: true }),
		),
		...operations.flatMap(
			({
				choice: { value },
				output,
				hasFieldPicker = true,
				fields,
				options = [],
				lastFields = [],
			}) =>
				[
					...fields,
					collection('options', 'Add option', [
						...commonOptions,
						// Whoever adds Dry Run and then runs the step must not bill a customer.
						...options.flatMap((option) =>
							option.default === false
								? changedWith('startsSwitchesOn', option, { default: true })
								: option,
						),
						...(hasFieldPicker ? fieldPicker(output(behavioursOf(NEWEST_VERSION))) : []),
					]),
					...lastFields,
				].map((field) => shownWhen({ resource: [resource], operation: [value] }, field)),
		),
	];
}

export const operationProperties: INodeProperties[] = [
	choice(
		'resource',
		RESOURCES.map((resource) => resource.choice),
		'invoice',
		{ noDataExpression: true },
	),
	...RESOURCES.flatMap(resourceProperties),
];

export function chosenOperation(context: IExecuteFunctions): Operation {
	const [resource, name] = ['resource', 'operation'].map((parameter): unknown =>
		context.getNodeParameter(parameter, 0, ''),
	);
	const known = RESOURCES.find(({ choice: { value } }) => value === resource)?.operations.find(
		({ choice: { value } }) => value === name,
	);
	return (
		known ?? {
			choice: { name: 'Unknown', value: 'unknown' },
			output: gives({}),
			fields: [],
			prepare() {
				throw new InputError([
					`There is no operation ${quote(name)} on ${quote(resource)}. Choose one from the list.`,
				]);
			},
		}
	);
}
