import { noteNumberOf } from '../../../invoice/notes';
import { withFinalInMind } from '../../../jobs/billing/deposits';
import { cancelOnce, deleteOnce, remindOnce, sendOnce } from '../../../jobs/billing/lifecycle';
import { stopRemindersOnce } from '../../../jobs/billing/reminders';
import { asDoneBefore } from '../../../jobs/results';
import { typed } from '../../../shared/outputFields';
import { notice, only, toggle } from '../../fields/build';
import { invoiceLocator } from '../../fields/locators';
import { ccOption, copyMerchantOption, emailOptions, sendOptions } from '../../fields/notice';
import { dryRunOption } from '../../fields/options';
import { readNotice } from '../../input/notice';
import type { Operation, RestOperation } from '../../run/operation';
import { invoiceOutput, keyOutput, receiptOutput } from '../../run/output';
import { onInvoice } from '../../run/picked';
import { givesByVersion, givesInvoice } from '../../run/shapes';

// The steps of an invoice's life that change no amount.
export const send: Operation = {
	choice: {
		name: 'Send',
		value: 'send',
		action: 'Send draft invoice',
		description: 'Have PayPal email a draft to the customer',
	},
	output: givesInvoice(),
	fields: [invoiceLocator],
	options: [...sendOptions, ccOption],
	writes: ['sent', 'alreadySent'],
	prepare(input) {
		const notice = readNotice(input);
		return onInvoice(input, async (gateway, invoice) => {
			const sent = await sendOnce(gateway, invoice, notice);
			return {
				...invoiceOutput(sent, input.shape),
				result: sent.status === 'scheduled' && !sent.isRepeat ? 'scheduled' : undefined,
			};
		});
	},
};

export const remind: Operation = {
	choice: {
		name: 'Remind',
		value: 'remind',
		action: 'Send payment reminder',
		description: 'Have PayPal email the customer about an unpaid invoice',
	},
	output: givesInvoice(),
	fields: [invoiceLocator],
	options: [...emailOptions, only('rest', copyMerchantOption), ccOption, dryRunOption],
	writes: ['reminded', 'alreadyReminded'],
	prepare(input) {
		const notice = readNotice(input);
		return onInvoice(input, async (gateway, invoice, turn) => {
			const reminded = await turn.once(
				invoice.invoiceId,
				async () => await remindOnce(gateway, invoice, notice),
			);
			return invoiceOutput(
				reminded ??
					asDoneBefore(
						invoice,
						'An earlier item is for the same invoice, so no second reminder went out.',
					),
				input.shape,
			);
		});
	},
};

export const stopReminders: RestOperation = {
	choice: {
		name: 'Stop Reminders',
		value: 'stopReminders',
		action: 'Stop automatic reminders for invoice',
		description: "End PayPal's automatic reminders for one invoice. This cannot be undone.",
	},
	output: givesInvoice(),
	fields: [
		notice(
			'finalNotice',
			'This cannot be undone: PayPal will never again remind the customer of this invoice by itself. You can still send a reminder with Remind.',
		),
		invoiceLocator,
	],
	isRestOnly: true,
	writes: ['remindersStopped'],
	prepare: (input) =>
		onInvoice(input, async (gateway, invoice) =>
			invoiceOutput(await stopRemindersOnce(gateway, invoice), input.shape),
		),
};

export const cancel: Operation = {
	choice: {
		name: 'Cancel',
		value: 'cancel',
		action: 'Cancel invoice',
		description: 'Withdraw a sent invoice, so that it can no longer be paid',
	},
	output: givesInvoice({ documentNumber: 'string' }),
	fields: [invoiceLocator],
	options: [
		...emailOptions,
		copyMerchantOption,
		ccOption,
		toggle('notifyPayer', 'Whether PayPal emails the customer about it', { default: true }),
	],
	writes: ['canceled', 'alreadyCanceled'],
	prepare(input) {
		const notice = readNotice(input);
		return onInvoice(input, async (gateway, invoice) => {
			const canceled = await withFinalInMind(gateway, await cancelOnce(gateway, invoice, notice));
			const documentNumber = noteNumberOf(
				{ ...invoice, status: 'canceled' },
				({ kind }) => kind === 'cancellation',
			);
			return invoiceOutput(canceled, input.shape, { documentNumber });
		});
	},
};

export const deleteInvoice: Operation = {
	choice: {
		name: 'Delete',
		value: 'delete',
		action: 'Delete draft invoice',
		description: 'Delete an invoice that has not been sent',
	},
	output: givesByVersion({
		deleted: 'boolean',
		...typed('string', 'invoiceId number deduplicationKey'),
	}),
	fields: [invoiceLocator],
	writes: ['deleted'],
	prepare: (input) =>
		onInvoice(input, async (gateway, invoice) => {
			const { invoiceId, number } = invoice;
			return receiptOutput(
				{ deleted: true, invoiceId, number, ...keyOutput(invoice, input.shape) },
				await deleteOnce(gateway, invoice),
				input.shape,
			);
		}),
};
