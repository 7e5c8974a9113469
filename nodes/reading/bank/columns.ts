// Which column of a bank's table holds what.
import { currenciesFor } from '../currency';
import { textAt } from '../json';
import { quote } from '../reader';
import { UnreadableFile } from '../tables/grid';
import { likeliestHeader, namesOfColumns, positionName } from '../tables/header';
import type { Sample } from '../tables/table';

/** For each role, the usual names with only their letters left, the best first. */
const USUAL = {
	dateField: [
		/^(book(ing|ed)(date|at|on)|buchungs(tag|datum)|buchung|post(ed|ing)date|datepost(ed|ing)|boekdatum|datecomptable|datedecomptabilisation|settledat|completeddate)/,
		/^(date|datum|fecha|data|transactiondate|date(de|d)?l?operation|fechaoperacion|dataoperazione|datacontabile|madeon)$/,
		/^(valuedate|datedevaleur|datevaleur|wertstellung|valutadatum|fechavalor)$/,
	],
	amountField: [
		/^(transaction)?(amount|betrag|umsatz(?!art|typ)|bedrag|montant|importe|importo|belopp|kwota)(in)?([a-z]{3}|euro|value|amount)?$/,
	],
	moneyInField: [
		/^(credits?|creditamount|deposits?|moneyin|paidin|haben|gutschrift|eingang|abono|entrate|accrediti|inflow)([a-z]{3})?$/,
	],
	moneyOutField: [
		/^(debits?|debet|debitamount|withdrawals?|moneyout|paidout|soll|belastung|lastschrift|ausgang|cargo|uscite|addebiti|outflow)([a-z]{3})?$/,
	],
	directionField: [
		/^(direction|side|afbij|sollhaben|sh|debitcredit|creditdeb[ie]t|debetcredit|drcr|crdr|dc|cd|dk|sens)(indicator|kennzeichen)?$/,
	],
	currencyField: [
		/^(currency|ccy|currencycode|isocurrencycode|wahrung|waehrung|munt|monn|monnaie|devise|moneda|divisa|(transaction)?amountcurrency)$/,
	],
	nameField: [
		/^(naamtegenpartij|partnername|counterparty(name)?|debtorname|payer(name)?|sender(name)?|(name)?zahlungsbeteiligter|zahlungspflichtiger?|auftraggeber\w*|beg(u|ue)nstigter\w+)$/,
		/^(name|naam|payee|naamomschrijving|nom)$/,
	],
	statusField: [
		/^(transaction|booking|buchungs)?(status|state|statut|estado|stato)$/,
		/^(info|pending)$/,
	],
	balanceField: [/^(running)?(balance|saldo|solde|kontostand)(natrn|nachbuchung|[a-z]{3})?$/],
};
export type BankRole = keyof typeof USUAL;
export type NamedColumns = Partial<Record<BankRole | 'textField', string>>;

const TEXT =
	/^(description|details|memo|narrative|(payment|payers)?reference|remittanceinformation\w*|(payment)?purpose|subject|verwendungszweck|vwz|buchungstext|omschrijving|\w*mededeling(en)?|betalingskenmerk|libelle|communication|motif|concepto|descrizione|causale|label|text|particulars|transactiondescription)$/;

/** An account's or a booking's own ID may hold an invoice's number by chance. */
const NO_TEXT =
	/(^|transaction|entry|booking|bank)id$|iban|bic|swift|account|konto|rekening|glaubiger|mandat/;
const IBAN = /^[A-Z]{2}\d\d ?[A-Z\d ]{10,}$/;
const MARKS: Array<[RegExp, 1 | -1]> = [
	[/^(c|k|cr|crdt|[ck]r[eé]dit|h|haben|bij|in|incoming|deposit|gutschrift|eingang|\+)$/i, 1],
	[
		/^(d|dr|db|dbit|d[eé]b[ie]t|s|soll|af|out|outgoing|withdrawal|lastschrift|belastung|ausgang|-)$/i,
		-1,
	],
];

/** 1 for a mark that says money in, and -1 for money out. */
export const directionOf = (mark: string): number | undefined =>
	MARKS.find(([pattern]) => pattern.test(mark))?.[1];

const lettersOf = (name: string): string =>
	name
		.normalize('NFD')
		.toLowerCase()
		.replace(/[^a-z]/g, '');

