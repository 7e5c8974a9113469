import { stopRemindersOnce } from '../../../jobs/billing/reminders';
import { invoiceLocator } from '../../fields/locators';
import type { RestOperation } from '../../run/operation';
import { invoiceOutput } from '../../run/output';
import { onInvoice } from '../../run/picked';

export const stopReminders: RestOperation = {
	choice: {
		name: 'Stop Reminders',
		value: 'stopReminders',
		action: 'Stop automatic reminders for invoice',
		description: "End PayPal's automatic reminders for one invoice",
	},
	fields: [invoiceLocator],
	isRestOnly: true,
	writes: true,
	prepare: (input) =>
		onInvoice(input, async (gateway, invoice) =>
			invoiceOutput(await stopRemindersOnce(gateway, invoice), input.shape),
		),
};
