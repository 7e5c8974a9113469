import { mapPaced } from '../../pace';
import { Big } from '../../vendor';
import { currenciesWritten, readExactAmount } from '../amounts';
import { currenciesFor, currencyInHeading } from '../currency';
import { readDay } from '../dates';
import { textAt } from '../json';
import { isBlank, quote, type Reader, readWith, Refusal, type Settings } from '../reader';
import { dateFormatsIn, numberFormatsIn, provenBy } from '../tables/formats';
import { unguarded, UnreadableFile } from '../tables/grid';
import type { HeaderWish } from '../tables/header';
import { placeOf, type Table, type TableRow } from '../tables/table';
import {
	type BankColumns,
	bankColumnsIn,
	type BankRole,
	directionOf,
	isBankColumn,
	type NamedColumns,
	startsWithEntry,
} from './columns';
import {
	type BankEntry,
	type BankStatement,
	BATCH_TOTAL,
	damagedStatement,
	MAY_BE_DEBIT,
} from './entry';

// A bank's CSV file or workbook, or the items of a bank's node.

export interface TableSettings {
	columns: NamedColumns;
	settings: Settings;
	/** What an amount without a sign is, if the user has said. */
	positiveIs?: 'moneyIn' | 'moneyOut';
}

const NOT_BOOKED =
	/pending|vorgemerkt|pdng|en attente|in behandeling|declined|reverted|rejected|abgelehnt|failed|cancel|^true$/i;
const BOOKED =
	/^(umsatz )?(book(ed)?|gebucht|posted|complete(d)?|settled|cleared|processed|executed|ausgeführt|success(ful)?|done|ok|geboekt|comptabilisée?|exécutée?|contabilizado|false)?$/i;
const RETURN =
	/\b(storno|retoure|r(ü|ue)ck(lastschrift|überweisung|ueberweisung|buchung|belastung)|reversal|returned)\b/i;
/** A customer writes of returned goods, but none starts a text with these words. */
const BANKS_RETURN =
	/^(sepa.)?(r(ü|ue)ck(lastschrift|überweisung|ueberweisung|buchung)|reversal\b|returned (item|payment|transfer)|retoure sepa)|^(storno|retoure|returned)$/im;
const BATCH = /^(sepa.)?(sammel(gutschrift|buchung)|sammler|batch (credit|total)|bulk credit)/im;
const AMOUNTS = ['amountField', 'moneyInField', 'moneyOutField'] as const;

export const BANK_HEADER: HeaderWish = { names: [], isUsual: isBankColumn };

/** Reads the rows of one table, once it is known how its columns are written. */
class EntryReader {
	private settings: Settings;
	private signs: string[] = [];

	constructor(
		private readonly columns: BankColumns,
		private readonly names: string[],
		private readonly how: TableSettings,
	) {
		this.settings = how.settings;
	}

	private get isSplit(): boolean {
		return (
			this.columns.moneyInField !== undefined &&
			(this.columns.amountField === undefined || this.signs.length === 0)
		);
	}

	private get direction(): string | undefined {
		return this.isSplit
			? undefined
			: (this.columns.directionField ?? (this.signs.length === 0 ? this.columns.marks : undefined));
	}

