import { adjustmentsOf, showAdjustment } from '../../../invoice/adjustments';
import { invoiceLocator } from '../../fields/locators';
import { disputesOption, feesOption } from '../../fields/options';
import { extrasReader } from '../../input/extras';
import type { Operation } from '../../run/operation';
import { detailsOf, invoiceOutput } from '../../run/output';
import { onInvoice } from '../../run/picked';

export const get: Operation = {
	choice: {
		name: 'Get',
		value: 'get',
		action: 'Get invoice',
		description: 'Retrieve one invoice with its lines, payments and refunds',
	},
	fields: [invoiceLocator],
	options: [feesOption, disputesOption],
	prepare(input) {
		const readExtras = extrasReader(input);
		return onInvoice(input, async (gateway, invoice) => {
			const [extras] = await readExtras(gateway, [invoice]);
			return invoiceOutput(invoice, input.shape, {
				...extras,
				...detailsOf(invoice),
				...(input.run.behaviours.reportsResult && {
					adjustments: adjustmentsOf(invoice.fields).map((each) =>
						showAdjustment(each, invoice.currencyCode),
					),
				}),
			});
		});
	},
};
