// Which column of a bank's table holds what.
import { quote } from '../reader';
import { UnreadableFile } from '../tables/grid';
import { namesOfColumns } from '../tables/header';

/** For each role, the usual names with only their letters left, the best first. */
const USUAL = {
	dateField: [
		/^(book(ing|ed)(date|at|on)|buchungs(tag|datum)|buchung|post(ed|ing)date|datepost(ed|ing)|boekdatum|datecomptable|datedecomptabilisation|settledat|completeddate)/,
		/^(date|datum|fecha|data|transactiondate|date(de|d)?l?operation|fechaoperacion|dataoperazione|datacontabile|madeon)$/,
		/^(valuedate|datedevaleur|datevaleur|wertstellung|valutadatum|fechavalor)$/,
	],
	amountField: [
		/^(transaction)?(amount|betrag|umsatz|bedrag|montant|importe|importo|belopp|kwota)(in)?([a-z]{3}|euro|value|amount)?$/,
	],
	moneyInField: [
		/^(credits?|creditamount|deposits?|moneyin|paidin|haben|gutschrift|eingang|abono|entrate|accrediti|inflow)([a-z]{3})?$/,
	],
	moneyOutField: [
		/^(debits?|debet|debitamount|withdrawals?|moneyout|paidout|soll|belastung|lastschrift|ausgang|cargo|uscite|addebiti|outflow)([a-z]{3})?$/,
	],
	directionField: [
		/^(direction|side|afbij|sollhaben|sh|debitcredit|creditdebit|drcr|crdr|dc|cd|sens)(indicator|kennzeichen)?$/,
	],
	currencyField: [
		/^(currency|currencycode|isocurrencycode|wahrung|waehrung|munt|monn|monnaie|devise|moneda|divisa|(transaction)?amountcurrency)$/,
	],
	nameField: [
		/^(naamtegenpartij|partnername|counterparty(name)?|debtorname|payer(name)?|sender(name)?|(name)?zahlungsbeteiligter|zahlungspflichtiger?|auftraggeber\w*|beg(u|ue)nstigter\w+)$/,
		/^(name|payee|naamomschrijving|nom)$/,
	],
	statusField: [/^(status|state|info|pending|statut)$/],
	balanceField: [/^(running)?(balance|saldo|solde|kontostand)(natrn|nachbuchung|[a-z]{3})?$/],
};
export type BankRole = keyof typeof USUAL;
export type NamedColumns = Partial<Record<BankRole | 'textField', string>>;

const TEXT =
	/^(description|details|memo|narrative|(payment)?reference|remittanceinformation\w*|purpose|verwendungszweck|vwz|buchungstext|omschrijving|\w*mededeling(en)?|betalingskenmerk|libelle|communication|motif|concepto|descrizione|causale|label|text|particulars|transactiondescription)$/;

const lettersOf = (name: string): string =>
	name
		.normalize('NFD')
		.toLowerCase()
		.replace(/[^a-z]/g, '');

export const isBankColumn = (name: string): boolean =>
	[TEXT, ...Object.values(USUAL).flat()].some((pattern) => pattern.test(lettersOf(name)));

export type Places = Partial<Record<BankRole, number>> & { texts: number[] };

export function placesIn(header: string[], named: NamedColumns): Places {
	const letters = header.map(lettersOf);
	const ask = (what: string): UnreadableFile =>
		new UnreadableFile(
			`${what}; its columns are ${namesOfColumns(header)}. If it is a bank statement, name the column in Options.`,
		);
	const placeOfName = (name: string): number => {
		const place = header.findIndex((each) => each.toLowerCase() === name.trim().toLowerCase());
		if (place < 0) throw ask(`has no column ${quote(name)}`);
		return place;
	};
	const places: Places = {
		texts: named.textField
			? (header.includes(named.textField) ? [named.textField] : named.textField.split(',')).map(
					placeOfName,
				)
			: [...header.keys()].filter((place) => TEXT.test(letters[place])),
	};
	for (const [role, patterns] of Object.entries(USUAL) as Array<[BankRole, RegExp[]]>) {
		const name = named[role];
		places[role] = name
			? placeOfName(name)
			: patterns
					.map((pattern) => letters.findIndex((each) => pattern.test(each)))
					.find((place) => place >= 0);
	}
	if (named.moneyInField && !named.amountField) places.amountField = undefined;
	if (places.dateField === undefined) throw ask('has no column that is plainly the date');
	if ((places.amountField ?? places.moneyInField) === undefined)
		throw ask('has no column that is plainly the amount');
	if (places.texts.length === 0) throw ask("has no column that is plainly the payer's text");
	return places;
}
