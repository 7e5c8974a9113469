import { InputError } from '../../../invoice/input/problems';
import { type Matched, matchTransfers } from '../../../jobs/bank/match';
import { recordMatches } from '../../../jobs/bank/record';
import { forEachPaced, mapPaced } from '../../../pace';
import { isRest } from '../../../paypal/gateway';
import { readUnsignedAmount } from '../../../reading/amounts';
import type { BankColumns, NamedColumns } from '../../../reading/bank/columns';
import type { BankEntry } from '../../../reading/bank/entry';
import { readBankStatement } from '../../../reading/bank/statement';
import { addDays, today } from '../../../reading/calendar';
import { formatMoney } from '../../../reading/decimals';
import { readEncoding } from '../../../reading/encodings';
import type { Fields } from '../../../reading/json';
import { Refusal, type Warned } from '../../../reading/reader';
import { FileBudget, MAX_ROWS } from '../../../reading/tables/grid';
import { namesOfColumns } from '../../../reading/tables/header';
import { oneOf, readText } from '../../../reading/texts';
import { typed } from '../../../shared/outputFields';
import { Big } from '../../../vendor';
import { choice, collection, notice, only, outOfSight, text } from '../../fields/build';
import { dateFormatOption, dryRunOption, numberFormatOption } from '../../fields/options';
import { filesOf } from '../../input/files';
import type { ItemInput, OutputShape } from '../../input/parameters';
import { asOne, type Operation, type Output } from '../../run/operation';
import { receiptOutput } from '../../run/output';
import { gives } from '../../run/shapes';

const COLUMNS: Record<Exclude<keyof NamedColumns, 'balanceField'>, string> = {
	dateField: 'the day of booking',
	amountField: 'the amount',
	moneyInField: 'money coming in, where that has a column of its own',
	moneyOutField: 'money going out, where that has a column of its own',
	directionField: 'a mark for credit or debit',
	currencyField: 'the currency',
	nameField: "the payer's name",
	statusField: 'whether an entry is pending',
	textField: "the payer's text. Separate several with commas",
};
const readPositiveIs = oneOf(['moneyIn', 'moneyOut']);

const MOST_HINTS = 10;

const columnFields = [
	...Object.entries(COLUMNS).map(([name, what]) =>
		text(name, {
			description: `The column that holds ${what}. Give its name, or its position such as 3, if it is not found.`,
		}),
	),
	choice(
		'positiveAmountsAre',
		[
			{ name: 'Money Coming In', value: 'moneyIn' },
			{ name: 'Money Going Out', value: 'moneyOut' },
		],
		'moneyIn',
		{ description: 'What an amount without a minus is, where the bank statement does not show it' },
	),
];

/** A file, or all the input items. */
interface Upload extends Warned<BankEntry[][]> {
	name: string;
	item?: number;
	columns?: BankColumns;
}

async function uploadsIn(
	{ run }: ItemInput,
	how: Parameters<typeof readBankStatement>[1],
): Promise<Upload[]> {
	const uploads: Upload[] = [];
	const budget = new FileBudget(MAX_ROWS);
	const take = async (name: string, source: Buffer | Fields[], item?: number): Promise<void> => {
		const read = await readBankStatement(source, how, budget);
		if (read instanceof Refusal) throw new InputError([`${name} ${read.reason}`]);
		uploads.push({
			...read,
			name,
			item,
			warnings: read.warnings.map((warning) => `${name} ${warning}`),
		});
	};
	if (run.hasFile)
		for await (const { name, bytes, item } of filesOf(run)) await take(name, bytes, item);
	else await take('The input, which has no file,', run.rows);
	return uploads;
}

function columnsHint({ name, columns }: Upload): string[] {
	if (!columns) return [];
	const used = { ...columns, textField: [...columns.texts, ...columns.otherTexts] };
	const roles = (Object.keys(COLUMNS) as Array<keyof typeof COLUMNS>).flatMap((role) =>
		used[role]
			? `${namesOfColumns([used[role]].flat())} for ${COLUMNS[role].split(/[,.]/)[0]}`
			: [],
	);
	return [`${name} was read by these columns: ${roles.join('; ')}.`];
}