	async learn(rows: TableRow[], isPlaid: boolean): Promise<void> {
		const cellsOf =
			(roles: readonly BankRole[]) =>
			(row: TableRow): unknown[] =>
				roles.map((role) => this.cell(row, this.columns[role]));
		const [numbers, days] = [
			await numberFormatsIn(rows, cellsOf(AMOUNTS)),
			await dateFormatsIn(rows, cellsOf(['dateField'])),
		];
		if (numbers.length > 1)
			throw damagedStatement('some amounts have a decimal point, and others a decimal comma');
		// Nobody who writes a date with dots puts the month first.
		const isDotted = /^\d\d?\.\d\d?\./.test(this.word(rows[0], this.columns.dateField));
		this.settings = {
			...this.settings,
			numberFormat:
				this.settings.numberFormat ??
				numbers[0] ??
				(await numberFormatsIn(rows, cellsOf(['balanceField'])))[0],
			dateFormat: this.settings.dateFormat ?? days[0] ?? (isDotted ? 'dayFirst' : undefined),
		};
		this.signs = await provenBy(
			rows,
			cellsOf(['amountField']),
			(cell) => /[-+−(]/.exec(textAt(cell) ?? '')?.[0],
		);
		if (
			!this.isSplit &&
			!this.direction &&
			!this.how.positiveIs &&
			(this.signs.length === 0 || isPlaid)
		)
			throw new UnreadableFile(
				'does not show which amounts are money coming in. Under Columns, set Positive Amounts Are, or name the Direction Column.',
			);
	}

	word(row: TableRow, name?: string): string {
		return textAt(this.cell(row, name))?.trim() ?? '';
	}

	/** A total or a balance beside the entries has no date. */
	isDated(row: TableRow): boolean {
		return (
			/\d/.test(this.word(row, this.columns.dateField)) ||
			this.cell(row, this.columns.dateField) instanceof Refusal
		);
	}

	isPending(row: TableRow): boolean {
		return NOT_BOOKED.test(this.word(row, this.columns.statusField));
	}

	balance(row: TableRow): Big | undefined {
		const balance = readExactAmount(this.cell(row, this.columns.balanceField), this.settings);
		return balance instanceof Refusal ? undefined : balance;
	}

	/** Undefined for a row without an amount. */
	entry(row: TableRow): BankEntry | undefined {
		const { columns } = this;
		const amount = this.amount(row);
		if (!amount) return undefined;
		const amountColumn = (this.isSplit ? columns.moneyInField : columns.amountField) ?? '';
		const code = this.word(row, columns.currencyField) || currencyInHeading(amountColumn);
		const [text, otherText] = [columns.texts, columns.otherTexts].map((names) =>
			names.flatMap((name) => this.word(row, name) || []).join('\n'),
		);
		const words = `${text}\n${otherText}`;
		return {
			day: this.read(row, columns.dateField, readDay) ?? '',
			amount,
			currencies: code ? currenciesFor(code) : currenciesWritten(this.cell(row, amountColumn)),
			name: this.word(row, columns.nameField),
			text,
			otherText,
			item: row.item,
			isPending: this.isPending(row),
			isReversal: (amount.lt(0) ? RETURN : BANKS_RETURN).test(words),
			doubt: BATCH.test(words) ? BATCH_TOTAL : this.doubtOn(row),
		};
	}

	private doubtOn(row: TableRow): string | undefined {
		const { statusField, marks, amountField } = this.columns;
		const status = this.word(row, statusField);
		if (!BOOKED.test(status) && !/^info$/i.test(statusField ?? ''))
			return `its status ${quote(status)} is not known to mean booked`;
		if (this.isSplit || this.direction) return undefined;
		const lacksPlus = this.signs.join() === '+' && !this.word(row, amountField).includes('+');
		return lacksPlus || directionOf(this.word(row, marks)) === -1 ? MAY_BE_DEBIT : undefined;
	}

	private amount(row: TableRow): Big | undefined {
		const [amount, moneyIn, moneyOut] = AMOUNTS.map((role) =>
			this.isSplit === (role === 'amountField')
				? undefined
				: this.read(row, this.columns[role], readExactAmount),
		);
		if (this.isSplit)
			return (moneyIn ?? moneyOut) && new Big(moneyIn ?? 0).minus(moneyOut?.abs() ?? 0);
		if (!amount || !this.direction)
			return this.how.positiveIs === 'moneyOut' ? amount?.neg() : amount;
		const mark = this.word(row, this.direction);
		const sign = directionOf(mark);
		if (!sign)
			throw unreadable(
				row,
				`${quote(mark)} says neither credit nor debit. Name another Direction Column.`,
			);
		return amount.abs().times(sign);
	}

	private cell({ cells }: TableRow, name = ''): unknown {
		return unguarded(cells[this.names.indexOf(name)]);
	}

	private read<T>(row: TableRow, name: string | undefined, reader: Reader<T>): T | undefined {
		const cell = this.cell(row, name);
		const value =
			cell instanceof Refusal
				? cell
				: isBlank(cell)
					? undefined
					: readWith(reader, cell, this.settings);
		if (value instanceof Refusal) throw unreadable(row, value.reason);
		return value;
	}
}

const unreadable = (row: TableRow, reason: string): UnreadableFile =>
	new UnreadableFile(
		`cannot be read. ${placeOf({ ...row, item: row.line ? 0 : row.item })}: ${reason}`,
	);

function requireWholeRows(rows: TableRow[]): void {
	const long = rows.find(({ surplus = 0 }) => surplus > 0);
	if (long)
		throw unreadable(long, 'it has more cells than the header. Export the statement again.');
	// Some banks leave out the empty cells at a row's end, but then not just once.
	const short = rows.filter(({ surplus = 0 }) => surplus < 0);
	if (short.length === 1 && rows.length > 1)
		throw damagedStatement(`line ${short[0].line} lacks a cell`);
}

export async function readTable(
	table: Table,
	how: TableSettings,
	statement: BankStatement,
): Promise<void> {
	const headed = table.sample(BANK_HEADER);
	const bare =
		headed.header.filter(isBankColumn).length < 2 && table.sample({ names: [], hasNoHeader: true });
	const sample = bare && startsWithEntry(bare) ? bare : headed;
	const hasNoHeader = sample === bare;
	if (sample.rows.length === 0 && sample.header.filter(isBankColumn).length > 1) return;
	const columns = bankColumnsIn(sample, how.columns, hasNoHeader);
	const names = [...new Set(Object.values(columns).flatMap((each) => each ?? []))];
	const rows = await table.rows({ ...BANK_HEADER, names, hasNoHeader });
	if (rows instanceof Refusal) throw new UnreadableFile(rows.reason);
	statement.columns = columns;

	const reader = new EntryReader(columns, names, how);
	const skipped: TableRow[] = [];
	const dated = await mapPaced(rows, (row) =>
		reader.isDated(row) ? row : void (reader.isPending(row) || skipped.push(row)),
	);
	requireWholeRows(dated);
	// Plaid, which names its currency so, writes money coming in with a minus.
	if (dated.length > 0) await reader.learn(dated, sample.header.includes('iso_currency_code'));
	const booked = await mapPaced(dated, (row) => {
		const entry = reader.entry(row);
		if (!entry) return void skipped.push(row);
		statement.add(entry);
		return {
			amount: entry.amount,
			balance: entry.isPending || !columns.balanceField ? undefined : reader.balance(row),
		};
	});
	if (skipped.length > 0)
		statement.warnings.add(
			`has rows without a date or an amount, which were skipped. ${placeOf(skipped[0])} is the first of ${skipped.length}.`,
		);
	// Banks list the newest first, or last.
	const follows = (step: number): boolean =>
		booked.every(
			({ balance, amount }, index) =>
				booked[index + step]?.balance?.plus(amount).eq(balance ?? 0) ?? true,
		);
	if (booked.every(({ balance }) => balance) && !follows(1) && !follows(-1)) statement.warnOfGap();
}
