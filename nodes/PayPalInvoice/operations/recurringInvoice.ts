import { changedInvoice, readChanges, requireSomeChange } from '../../invoice/input/invoice';
import { requireReusable } from '../../invoice/input/limits';
import { labelOf } from '../../invoice/input/problems';
import { cautions, requireField } from '../../invoice/input/rules';
import { RECURRING_STATUSES } from '../../invoice/recurring';
import { rhythmOf } from '../../invoice/stored/fingerprint';
import { totalOf } from '../../invoice/totals';
import {
	activateRecurringOnce,
	cancelRecurringOnce,
	deleteRecurringOnce,
	updateRecurringOnce,
} from '../../jobs/recurring/change';
import { clearRivals, createRecurringOnce } from '../../jobs/recurring/create';
import { listRecurring, recurringInFull, recurringWithKey } from '../../jobs/recurring/list';
import { listOf, oneOf, readBoolean, readText } from '../../reading/texts';
import { typed } from '../../shared/outputFields';
import { billFields, billOptions, updateGuardFields } from '../fields/bill';
import { collection, text, toggle } from '../fields/build';
import {
	additionalFields,
	changeFields,
	currencyField,
	payerEmailField,
	termsFields,
} from '../fields/invoice';
import { formatOptions, limitFields, rateFormatOption } from '../fields/options';
import { planFields, recurringLocator } from '../fields/recurring';
import { checkedInvoice } from '../input/figures';
import { readLimit } from '../input/filters';
import { groupRows } from '../input/grouping';
import { changeInput } from '../input/invoiceInput';
import { readMapped, tagged } from '../input/mapped';
import { totalGuard } from '../input/newTotal';
import { readPlan } from '../input/schedule';
import type { RestOperation } from '../run/operation';
import { receiptOutput, recurringOutput, untagged } from '../run/output';
import { onRecurring } from '../run/picked';
import { gives, RECURRING_FIELDS } from '../run/shapes';

const activateRecurring: RestOperation = {
	choice: {
		name: 'Activate',
		value: 'activate',
		action: 'Activate recurring invoice',
		description: 'Start billing with a recurring invoice that is still a draft',
	},
	output: gives(RECURRING_FIELDS),
	fields: [recurringLocator],
	isRestOnly: true,
	writes: ['activated', 'alreadyActive'],
	prepare: (input) =>
		onRecurring(input, async (gateway, recurring) => {
			const key = recurring.fields.tag?.key;
			if (key && recurring.status === 'draft')
				await clearRivals(
					gateway,
					recurring,
					await recurringWithKey(gateway, key, recurring.fields.payerEmail),
				);
			return recurringOutput(await activateRecurringOnce(gateway, recurring), input.shape);
		}),
};

const cancelRecurring: RestOperation = {
	choice: {
		name: 'Cancel',
		value: 'cancel',
		action: 'Cancel recurring invoice',
		description:
			'End a recurring invoice for good. The invoices that it has sent stay as they are.',
	},
	output: gives(RECURRING_FIELDS),
	fields: [recurringLocator],
	isRestOnly: true,
	writes: ['canceled', 'alreadyCanceled'],
	prepare: (input) =>
		onRecurring(input, async (gateway, recurring) =>
			recurringOutput(await cancelRecurringOnce(gateway, recurring), input.shape),
		),
};

const NO_KEY_HINT =
	'Without a Deduplication Key, running this again starts a second recurring invoice, which bills the customer twice each time. Map your contract ID to the key.';

const createRecurring: RestOperation = {
	choice: {
		name: 'Create',
		value: 'create',
		action: 'Create recurring invoice',
		description: 'Have PayPal bill a customer on a schedule, such as every month',
	},
	output: gives({ ...RECURRING_FIELDS, alreadyExisted: 'boolean' }),
	fields: [
		...billFields(),
		...planFields,
		toggle('activate', 'Whether to start billing. If not, the recurring invoice stays a draft.', {
			default: true,
		}),
		...additionalFields(termsFields),
	],
	options: billOptions,
	isRestOnly: true,
	writes: ['created', 'alreadyCreated'],
	group: groupRows,
	prepare(input, items) {
		const { run, problems } = input;
		const plan = readPlan(
			input,
			Object.fromEntries(planFields.map(({ name }) => [name, input.value(name)])),
		);
		const activate = input.required('activate', readBoolean);
		const order = readMapped(input, items);
		const { deduplicationKey: key } = order;
		if (run.isExpression('deduplicationKey'))
			requireField(
				key,
				'deduplicationKey',
				problems,
				'is mapped, but empty for this item. Map a field that identifies the contract.',
			);
		if (run.isExpression('startDate'))
			requireField(
				plan.startDate,
				'startDate',
				problems,
				'is mapped, but empty for this item. Map a field that holds the date, or clear it to start today.',
			);
		if (!key) run.hints.add(NO_KEY_HINT);
		requireReusable(order, 'recurring invoice', problems);
		const { fields: plain, expectedTotal } = checkedInvoice(input, order);
		const fields = key ? tagged(input, plain, 'series', key, rhythmOf(plan)) : plain;

		return {
			lane: key,
			write: key ?? [fields.payerEmail?.toLowerCase(), totalOf(fields), rhythmOf(plan)],
			content: () => [fields.tag?.fingerprint, plan.startDate].join(),
			async run(gateway) {
				const { recurring, alreadyExisted } = await createRecurringOnce(gateway, {
					plan,
					fields,
					expectedTotal,
					activate,
				});
				const warnings = [
					...input.problems.warnings,
					...cautions(fields, input.settings),
					...recurring.warnings,
				];
				return [
					recurringOutput(
						{ ...recurring, warnings, isRepeat: alreadyExisted || undefined },
						input.shape,
						{ alreadyExisted },
					),
				];
			},
		};
	},
};

