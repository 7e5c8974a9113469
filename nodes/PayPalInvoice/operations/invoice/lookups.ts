import { daysOverdue } from '../../../invoice/account';
import { adjustmentsOf, showAdjustment } from '../../../invoice/adjustments';
import { todayIn } from '../../../invoice/days';
import type { Invoice } from '../../../invoice/model';
import { KeyLookup } from '../../../jobs/find';
import { InvoiceReader } from '../../../jobs/invoiceReader';
import { findInvoices } from '../../../jobs/search';
import { wholeNumber } from '../../../reading/amounts';
import { flagAt } from '../../../reading/json';
import { isBlank } from '../../../reading/reader';
import { oneOf, readBoolean, readText } from '../../../reading/texts';
import { typed, type OutputFields } from '../../../shared/outputFields';
import { choice, text, toggle } from '../../fields/build';
import { filtersField } from '../../fields/filters';
import { invoiceLocator } from '../../fields/locators';
import { disputesOption, feesOption, formatOptions, limitFields } from '../../fields/options';
import { extrasReader } from '../../input/extras';
import { readFilter, readLimit } from '../../input/filters';
import type { Operation, RestOperation } from '../../run/operation';
import { detailsOf, invoiceOutput, receiptOutput } from '../../run/output';
import { onInvoice } from '../../run/picked';
import { gives, givesInvoice } from '../../run/shapes';

// The operations that only read invoices.
const EXTRAS: OutputFields = {
	daysOverdue: 'number',
	...typed('string', 'fee net'),
	disputes: 'array',
};

export const get: Operation = {
	choice: {
		name: 'Get',
		value: 'get',
		action: 'Get invoice',
		description: 'Retrieve one invoice with its lines, payments and refunds',
	},
	output: givesInvoice({
		...EXTRAS,
		...typed('array', 'items payments refunds adjustments'),
		createdAt: 'string',
	}),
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

export const getAll: Operation = {
	choice: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many invoices',
		description: 'Find invoices, such as the overdue ones',
	},
	output: givesInvoice(EXTRAS),
	fields: [...limitFields, filtersField],
	options: [
		...formatOptions,
		feesOption,
		disputesOption,
		toggle(
			'fullDetails',
			'Whether to add the lines, payments and links of each invoice, at one more call for each',
		),
	],
	prepare(input) {
		const { shape, settings } = input;
		const today = todayIn(settings.timezone);
		const filter = readFilter(input, today.here);
		const limit = readLimit(input);
		const wantsDetails = input.option('fullDetails', readBoolean);
		const readExtras = extrasReader(input);
		if (!filter) return [];
		// East of PayPal, its search takes an invoice that has only just been sent for an overdue one.
		const isOverdueOnly =
			flagAt(input.collection('filters'), 'overdue') &&
			isBlank(input.collection('filters').dueWithinDays);
		const keep =
			isOverdueOnly && today.atPayPal < today.here
				? (invoice: Invoice) => daysOverdue(invoice, today) > 0
				: undefined;
		return {
			async run(gateway) {
				const lookup = new KeyLookup(gateway);
				// One more than the limit shows whether there are more.
				const found = await findInvoices(gateway, lookup, filter, settings.timezone, {
					limit: limit && limit + 1,
					keep,
					withRaw: !shape.simplify,
				});
				const listed = found.slice(0, limit);
				if (found.length > listed.length)
					input.run.hints.add(
						`More than ${limit} invoices match. To get them all, turn on Return All.`,
					);
				const full = wantsDetails
					? await new InvoiceReader(gateway, { withRaw: true }).inFull(listed)
					: undefined;
				const invoices = full ?? listed;
				if (shape.behaviours.reportsKey) await lookup.markCopies(invoices);
				const extras = await readExtras(gateway, invoices);
				return invoices.map((invoice, index) =>
					invoiceOutput(invoice, shape, { ...extras[index], ...(full && detailsOf(full[index])) }),
				);
			},
		};
	},
};

export const generateNumber: Operation = {
	choice: {
		name: 'Generate Number',
		value: 'generateNumber',
		action: 'Get next invoice number',
		description: 'See which number PayPal would give next. This does not reserve it.',
	},
	output: gives({ number: 'string' }),
	fields: [],
	prepare: ({ shape }) => ({
		async run(gateway) {
			const next = await gateway.nextNumber();
			return [receiptOutput({ number: next.number }, next, shape)];
		},
	}),
};

const SIZE = { least: 150, most: 500 };

export const generateQrCode: RestOperation = {
	choice: {
		name: 'Generate QR Code',
		value: 'generateQrCode',
		action: 'Generate QR code for invoice',
		description: 'Get an image that the customer can scan to pay a sent invoice',
	},
	output: givesInvoice(),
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
				files: [{ field, name, mimeType: 'image/png', bytes: png }],
			};
		});
	},
};
