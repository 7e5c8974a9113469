import { paymentsIn, paymentsReport } from '../../../jobs/reports/payments';
import {
	buildStatements,
	receivablesAt,
	receivablesReport,
} from '../../../jobs/reports/receivables';
import { taxIn, taxReport } from '../../../jobs/reports/tax';
import { mapPaced } from '../../../pace';
import { today } from '../../../reading/calendar';
import { oneOf } from '../../../reading/texts';
import { typed } from '../../../shared/outputFields';
import { choice, day } from '../../fields/build';
import { dateFormatOption } from '../../fields/options';
import { asOne, type Operation } from '../../run/operation';
import { reportOutput } from '../../run/output';
import { gives } from '../../run/shapes';
import { dayIn, outputField, periodFields, periodIn, rowsOrReport } from './period';

const readBasis = oneOf(['invoiceDate', 'paymentDate']);

const payments: Operation = {
	choice: {
		name: 'Payments',
		value: 'payments',
		action: 'Report payments and fees',
		description: "List a period's payments and refunds, with PayPal's fees",
	},
	output: gives({
		...typed(
			'string',
			'date kind number amount fee net currencyCode payerName payerEmail deduplicationKey method transactionId invoiceId feeNote',
		),
		viaPayPal: 'boolean',
	}),
	fields: [...periodFields, outputField()],
	options: [dateFormatOption],
	group: asOne,
	prepare(input) {
		const period = periodIn(input);
		return {
			async run(gateway) {
				const rows = await paymentsIn(gateway, period);
				return await rowsOrReport(
					input,
					rows,
					() => paymentsReport(rows, period),
					`payments-${period.from}`,
				);
			},
		};
	},
};

const receivables: Operation = {
	choice: {
		name: 'Receivables',
		value: 'receivables',
		action: 'Report who owes what',
		description: 'Show what each customer owed at the end of a day, by age',
	},
	output: gives({
		...typed('string', 'payerEmail payerName currencyCode owed asOf'),
		ageing: 'object',
		invoices: 'array',
	}),
	fields: [
		day('asOf', 'The day at whose end the debts are counted, which is today unless you set it'),
		outputField({
			name: 'Statements',
			value: 'statements',
			description: 'One item for each customer, ready for an email to them',
		}),
	],
	options: [dateFormatOption],
	group: asOne,
	prepare(input) {
		const { timezone } = input.settings;
		const asOf = dayIn(input, 'asOf') ?? today(timezone);
		if (asOf > today(timezone))
			input.problems.add('asOf', `${asOf} is in the future. Enter today or an earlier day.`);
		return {
			async run(gateway) {
				const isForCustomers = input.value('output') === 'statements';
				const rows = await receivablesAt(gateway, asOf, timezone, isForCustomers);
				if (!isForCustomers)
					return await rowsOrReport(
						input,
						rows,
						() => receivablesReport(rows, asOf, timezone),
						`receivables-${asOf}`,
					);
				const { warnings } = rows;
				return await mapPaced(await buildStatements(rows.value), ({ own, report }) => {
					const [{ payerEmail, payerName }] = own;
					const daysOverdue = Math.max(...own.map(({ invoices }) => invoices[0].daysOverdue));
					return reportOutput(report, `statement-${asOf}`, {
						payerEmail,
						payerName,
						daysOverdue,
						asOf,
						warnings,
					});
				});
			},
		};
	},
};

const tax: Operation = {
	choice: {
		name: 'Tax',
		value: 'tax',
		action: 'Report tax by rate',
		description: "Sum up a period's net sales and tax for each rate",
	},
	output: gives(typed('string', 'currencyCode taxRate net tax gross basis from to')),
	fields: [
		...periodFields,
		choice(
			'basis',
			[
				{
					name: 'Invoice Date',
					value: 'invoiceDate',
					description: 'A sale counts when it is billed',
				},
				{
					name: 'Payment Date',
					value: 'paymentDate',
					description: 'A sale counts when it is paid',
				},
			],
			'invoiceDate',
		),
		outputField(),
	],
	options: [dateFormatOption],
	group: asOne,
	prepare(input) {
		const [period, basis] = [periodIn(input), input.required('basis', readBasis)];
		return {
			async run(gateway) {
				const rows = await taxIn(gateway, period, basis);
				return await rowsOrReport(
					input,
					rows,
					() => taxReport(rows, period, basis),
					`tax-${period.from}`,
				);
			},
		};
	},
};

export const reportOperations = [payments, receivables, tax];