function outputOf(
	{ result, reason, entry, allocations, returnOf, warnings }: Matched,
	upload: Upload | undefined,
	shape: OutputShape,
): Output {
	const currencyCode = entry.currencies?.length === 1 ? entry.currencies[0] : null;
	const json = {
		result,
		reason,
		date: entry.day,
		amount: formatMoney(entry.amount, currencyCode),
		currencyCode,
		payerName: entry.name || null,
		text: entry.text.replaceAll('\n', ' '),
		allocations: allocations.map(({ invoice, amount, key }) => ({
			number: invoice.number,
			amount: formatMoney(amount, invoice.currencyCode),
			currencyCode: invoice.currencyCode,
			invoiceId: invoice.invoiceId,
			date: entry.day,
			deduplicationKey: key,
		})),
		returnOf: returnOf ? { number: returnOf.number, invoiceId: returnOf.invoiceId } : null,
	};
	return {
		...receiptOutput(
			json,
			{ correlationId: null, warnings: [...(upload?.warnings ?? []), ...warnings], raw: null },
			shape,
		),
		result,
		items: [upload?.item ?? entry.item ?? 0],
	};
}

export const matchBankPayments: Operation = {
	choice: {
		name: 'Match Bank Payments',
		value: 'matchBankPayments',
		action: 'Match bank payments to invoices',
		description:
			'Read a bank statement, record the transfers that plainly pay an invoice, and list the rest',
	},
	output: gives({
		...typed('string', 'reason date amount currencyCode payerName text'),
		allocations: 'array',
		returnOf: 'object',
	}),
	fields: [
		notice(
			'statementNotice',
			"Give this node your bank's file, as CAMT, MT940, OFX, CSV or a workbook, or the items of a bank's node. To see first what it would record, add Dry Run in Options.",
		),
		collection('columns', 'Name a Column', columnFields),
	],
	options: [
		...columnFields.flatMap(outOfSight),
		only(
			'rest',
			text('writeOffUpTo', {
				displayName: 'Write Off Up To',
				placeholder: 'e.g. 15.00',
				description:
					"If a transfer leaves no more than this unpaid, such as a bank's fee, the rest is written off, but never more than a fifth of the invoice. The amount is in each invoice's own currency.",
			}),
		),
		text('encoding', {
			placeholder: 'e.g. windows-1250',
			description: 'The character set of a text file. Set it only if names come out garbled.',
		}),
		dateFormatOption,
		numberFormatOption,
		dryRunOption,
	],
	writes: ['paymentRecorded'],
	group: asOne,
	prepare(input) {
		const { settings, run } = input;
		const named = { ...input.options, ...input.collection('columns') };
		const how = {
			settings,
			columns: Object.fromEntries(
				Object.keys(COLUMNS).map((name) => [
					name,
					input.optional(name, readText, named[name] ?? null),
				]),
			),
			positiveIs: input.optional(
				'positiveAmountsAre',
				readPositiveIs,
				named.positiveAmountsAre ?? null,
			),
			encoding: input.option('encoding', readEncoding),
		};
		const shortfall = new Big(input.option('writeOffUpTo', readUnsignedAmount) ?? 0);
		return {
			async run(gateway) {
				const uploads = await uploadsIn(input, how);
				const day = today(settings.timezone);
				const uploadOf = new Map<BankEntry, Upload>();
				for (const upload of uploads)
					await forEachPaced(upload.value.flat(), (entry) => {
						entry.isPending ||= entry.day > addDays(day, 1);
						uploadOf.set(entry, upload);
					});
				const isStrict = run.behaviours.matchesStrictly;
				const matches = await matchTransfers(
					gateway,
					uploads.flatMap(({ value }) => value),
					{ takesParts: isRest(gateway), isStrict },
					day,
				);
				await recordMatches(gateway, matches, { upTo: shortfall, onlySmallShare: isStrict, day });
				for (const hint of [
					...uploads.flatMap(({ warnings }) => warnings),
					...uploads.flatMap(columnsHint),
				].slice(0, MOST_HINTS))
					run.hints.add(hint);
				if (matches.length === 0) run.hints.add('The statement has no money coming in.');
				return await mapPaced(matches, (match) =>
					outputOf(match, uploadOf.get(match.entry), input.shape),
				);
			},
		};
	},
};