const deleteRecurring: RestOperation = {
	choice: {
		name: 'Delete',
		value: 'delete',
		action: 'Delete draft recurring invoice',
		description: 'Delete a recurring invoice that has not been activated',
	},
	output: gives({ deleted: 'boolean', ...typed('string', 'seriesId deduplicationKey') }),
	fields: [recurringLocator],
	isRestOnly: true,
	writes: ['deleted'],
	prepare: (input) =>
		onRecurring(input, async (gateway, recurring) =>
			receiptOutput(
				{
					deleted: true,
					seriesId: recurring.seriesId,
					deduplicationKey: recurring.fields.tag?.key ?? null,
				},
				await deleteRecurringOnce(gateway, recurring),
				input.shape,
			),
		),
};

const getRecurring: RestOperation = {
	choice: {
		name: 'Get',
		value: 'get',
		action: 'Get recurring invoice',
		description: 'Retrieve one recurring invoice with its lines and its next date',
	},
	output: gives({ ...RECURRING_FIELDS, invoice: 'object' }),
	fields: [recurringLocator],
	isRestOnly: true,
	prepare: (input) =>
		onRecurring(input, async (_, recurring) =>
			recurringOutput(recurring, input.shape, { invoice: untagged(recurring.fields) }),
		),
};

const getManyRecurring: RestOperation = {
	choice: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many recurring invoices',
		description: 'List your recurring invoices, such as the active ones',
	},
	output: gives(RECURRING_FIELDS),
	fields: [
		...limitFields,
		collection('filters', 'Add Filter', [
			text('payerEmail', { description: "The customer's email address, or how it starts" }),
			text('status', {
				type: 'multiOptions',
				default: [],
				options: RECURRING_STATUSES.toSorted().map((value) => ({ name: labelOf(value), value })),
			}),
		]),
	],
	isRestOnly: true,
	prepare(input) {
		const { payerEmail = null, status = null } = input.collection('filters');
		const query = {
			payerEmail: input.optional('payerEmail', readText, payerEmail),
			status: input.optional(
				'status',
				listOf(oneOf(RECURRING_STATUSES, { cancelled: 'canceled' })),
				status,
			),
		};
		const limit = readLimit(input);
		return {
			run: async (gateway) =>
				(await recurringInFull(gateway, await listRecurring(gateway, query, limit))).map(
					(recurring) => recurringOutput(recurring, input.shape),
				),
		};
	},
};

const updateRecurring: RestOperation = {
	choice: {
		name: 'Update',
		value: 'update',
		action: 'Update recurring invoice',
		description: 'Change what a recurring invoice will bill, or when it does',
	},
	output: gives(RECURRING_FIELDS),
	fields: [
		recurringLocator,
		collection('schedule', 'Change the Schedule', planFields),
		...updateGuardFields,
		...changeFields([payerEmailField, currencyField, ...termsFields]),
	],
	options: [...formatOptions, rateFormatOption],
	isRestOnly: true,
	writes: ['updated'],
	prepare(input) {
		const { settings, problems } = input;
		const plan = readPlan(input, input.collection('schedule'));
		const checkTotal = totalGuard(input);
		const changes = changeInput(input);
		// Read once now, to fail before any call, and again when its currency is known.
		const read = readChanges(changes, settings, problems);
		requireReusable(read, 'recurring invoice', problems);
		requireSomeChange({ ...read, ...plan }, problems);
		return onRecurring(input, async (gateway, recurring) => {
			const draft = {
				plan: { ...recurring.plan, ...plan },
				fields: changedInvoice(recurring.fields, changes, settings, problems),
			};
			checkTotal(recurring.fields, draft.fields);
			const updated = await updateRecurringOnce(gateway, recurring, draft);
			return recurringOutput(
				{ ...updated, warnings: [...problems.warnings, ...updated.warnings] },
				input.shape,
			);
		});
	},
};

export const recurringOperations = [
	activateRecurring,
	cancelRecurring,
	createRecurring,
	deleteRecurring,
	getRecurring,
	getManyRecurring,
	updateRecurring,
];
