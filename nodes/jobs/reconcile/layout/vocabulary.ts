// What accounting packages call their columns, without accents, letter case, spaces or punctuation.
import { CURRENCIES } from '../../../invoice/input/limits';
import { squash } from '../../../reading/texts';

const INVOICE = '(sales)?(invoice|inv|rechnungs?|factu+re?|factura|fattura|fatura|faktura|請求書?)';
const NUMBER = '(no|nr|n|num|number|nummer|numero|id|ref|reference|番号)';
const AMOUNT = '(amount|amt|betrag|montant|importe|importo|bedrag|valor|belopp|kwota|金額|額)';
const TOTAL = '(total|totale|totaal|gesamt|summe|sum|合計)';
const TAX =
	'(tax|taxes|salestax|vat|gst|ust|mwst|umsatzsteuer|steuer|tva|iva|btw|moms|imposta|impuestos?|消費税|税)';

const HEADINGS = {
	invoiceNumber: `${INVOICE}${NUMBER}?|${NUMBER}(de|da|della)?${INVOICE}|(doc|document|documento|beleg|piece|voucher|transaction|receipt)${NUMBER}|belegfeld1|comprobante|renr|伝票番号`,
	number: 'number|num|nummer|numero|番号',
	reference:
		'no|nr|id|ref|reference|referenz|referencia|name|beleg|document|key|deduplicationkey|(deal|order)(id|no|number)',
	total: `(${INVOICE}|grand|document|imp)?${TOTAL}(${AMOUNT}|signed|${INVOICE}|price|ttc|brutto|gross|(inc|incl|inkl|including|with|con|com)l?${TAX}|税込)?|(${INVOICE}|original|requested|billed|gross|brutto|end|請求|税込)${AMOUNT}|gross|grosstotal|brutto|bruto|${AMOUNT}(ttc|${TOTAL}|brutto|(inc|incl|inkl)${TAX})|ttc`,
	amount: `${AMOUNT}|value|umsatz(ohnesollhabenkz)?`,
	net: `(net|netto|neto)(${AMOUNT}|${TOTAL})?|sub${TOTAL}|zwischensumme|(${TOTAL}|${AMOUNT})(${AMOUNT})?(net|netto|ht|(ex|exc|excl|exkl|excluding|before|sin|sem)${TAX})|untaxedamount|ht|imponibile|baseimponible|小計|税抜${AMOUNT}?`,
	tax: `(${TOTAL}|${AMOUNT})?${TAX}(${AMOUNT}|${TOTAL})?`,
	balance: `(${INVOICE}|open|remaining|outstanding)?(balance|saldo|solde)(due)?|(${INVOICE}|${TOTAL})?${AMOUNT}(due|outstanding|open|pendiente|du|residuo)|(due|outstanding|open|unpaid|remaining|rest|offener?|openstaand)${AMOUNT}|outstanding|offen|openstaand|restedu|resteapayer|pendiente|residuo|残高|未入金額|未収金額`,
	paid: `(${INVOICE}|${TOTAL})?(${AMOUNT})?(paid|received|bezahlt|paye|pagado|pagato|betaald)(${AMOUNT}|todate)?|入金額`,
	payment: `payments?${AMOUNT}?|zahlbetrag|zahlung(en)?`,
	settled: `payments?received|${AMOUNT}?(settled|cleared|collected)|zahlungseingang|ausgeglichen|regle|cobrado`,
	fee: 'fees?|gebuhr',
	paidDate:
		'datepaid|paid(date|on|at)|(last)?paymentdate|fullypaid(on)?date|bezahltam|zahl(ungs)?datum|betaaldop|betaaldatum|datede(paiement|reglement)|fechade(pago|cobro)|data(di|de)?pagamento|入金日',
	paymentStatus:
		'(payment|paid|zahl|zahlungs|betaal|financial)(status|state)|ispaid|statutd[eu]paiement|estadode(pago|cobro)|statopagamento|(入金|決済)(ステータス|状況)',
	status: `(${INVOICE})?(status|state|statut|etat|estado|stato|ステータス|状態)(code)?`,
	currency: `(${INVOICE})?(currency|ccy|curr)(code)?|wahrung|wkz(umsatz)?|devise|divisa|moneda|valuta|moeda|munteenheid|通貨`,
	type: `(transaction|document|doc|txn|trans|voucher|${INVOICE})?(type|typ)|source|(beleg|buchungs|dokument)?art|dokumenttyp|tipo(de)?(documento)?|soort|種別|区分`,
	sign: 'sollhaben(kennzeichen|kz)?|sh(kz)?|debitcredit(indicator)?|dc|drcr|sens|dareavere|貸借(区分)?',
	debit: `(debit|soll|debe|dare|debet|debito|借方)${AMOUNT}?|dr`,
	credit: `(credit|haben|haber|avere|kredit|credito|貸方)${AMOUNT}?|cr`,
	account:
		'(gl)?account(code|name|no|number)?|konto(nummer)?|compte(num|lib)?|cuenta|conto|rekening|grootboek(rekening)?|勘定科目',
	contraAccount: 'gegenkonto(ohnebuschlussel)?',
	age: 'current|notdue|notyetdue|older|\\d{1,3}(to|bis|a)?\\d{1,3}(days?|tage|jours)?(pastdue|overdue)?|(over|uber)\\d{2,3}(days?|tage)?|\\d{2,3}(days?|tage)?(andover|plus)?|\\d(months?)',
	item: '(invoice|line|lineitem)?(item|product|service|productservice|sku|artikel|article|articulo|position|pos|line)(name|code|no|nr|number|id|description|key)?|lineitem|inventoryitemcode|品目',
	quantity:
		'(line|item|lineitem)?(quantity|qty|menge|anzahl|quantite|cantidad|quantita|aantal|hours|数量)',
	price: `(line|item|lineitem)?(unit(price|cost|${AMOUNT})|price|rate|cost|einzelpreis|prixunitaire|precio|prezzo|単価)`,
	lineAmount: `(line|item|lineitem|positions?)(net)?(${AMOUNT}|${TOTAL})`,
	daysLate:
		'days(overdue|pastdue|late|outstanding)|ag(e|ing|eing)|pastdue|tageuberfallig|mahnstufe',
};