export const isBankColumn = (name: string): boolean =>
	[TEXT, ...Object.values(USUAL).flat()].some((pattern) => pattern.test(lettersOf(name)));

/** The columns that are read, by their names in the header or by their positions. */
export type BankColumns = Partial<Record<BankRole, string>> & {
	texts: string[];
	/** Columns of words under names that are not known. They are searched too. */
	otherTexts: string[];
	/** A column whose values say credit or debit, although its name does not. */
	marks?: string;
};

interface BankColumn {
	name: string;
	letters: string;
	/** Its filled cells in the sample. */
	values: string[];
}

const mostly = ({ values }: BankColumn, holds: (value: string) => unknown): boolean =>
	values.filter(holds).length > values.length / 2;
const isDay = (value: string): boolean =>
	/^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](\d\d){1,2}|20\d\d[01]\d[0-3]\d)\b/.test(value);
const isMoney = (value: string): boolean =>
	/^[-+(]?\p{Sc}?[\d.,' ]*[.,]\d\d?[-)]?$/u.test(value) && !isDay(value);

/** Whether the file starts with an entry, and so has no header. */
export const startsWithEntry = ({ rows: [first = []] }: Sample): boolean =>
	[isDay, isMoney].every((holds) => first.some((cell) => holds(textAt(cell)?.trim() ?? '')));

/** Throws a question where the names and the values leave a doubt. */
export function bankColumnsIn(
	{ header, rows }: Sample,
	named: NamedColumns,
	hasNoHeader: boolean,
): BankColumns {
	const all = header.map((name, place): BankColumn => ({
		name: name && header.indexOf(name) === header.lastIndexOf(name) ? name : positionName(place),
		letters: lettersOf(name),
		values: rows.flatMap((row) => textAt(row[place])?.trim() || []),
	}));
	const ask = (what: string): UnreadableFile =>
		new UnreadableFile(
			`${what}; its columns are ${namesOfColumns(header)}. If it is a bank statement, name the column under Columns, or give its position, such as 3.`,
		);
	const nameOf = (name: string): string => {
		const place = likeliestHeader([header], { names: [name.trim()] })?.places[0][0];
		if (place === undefined) throw ask(`has no column ${quote(name)}`);
		return all[place].name;
	};
	const found: Partial<Record<BankRole, string>> = {};
	for (const [role, patterns] of Object.entries(USUAL) as Array<[BankRole, RegExp[]]>) {
		const usual = patterns.flatMap((pattern) => all.filter(({ letters }) => pattern.test(letters)));
		found[role] = named[role]
			? nameOf(named[role])
			: usual.find((column) => !mostly(column, (value) => IBAN.test(value)))?.name;
	}
	const known = named.textField
		? (header.includes(named.textField) ? [named.textField] : named.textField.split(',')).map(
				nameOf,
			)
		: all.filter(({ letters }) => TEXT.test(letters)).map(({ name }) => name);
	const free = (holds: (value: string) => unknown): BankColumn[] =>
		all.filter(
			(column) =>
				!Object.values(found).includes(column.name) &&
				!known.includes(column.name) &&
				mostly(column, holds),
		);
	const only = (columns: BankColumn[]): string | undefined =>
		columns.length === 1 ? columns[0].name : undefined;
	if (hasNoHeader) {
		found.dateField ??= free(isDay)[0]?.name;
		found.amountField ??= only(free(isMoney));
	}
	if (named.moneyInField && !named.amountField) found.amountField = undefined;
	found.currencyField ??= only(
		free((value) => /^[A-Z]{3}$/.test(value) && currenciesFor(value).length > 0),
	);
	const marks = free((value) => value !== '-' && directionOf(value))[0]?.name;
	const unknown = free((value) => /\p{L}/u.test(value) && !IBAN.test(value))
		.filter(({ name, letters }) => name !== marks && !NO_TEXT.test(letters) && !named.textField)
		.map(({ name }) => name);
	if (!found.dateField) throw ask('has no column that is plainly the date');
	if (!(found.amountField ?? found.moneyInField))
		throw ask('has no column that is plainly the amount');
	if (known.length + unknown.length === 0)
		throw ask("has no column that is plainly the payer's text");
	return {
		...found,
		marks,
		texts: known.length > 0 ? known : unknown,
		otherTexts: known.length > 0 ? unknown : [],
	};
}
