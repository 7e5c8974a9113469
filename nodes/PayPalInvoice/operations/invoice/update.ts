import { type Adjustment, adjustmentsOf, describeAdjustment } from '../../../invoice/adjustments';
import { changedInvoice, readChanges, requireSomeChange } from '../../../invoice/input/invoice';
import { cautions } from '../../../invoice/input/rules';
import type { FullInvoice, InvoiceFields, LineItem } from '../../../invoice/model';
import { updateOnce } from '../../../jobs/billing/lifecycle';
import { readBoolean } from '../../../reading/texts';
import { updateGuardFields } from '../../fields/bill';
import { notice, only, toggle } from '../../fields/build';
import {
	changeFields,
	currencyField,
	numberField,
	optionalFields,
	payerEmailField,
} from '../../fields/invoice';
import { invoiceLocator } from '../../fields/locators';
import { copyMerchantOption } from '../../fields/notice';
import { formatOptions, rateFormatOption } from '../../fields/options';
import { changeInput } from '../../input/invoiceInput';
import { totalGuard } from '../../input/newTotal';
import { readNotice } from '../../input/notice';
import type { ItemInput } from '../../input/parameters';
import type { Operation } from '../../run/operation';
import { invoiceOutput } from '../../run/output';
import { onInvoice } from '../../run/picked';
import { givesInvoice } from '../../run/shapes';

/** New lines replace all the others. A returned payment's line always stays, as nothing else remembers that payment. */
function withAdjustmentsKept(
	input: ItemInput,
	{ fields: before }: FullInvoice,
	after: InvoiceFields,
): InvoiceFields {
	const given = new Set(adjustmentsOf(after).map(({ mark }) => mark));
	const missing = adjustmentsOf(before).filter(({ mark }) => !given.has(mark));
	const kept = missing.filter(({ returned }) => returned ?? input.run.behaviours.keepsAdjustments);
	const named = (these: Adjustment[]): string =>
		these.map((each) => describeAdjustment(each, before.currencyCode)).join(' and ');
	if (kept.length > 0) input.problems.warn(`The invoice keeps ${named(kept)}.`);
	if (kept.length < missing.length)
		input.problems.warn(
			`The new lines have replaced ${named(missing.filter((each) => !kept.includes(each)))}.`,
		);
	const isKept = (item: LineItem): boolean =>
		kept.some(({ mark }) => item.description?.startsWith(mark));
	return kept.length > 0
		? { ...after, items: [...after.items, ...before.items.filter(isKept)] }
		: after;
}

export const update: Operation = {
	choice: {
		name: 'Update',
		value: 'update',
		action: 'Update invoice',
		description:
			"Rewrite some fields of an invoice, such as its address or due date. To change a sent invoice's amount, Adjust is safer, as it leaves earlier months as they are.",
	},
	output: givesInvoice(),
	fields: [
		invoiceLocator,
		only(
			'rest',
			toggle(
				'notifyPayer',
				'Whether PayPal emails the customer about the change to a sent invoice',
			),
		),
		only(
			'classic',
			notice(
				'emailNotice',
				'On the Classic API, PayPal may email the customer when a sent invoice changes. That cannot be turned off.',
			),
		),
		...updateGuardFields,
		...changeFields([payerEmailField, numberField, currencyField, ...optionalFields]),
	],
	options: [...formatOptions, rateFormatOption, only('rest', copyMerchantOption)],
	writes: ['updated', 'unchanged'],
	prepare(input) {
		const { settings, problems } = input;
		const changes = changeInput(input);
		const checkTotal = totalGuard(input);
		const email = {
			...readNotice(input),
			notifyPayer: input.optional('notifyPayer', readBoolean),
		};
		// Read once now, to fail before any call, and again when the invoice's currency is known.
		requireSomeChange(readChanges(changes, settings, problems), problems);
		return onInvoice(
			input,
			async (gateway, invoice) => {
				const fields = withAdjustmentsKept(
					input,
					invoice,
					changedInvoice(invoice.fields, changes, settings, problems),
				);
				checkTotal(invoice.fields, fields);
				const updated = await updateOnce(gateway, invoice, fields, email);
				return invoiceOutput(
					{
						...updated,
						warnings: [
							...input.problems.warnings,
							...cautions(fields, settings),
							...updated.warnings,
						],
					},
					input.shape,
				);
			},
			changes,
		);
	},
};