export type Heading = keyof typeof HEADINGS;

const bare = (text: string): string =>
	text
		.normalize('NFKD')
		.replace(/[\u0300-\u036f]/g, '')
		.normalize();
const PATTERNS = Object.entries(HEADINGS).map(
	([heading, pattern]) => [heading as Heading, new RegExp(`^(${pattern})$`)] as const,
);

/** What a column's name promises. A currency beside it, as in "Total (EUR)", is passed over. */
export function headingOf(name: string): Heading | undefined {
	if (name.length > 60 || name.includes('%')) return undefined;
	const withoutCurrency = name.replace(/\b(in )?[A-Z]{3}\b/g, (word) =>
		CURRENCIES.includes(word.slice(-3)) ? '' : word,
	);
	const word = squash(bare(withoutCurrency.replace(/^.*\.(?=\w{4,}$)/, '')));
	const heading = PATTERNS.find(([, pattern]) => pattern.test(word))?.[0];
	// A remark in brackets may follow a side's name.
	return (
		heading ?? (/^(debit|credit).*\(.*\)$/i.test(name) ? headingOf(name.split('(')[0]) : undefined)
	);
}

export const isUsualHeading = (name: string): boolean =>
	!/^\W*\d/.test(name) && headingOf(name) !== undefined;

/** In a report's title. */
export const OPEN_ITEMS =
	/open (invoices|items)|unpaid invoices|outstanding invoices|aged|ag(e)?ing|offene posten|\bop-?liste|openstaande|balance [aâ]g[eé]e|factures impay[eé]es|partidas abiertas|scadenzario|未回収|年齢表/i;
