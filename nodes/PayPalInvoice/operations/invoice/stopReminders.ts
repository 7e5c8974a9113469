import { stopRemindersOnce } from '../../../jobs/billing/reminders';
import { notice } from '../../fields/build';
import { invoiceLocator } from '../../fields/locators';
import type { RestOperation } from '../../run/operation';
import { invoiceOutput } from '../../run/output';
import { onInvoice } from '../../run/picked';

export const stopReminders: RestOperation = {
	choice: {
		name: 'Stop Reminders',
		value: 'stopReminders',
		action: 'Stop automatic reminders for invoice',
		description: "End PayPal's automatic reminders for one invoice. This cannot be undone.",
	},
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
