// A bank's CSV file or workbook, or the items of a bank's node.
import { forEachPaced } from '../../pace';
import { Big } from '../../vendor';
import { currenciesWritten, readExactAmount } from '../amounts';
import { currenciesFor } from '../currency';
import { readDay } from '../dates';
import { type Fields, textAt } from '../json';
import { pathsIn, valueAt } from '../paths';
import { isBlank, quote, type Reader, readWith, Refusal, type Settings } from '../reader';
import { dateFormatOf, numberFormatOf } from '../tables/formats';
import { MAX_COLUMNS, unguarded, UnreadableFile } from '../tables/grid';
import { HEADER_WITHIN } from '../tables/header';
import { type BankRole, type NamedColumns, placesIn } from './columns';
import type { BankStatement } from './entry';

export interface TableSettings {
	columns: NamedColumns;
	settings: Settings;
	/** What an amount without a sign is, if the user has said. */
	positiveIs?: 'moneyIn' | 'moneyOut';
}

export interface BankRow {
	/** For messages. */
	place: string;
	cells: unknown[];
}

const PENDING =
	/pending|vorgemerkt|pdng|en attente|in behandeling|declined|reverted|failed|cancel|^true$/i;
const REVERSAL =
	/\b(storno|retoure|r(ü|ue)ck(lastschrift|überweisung|ueberweisung|buchung)|reversal|returned)\b/i;
const MARKS: Array<[RegExp, number]> = [
	[/^(c|cr|crdt|cr[eé]dit|h|haben|bij|in|incoming|\+)$/i, 1],
	[/^(d|dr|db|dbit|d[eé]bit|s|soll|af|out|outgoing|-)$/i, -1],
];

/** `rows` is called twice: once to learn how the columns are written, and once to read them. */
export async function readTable(
	header: string[],
	rows: () => Iterable<BankRow>,
	how: TableSettings,
	statement: BankStatement,
): Promise<void> {
	const places = placesIn(header, how.columns);
	const cellIn = ({ cells }: BankRow, role: BankRole): unknown =>
		unguarded(cells[places[role] ?? -1]);
	const wordIn = (row: BankRow, role: BankRole): string => textAt(cellIn(row, role))?.trim() ?? '';
	if (rows()[Symbol.iterator]().next().done) return;
	const settings = { ...how.settings };
	let hasSigns = false;
	await forEachPaced(rows(), (row) => {
		settings.dateFormat ??= dateFormatOf(cellIn(row, 'dateField'));
		for (const role of ['amountField', 'moneyInField', 'moneyOutField', 'balanceField'] as const)
			settings.numberFormat ??= numberFormatOf(cellIn(row, role));
		hasSigns ||= /[-+−(]/.test(wordIn(row, 'amountField'));
	});
	const isSplit =
		places.moneyInField !== undefined && (places.amountField === undefined || !hasSigns);
	const isMarked = places.directionField !== undefined && !isSplit;
	// Plaid, which names its currency so, writes money coming in with a minus.
	if (
		!isSplit &&
		!isMarked &&
		!how.positiveIs &&
		(!hasSigns || header.includes('iso_currency_code'))
	)
		throw new UnreadableFile(
			'does not show which amounts are money coming in. Set Positive Amounts Are in Options, or name the Direction Field.',
		);
	const inHeader = /\b[A-Z]{3}\b/.exec(header[places.amountField ?? places.moneyInField ?? 0])?.[0];

	const start = statement.entries.length;
	const skipped: string[] = [];
	const balances: Array<[balance: Big, amount: Big]> = [];
	await forEachPaced(rows(), (row) => {
		const refuse = (reason: string): UnreadableFile =>
			new UnreadableFile(`cannot be read. ${row.place}: ${reason}`);
		const read = <T>(role: BankRole, reader: Reader<T>): T | undefined => {
			const cell = cellIn(row, role);
			const value =
				cell instanceof Refusal
					? cell
					: isBlank(cell)
						? undefined
						: readWith(reader, cell, settings);
			if (value instanceof Refusal) throw refuse(value.reason);
			return value;
		};
		const isPending = PENDING.test(wordIn(row, 'statusField'));
		// A total or a balance below the entries has no date.
		const isDated =
			/\d/.test(wordIn(row, 'dateField')) || cellIn(row, 'dateField') instanceof Refusal;
		if (!isDated) return void (isPending || skipped.push(row.place));
		if (row.cells.slice(header.length).some((cell) => !isBlank(cell)))
			throw refuse('it has more cells than the header. Export the statement again.');
		const [moneyIn, moneyOut] = isSplit
			? [read('moneyInField', readExactAmount), read('moneyOutField', readExactAmount)]
			: [];
		let amount = isSplit
			? (moneyIn ?? moneyOut) && new Big(moneyIn ?? 0).minus(moneyOut?.abs() ?? 0)
			: read('amountField', readExactAmount);
		if (!amount) return void skipped.push(row.place);
		if (isMarked) {
			const [, sign] = MARKS.find(([words]) => words.test(wordIn(row, 'directionField'))) ?? [];
			if (!sign)
				throw refuse(
					`${quote(wordIn(row, 'directionField'))} says neither credit nor debit. Name another Direction Field in Options.`,
				);
			amount = amount.abs().times(sign);
		} else if (!isSplit && how.positiveIs === 'moneyOut') amount = amount.neg();
		const code = (wordIn(row, 'currencyField') || inHeader)?.toUpperCase();
		const text = places.texts.flatMap((place) => textAt(row.cells[place])?.trim() || []).join('\n');
		statement.add({
			day: read('dateField', readDay) ?? '',
			amount,
			currencies: code
				? currenciesFor(code)
				: currenciesWritten(cellIn(row, isSplit ? 'moneyInField' : 'amountField')),
			name: wordIn(row, 'nameField'),
			text,
			isPending,
			isReversal: REVERSAL.test(text),
		});
		const balance =
			isPending || isBlank(cellIn(row, 'balanceField'))
				? undefined
				: readExactAmount(cellIn(row, 'balanceField'), settings);
		if (balance && !(balance instanceof Refusal)) balances.push([balance, amount]);
	});
	if (skipped.length > 0)
		statement.warnings.add(
			`has rows without a date or an amount, which were skipped. ${skipped[0]} is the first of ${skipped.length}.`,
		);
	// Banks list the newest first, or last.
	const follows = (step: number): boolean =>
		balances.every(
			([balance, amount], index) => balances[index + step]?.[0].plus(amount).eq(balance) ?? true,
		);
	if (balances.length === statement.entries.length - start && !follows(1) && !follows(-1))
		statement.warnOfGap();
}

export async function readItems(
	items: Fields[],
	how: TableSettings,
	statement: BankStatement,
): Promise<void> {
	const header = [...new Set(items.slice(0, HEADER_WITHIN).flatMap((item) => pathsIn(item)))].slice(
		0,
		MAX_COLUMNS,
	);
	function* rows(): Generator<BankRow> {
		for (const [index, item] of items.entries())
			yield { place: `Item ${index}`, cells: header.map((path) => valueAt(item, path)) };
	}
	await readTable(header, rows, how, statement);
}
