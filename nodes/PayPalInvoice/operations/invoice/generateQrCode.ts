import { wholeNumber } from '../../../reading/amounts';
import { oneOf, readText } from '../../../reading/texts';
import { choice, text } from '../../fields/build';
import { invoiceLocator } from '../../fields/locators';
import type { RestOperation } from '../../run/operation';
import { invoiceOutput } from '../../run/output';
import { onInvoice } from '../../run/picked';

const SIZE = { least: 150, most: 500 };

export const generateQrCode: RestOperation = {
	choice: {
		name: 'Generate QR Code',
		value: 'generateQrCode',
		action: 'Generate QR code for invoice',
		description: 'Get an image that the customer can scan to pay a sent invoice',
	},
	fields: [
		invoiceLocator,
		text('binaryPropertyName', {
			default: 'data',
			required: true,
		}),
	],
	options: [
		text('size', {
			type: 'number',
			default: SIZE.most,
			typeOptions: { minValue: SIZE.least, maxValue: SIZE.most },
			description: 'The width and height in pixels',
		}),
		choice(
			'action',
			[
				{ name: 'Payment Page', value: 'pay' },
				{ name: 'Invoice Details', value: 'details' },
			],
			'pay',
			{ displayName: 'Opens' },
		),
	],
	isRestOnly: true,
	prepare(input) {
		const field = input.required('binaryPropertyName', readText);
		const request = {
			size: input.option('size', wholeNumber(SIZE.least, SIZE.most)),
			action: input.option('action', oneOf(['pay', 'details'])),
		};
		return onInvoice(input, async (gateway, invoice) => {
			const { png } = await gateway.qrCode(invoice.invoiceId, request);
			const name = `invoice-${(invoice.number ?? invoice.invoiceId).replace(/[^\w-]+/g, '_')}.png`;
			return {
				...invoiceOutput(invoice, input.shape),
				file: { field, name, mimeType: 'image/png', bytes: png },
			};
		});
	},
};
