import { tablesOf, WORKBOOK_TYPE, writeWorkbook } from '../../../documents/workbook';
import { closeOf, closeReport, readJournal } from '../../../jobs/reports/close';
import { closeSheets } from '../../../jobs/reports/closeTables';
import { rowsOf } from '../../../jobs/reports/journal';
import { openPeriodWarning, type Period } from '../../../jobs/reports/period';
import { type Accounts, ACCOUNTS, postingsOf } from '../../../jobs/reports/postings';
import { mapPaced } from '../../../pace';
import type { Gateway } from '../../../paypal/gateway';
import { readText } from '../../../reading/texts';
import { typed } from '../../../shared/outputFields';
import { collection, shownWhen, text } from '../../fields/build';
import { dateFormatOption } from '../../fields/options';
import type { ItemInput } from '../../input/parameters';
import { asOne, type Operation, type Output } from '../../run/operation';
import { gives } from '../../run/shapes';
import { asReport, asRows, outputField, periodFields, periodIn } from './period';

const ACCOUNT_USES: Record<keyof Accounts, string> = {
	receivables: 'what customers owe',
	sales: 'sales before tax',
	charges: 'late fees and other charges',
	tax: 'the tax that you charge',
	badDebts: 'write-offs before tax',
	payPal: 'money that moves through PayPal',
	bank: 'money that is recorded by hand or from a bank statement',
	prepayments: 'money that a shop took before the invoice',
	payPalFees: "PayPal's fees",
	other: 'tips, overpayments, and balances that another system carried over',
};

const accountsField = shownWhen(
	{ output: ['postings'] },
	collection(
		'accounts',
		'Rename an Account',
		Object.entries(ACCOUNTS).map(([name, usual]) =>
			text(name, {
				displayName: usual,
				default: usual,
				description: `Your name for the account for ${ACCOUNT_USES[name as keyof Accounts]}`,
			}),
		),
	),
);

function accountsIn(input: ItemInput): Accounts {
	const given = Object.entries(input.collection('accounts')).map(([name, value]) => [
		name,
		input.required(`accounts.${name}`, readText, value ?? null),
	]);
	return { ...ACCOUNTS, ...Object.fromEntries(given) } as Accounts;
}

async function closeOutput(input: ItemInput, gateway: Gateway, period: Period): Promise<Output> {
	const close = await closeOf(gateway, period);
	close.warnings.push(...openPeriodWarning(period.to));
	const [sheets, name] = [closeSheets(close), `close-${period.from}`];
	const { balances, chargebacks } = close;
	const { json, files = [] } = asReport(input, closeReport(close), name, {
		from: period.from,
		to: period.to,
		balances,
		chargebacks,
		tables: tablesOf(sheets),
	});
	return {
		json,
		files: [
			...files,
			{
				field: 'workbook',
				name: `${name}.xlsx`,
				mimeType: WORKBOOK_TYPE,
				bytes: await writeWorkbook(sheets),
			},
		],
	};
}

export const journal: Operation = {
	choice: {
		name: 'Journal',
		value: 'journal',
		action: 'Close month with journal',
		description:
			'List all that happened in a period, or close it on one page. The other reports are parts of this one.',
	},
	output: gives({
		...typed(
			'string',
			'date kind number documentNumber currencyCode taxName taxRate net tax other owedChange cashChange paidNet paidTax fee',
		),
		...typed(
			'string',
			'payerName businessName payerEmail deduplicationKey taxNote debt lineName method transactionId invoiceId entry',
		),
		viaPayPal: 'boolean',
	}),
	fields: [
		...periodFields,
		outputField({
			name: 'Postings',
			value: 'postings',
			description: 'Debits and credits, for an accounting package',
		}),
		accountsField,
	],
	options: [dateFormatOption],
	group: asOne,
	prepare(input) {
		const [period, output, accounts] = [periodIn(input), input.value('output'), accountsIn(input)];
		return {
			async run(gateway) {
				if (output === 'report') return [await closeOutput(input, gateway, period)];
				const { value: entries, warnings } = await readJournal(gateway, period);
				const rows = await mapPaced(entries, (entry): object[] =>
					output === 'postings' ? postingsOf(rowsOf(entry), accounts) : rowsOf(entry),
				);
				const journalled = {
					value: rows.flat(),
					warnings: [...warnings, ...openPeriodWarning(period.to)],
				};
				return await asRows(
					input,
					journalled,
					() => `Nothing happened from ${period.from} to ${period.to}`,
				);
			},
		};
	},
};
