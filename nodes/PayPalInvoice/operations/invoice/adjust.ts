import { showAdjustment } from '../../../invoice/adjustments';
import { isInFull } from '../../../invoice/model';
import { noteNumberOf } from '../../../invoice/notes';
import { adjustOnce } from '../../../jobs/billing/adjust';
import { inCurrency, readPositiveAmount, readRate } from '../../../reading/amounts';
import { today } from '../../../reading/calendar';
import type { Decimal } from '../../../reading/decimals';
import { oneOf, readBoolean, readText } from '../../../reading/texts';
import { Big } from '../../../vendor';
import { choice, notice, only, shownWhen, text, toggle } from '../../fields/build';
import { invoiceLocator } from '../../fields/locators';
import { copyMerchantOption } from '../../fields/notice';
import { dryRunOption, formatOptions } from '../../fields/options';
import { transactionKeyField } from '../../fields/transaction';
import { keyIn, keyNameIn, requiredKey } from '../../input/keys';
import { readNotice } from '../../input/notice';
import { readPercentage } from '../../input/part';
import type { Operation } from '../../run/operation';
import { invoiceOutput } from '../../run/output';
import { onInvoice } from '../../run/picked';
import { givesInvoice } from '../../run/shapes';

const KINDS = {
	charge: 'charged',
	credit: 'credited',
	waive: 'waived',
	writeOff: 'writtenOff',
} as const;
const LINE_NAMES = {
	charged: 'Late fee',
	credited: 'Credit',
	waived: 'Charges waived',
	writtenOff: 'Written off',
};
const readKind = oneOf(['charge', 'credit', 'waive', 'writeOff']);

const SIZED = { adjustment: ['charge', 'credit'] };

export const adjust: Operation = {
	choice: {
		name: 'Adjust',
		value: 'adjust',
		action: 'Adjust sent invoice',
		description:
			'Add or waive a late fee, give a credit, or write off the rest. Unlike Update, it leaves earlier months as they are.',
	},
	output: givesInvoice({ adjustment: 'object', documentNumber: 'string' }),
	fields: [
		invoiceLocator,
		choice(
			'adjustment',
			[
				{ name: 'Charge', value: 'charge', description: 'Add an amount, such as a late fee' },
				{
					name: 'Credit',
					value: 'credit',
					description: 'Lower the total, and its tax in proportion',
				},
				{ name: 'Waive', value: 'waive', description: 'Take back the charges that are still open' },
				{ name: 'Write Off', value: 'writeOff', description: 'Give up all that is still due' },
			],
			'charge',
		),
		...[
			text('amount', {
				required: true,
				placeholder: 'e.g. 40.00 or 5%',
				description:
					'An amount, or with a percent sign a share of what is due. It includes any tax, so the total changes by exactly this much.',
			}),
			{
				...transactionKeyField(
					'adjustmentKey',
					'Your own name for this adjustment, such as late-fee. A later run with the same key leaves this invoice as it is.',
				),
				required: true,
				placeholder: 'e.g. late-fee',
			},
		].map((field) => shownWhen(SIZED, field)),
		text('name', {
			displayName: 'Line Name',
			placeholder: 'e.g. Late fee',
			description:
				'What the customer reads on the invoice. Without it, the line is called Late fee, Credit, Charges waived or Written off.',
		}),
		only(
			'classic',
			notice(
				'adjustNotice',
				'On the Classic API, PayPal may email the customer about any adjustment. It also dates an older invoice today, and refuses one that is overdue.',
			),
		),
	],
	options: [
		shownWhen(
			{ '/adjustment': SIZED.adjustment },
			text('taxRate', {
				placeholder: 'e.g. 19',
				description:
					'For a charge, the tax in percent that it includes; without it, a charge is untaxed. For a credit, the one rate that it lowers; without it, all rates fall in proportion.',
			}),
		),
		shownWhen(
			{ '/adjustment': ['charge'] },
			text('taxName', {
				placeholder: 'e.g. VAT',
				description: 'The name that the invoice shows for that tax',
			}),
		),
		only(
			'rest',
			toggle(
				'notifyPayer',
				'Whether PayPal emails the customer. Without this option it does for all but a write-off.',
			),
		),
		only('rest', copyMerchantOption),
		...formatOptions,
		dryRunOption,
	],
	writes: ['adjusted', 'alreadyAdjusted'],
	prepare(input) {
		const kind = KINDS[input.required('adjustment', readKind)];
		const isSized = kind === 'charged' || kind === 'credited';
		const key = isSized ? requiredKey(input, keyNameIn(input), keyIn(input)) : undefined;
		const isShare = isSized && String(input.value('amount')).includes('%');
		const amountIn = (currencyCode?: string | null): Decimal | undefined =>
			isSized && !isShare
				? input.required('amount', inCurrency(readPositiveAmount, currencyCode))
				: undefined;
		const rate = input.option('taxRate', readRate);
		const asked = {
			kind,
			key,
			name: input.optional('name', readText) ?? LINE_NAMES[kind],
			day: today(input.settings.timezone),
			refusesRedating: input.run.behaviours.refusesRedating,
			percent: isShare ? input.required('amount', readPercentage) : undefined,
			tax: rate
				? { name: input.option('taxName', readText) ?? 'Tax', rate: new Big(rate) }
				: undefined,
		};
		const email = {
			...readNotice(input),
			notifyPayer: input.option('notifyPayer', readBoolean) ?? kind !== 'writtenOff',
		};
		return onInvoice(
			input,
			async (gateway, found) => {
				const amount = amountIn(found.currencyCode);
				input.problems.throwIfAny();
				const { invoice, adjustment } = await adjustOnce(
					gateway,
					found,
					{ ...asked, amount },
					email,
				);
				return invoiceOutput(invoice, input.shape, {
					adjustment: adjustment ? showAdjustment(adjustment, invoice.currencyCode) : null,
					documentNumber:
						adjustment && isInFull(invoice)
							? noteNumberOf(invoice, (each) => each.adjustment?.mark === adjustment.mark)
							: null,
				});
			},
			[kind, key, amountIn()],
		);
	},
};
