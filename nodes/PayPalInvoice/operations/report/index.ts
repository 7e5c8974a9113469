import { LANGUAGES, type Language } from '../../../documents/languages';
import { paymentsIn, paymentsReport } from '../../../jobs/reports/payments';
import {
	byCustomer,
	debtorsOf,
	invoicesAt,
	namesOf,
	openItemsAt,
	receivablesReport,
	type OpenItem,
} from '../../../jobs/reports/receivables';
import { buildStatement, toPayOn, type StatementSettings } from '../../../jobs/reports/statements';
import { taxIn, taxReport } from '../../../jobs/reports/tax';
import { mapPaced } from '../../../pace';
import { today } from '../../../reading/calendar';
import { oneOf, readText } from '../../../reading/texts';
import { typed } from '../../../shared/outputFields';
import { choice, day, longText, shownWhen } from '../../fields/build';
import { languageOption } from '../../fields/document';
import { dateFormatOption } from '../../fields/options';
import { asOne, type Operation, type Output } from '../../run/operation';
import { reportOutput } from '../../run/output';
import { gives } from '../../run/shapes';
import { journal } from './journal';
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
				return await rowsOrReport(
					input,
					await paymentsIn(gateway, period),
					(rows) => paymentsReport(rows, period),
					`payments-${period.from}`,
					period.to,
				);
			},
		};
	},
};

/** A customer whose only debt is a payment on its way is asked for nothing. */
async function statementOutputs(
	items: OpenItem[],
	settings: StatementSettings,
	warnings: string[],
): Promise<Output[]> {
	const { asOf } = settings;
	return await mapPaced(await byCustomer(items), (own) => {
		if (!own.some((item) => toPayOn([item]).gt(0))) return undefined;
		const daysOverdue = own.reduce((most, { debt }) => Math.max(most, debt.daysOverdue), 0);
		return reportOutput(buildStatement(own, settings), `statement-${asOf}`, {
			...namesOf(own),
			daysOverdue,
			asOf,
			warnings,
		});
	});
}

const receivables: Operation = {
	choice: {
		name: 'Receivables',
		value: 'receivables',
		action: 'Report who owes what',
		description: 'Show what each customer owed at the end of a day, by age',
	},
	output: gives({
		...typed('string', 'payerEmail payerName businessName currencyCode owed asOf'),
		ageing: 'object',
		invoices: 'array',
	}),
	fields: [
		day('asOf', 'The day at whose end the debts are counted, which is today unless you set it'),
		outputField({
			name: 'Customer Statements',
			value: 'statements',
			description: 'One item for each customer, ready for an email to them',
		}),
	],
	options: [
		dateFormatOption,
		...[
			languageOption,
			longText(
				'howToPay',
				'Further ways to pay, such as your bank account. Each statement ends with these words.',
			),
		].map((option) => shownWhen({ '/output': ['statements'] }, option)),
	],
	group: asOne,
	prepare(input) {
		const { timezone } = input.settings;
		const asOf = dayIn(input, 'asOf') ?? today(timezone);
		if (asOf > today(timezone))
			input.problems.add('asOf', `${asOf} is in the future. Enter today or an earlier day.`);
		const language = input.option('language', oneOf(Object.keys(LANGUAGES) as Language[])) ?? 'en';
		const settings = { asOf, language, howToPay: input.option('howToPay', readText) };
		return {
			async run(gateway) {
				const isForCustomers = input.value('output') === 'statements';
				const read = await invoicesAt(gateway, asOf, timezone, isForCustomers);
				const items = await openItemsAt(read, asOf, asOf >= today(timezone));
				const debtors = await debtorsOf(items, asOf);
				const warnings = [...read.warnings, ...debtors.warnings];
				return isForCustomers
					? await statementOutputs(items, settings, warnings)
					: await rowsOrReport(
							input,
							{ ...debtors, warnings },
							(rows) => receivablesReport(rows, asOf, timezone),
							`receivables-${asOf}`,
						);
			},
		};
	},
};

const tax: Operation = {
	choice: {
		name: 'Tax',
		value: 'tax',
		action: 'Report tax by rate',
		description: "Sum up a period's sales and tax for each rate",
	},
	output: (behaviours) =>
		gives(
			typed(
				'string',
				`currencyCode taxRate net tax gross basis from to${behaviours.splitsTaxRows ? ' taxName taxNote kind writtenOffTax' : ''}`,
			),
		)(behaviours),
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
				const read = await taxIn(gateway, period, basis, input.run.behaviours.splitsTaxRows);
				return await rowsOrReport(
					input,
					read,
					(rows) => taxReport(rows, period, basis),
					`tax-${period.from}`,
					period.to,
				);
			},
		};
	},
};

export const reportOperations = [journal, payments, receivables, tax];
