// A document's words, and how it writes days and amounts.
import { SETTLEMENTS } from '../invoice/sale/model';
import { DEDUCTION_LINE, DEPOSIT_LINE } from '../invoice/stored/lineMarks';
import type { Day } from '../reading/calendar';
import type { Big } from '../vendor';
import { grouped } from './report';

export const LANGUAGES = {
	en: 'English',
	de: 'German',
	fr: 'French',
	es: 'Spanish',
	it: 'Italian',
	nl: 'Dutch',
};
export type Language = keyof typeof LANGUAGES;

/** In the order of the languages. */
const WORDS = {
	invoice: 'Invoice|Rechnung|Facture|Factura|Fattura|Factuur',
	creditNote:
		'Credit note|Rechnungskorrektur|Avoir|Factura rectificativa|Nota di credito|Creditnota',
	debitNote:
		'Debit note|Nachberechnung|Facture complémentaire|Nota de cargo|Nota di debito|Debetnota',
	deposit:
		'Deposit invoice|Anzahlungsrechnung|Facture d’acompte|Factura de anticipo|Fattura di acconto|Voorschotfactuur',
	depositOf: 'Deposit of|Anzahlung von|Acompte de|Anticipo del|Acconto del|Voorschot van',
	depositFor: 'For:|Für:|Pour :|Por:|Per:|Voor:',
	lessDeposit:
		'Less the deposit on invoice|Abzüglich Anzahlung laut Rechnung|Moins l’acompte de la facture|Menos el anticipo de la factura|Meno l’acconto della fattura|Min het voorschot op factuur',
	lateFee: 'Late fee|Mahngebühr|Frais de retard|Recargo por demora|Penale di mora|Aanmaningskosten',
	credit: 'Credit|Nachlass|Remise accordée|Abono|Accredito|Creditering',
	waiver:
		'Charges waived|Gebühren erlassen|Frais annulés|Recargos anulados|Addebiti annullati|Kosten kwijtgescholden',
	change:
		'Order changed|Auftrag geändert|Commande modifiée|Pedido modificado|Ordine modificato|Bestelling gewijzigd',
	returnedPayment:
		'Returned payment|Zurückgebuchte Zahlung|Paiement rejeté|Pago devuelto|Pagamento stornato|Teruggeboekte betaling',
	payment: 'Payment|Zahlung|Paiement|Pago|Pagamento|Betaling',
	registerNumber:
		'Register no.|Registernummer|N° d’immatriculation|N.º de registro|N. di registro|Registratienr.',
	deliveryPeriod: 'Period|Leistungszeitraum|Période|Periodo|Periodo|Periode',
	scanToPay:
		'Scan with your banking app|Mit der Banking-App scannen|À scanner avec votre appli bancaire|Escanee con su app bancaria|Inquadra con l’app della banca|Scan met uw bank-app',
	statement:
		'Your statement of|Ihr Kontoauszug vom|Votre relevé du|Su extracto del|Il Suo estratto conto del|Uw overzicht van',
	toPay: 'to pay|zu zahlen|à payer|por pagar|da pagare|te betalen',
	openInvoices:
		'Open invoices in|Offene Rechnungen in|Factures ouvertes en|Facturas pendientes en|Fatture aperte in|Openstaande facturen in',
	history: 'History in|Verlauf in|Historique en|Historial en|Movimenti in|Verloop in',
	balance: 'Balance|Saldo|Solde|Saldo|Saldo|Saldo',
	daysOverdue:
		'Days overdue|Tage überfällig|Jours de retard|Días de retraso|Giorni di ritardo|Dagen te laat',
	pending:
		'Your payment is on its way|Ihre Zahlung ist unterwegs|Votre paiement est en cours|Su pago está en camino|Il Suo pagamento è in corso|Uw betaling is onderweg',
	howToPay: 'How to pay|So zahlen Sie|Comment payer|Cómo pagar|Come pagare|Zo betaalt u',
	followLink:
		'Follow the link of an invoice to see it and pay it.|Über den Link einer Rechnung können Sie diese ansehen und bezahlen.|Suivez le lien d’une facture pour la consulter et la payer.|Siga el enlace de una factura para verla y pagarla.|Segua il link di una fattura per vederla e pagarla.|Volg de link van een factuur om die te bekijken en te betalen.',
	leavesOut:
		'This statement leaves out any payment that arrived after|Nicht enthalten sind Zahlungen nach dem|Ce relevé ne tient pas compte des paiements reçus après le|Este extracto no incluye los pagos recibidos después del|L’estratto non comprende i pagamenti ricevuti dopo il|Dit overzicht bevat geen betalingen van na',
	from: 'From|Von|De|De|Da|Van',
	billTo: 'Bill to|Rechnung an|Facturé à|Facturar a|Intestata a|Factuur aan',
	shipTo: 'Ship to|Lieferung an|Livré à|Enviar a|Spedire a|Levering aan',
	date: 'Date|Datum|Date|Fecha|Data|Datum',
	dueDate: 'Due date|Fällig am|Échéance|Vencimiento|Scadenza|Vervaldatum',
	deliveryDate:
		'Delivery date|Leistungsdatum|Date de livraison|Fecha de entrega|Data di consegna|Leverdatum',
	reference: 'Reference|Referenz|Référence|Referencia|Riferimento|Referentie',
	corrects: 'For invoice|Zur Rechnung|Pour la facture|De la factura|Per la fattura|Voor factuur',
	vatId: 'VAT ID|USt-IdNr.|N° TVA|NIF-IVA|P. IVA|Btw-nr.',
	taxNumber: 'Tax number|Steuernummer|N° fiscal|N.º fiscal|Codice fiscale|Fiscaal nr.',
	description: 'Description|Beschreibung|Désignation|Descripción|Descrizione|Omschrijving',
	quantity: 'Qty|Menge|Qté|Cant.|Q.tà|Aantal',
	unitPrice: 'Price|Preis|Prix|Precio|Prezzo|Prijs',
	discount: 'Discount|Rabatt|Remise|Descuento|Sconto|Korting',
	tax: 'Tax|Steuer|Taxe|Impuesto|Imposta|Btw',
	amount: 'Amount|Betrag|Montant|Importe|Importo|Bedrag',
	shipping: 'Shipping|Versand|Livraison|Envío|Spedizione|Verzending',
	subtotal: 'Subtotal|Zwischensumme|Sous-total|Subtotal|Subtotale|Subtotaal',
	on: 'on|auf|sur|sobre|su|over',
	includes: 'Includes|Enthält|Dont|Incluye|Include|Inclusief',
	rounding: 'Rounding|Rundung|Arrondi|Redondeo|Arrotondamento|Afronding',
	total: 'Total|Gesamtbetrag|Total|Total|Totale|Totaal',
	prepaid: 'Already paid|Bereits bezahlt|Déjà payé|Ya pagado|Già pagato|Reeds betaald',
	other: 'Other|Sonstiges|Autre|Otros|Altro|Overig',
	due: 'Amount due|Offener Betrag|Reste à payer|Importe pendiente|Importo dovuto|Te betalen',
	refund: 'Refund|Erstattung|Remboursement|Reembolso|Rimborso|Terugbetaling',
	draft: 'Draft|Entwurf|Brouillon|Borrador|Bozza|Concept',
	paid: 'Paid|Bezahlt|Payée|Pagada|Pagata|Betaald',
	canceled: 'Canceled|Storniert|Annulée|Anulada|Annullata|Geannuleerd',
	refunded: 'Refunded|Erstattet|Remboursée|Reembolsada|Rimborsata|Terugbetaald',
	writtenOff: 'Written off|Ausgebucht|Passée en perte|Dada de baja|Stralciata|Afgeboekt',
	payOnline: 'Pay online|Online bezahlen|Payer en ligne|Pagar en línea|Paga online|Online betalen',
	bank: 'Bank account|Bankverbindung|Compte bancaire|Cuenta bancaria|Conto bancario|Bankrekening',
	note: 'Note|Hinweis|Remarque|Nota|Nota|Opmerking',
	terms: 'Terms|Bedingungen|Conditions|Condiciones|Condizioni|Voorwaarden',
	page: 'Page|Seite|Page|Página|Pagina|Pagina',
	onReceipt:
		'Payable on receipt|Zahlbar nach Erhalt|Payable à réception|Pagadero al recibo|Pagabile al ricevimento|Te betalen na ontvangst',
	AE: 'Reverse charge|Steuerschuldnerschaft des Leistungsempfängers|Autoliquidation|Inversión del sujeto pasivo|Inversione contabile|Btw verlegd',
	K: 'Intra-community supply|Steuerfreie innergemeinschaftliche Lieferung|Livraison intracommunautaire|Entrega intracomunitaria|Cessione intracomunitaria|Intracommunautaire levering',
	G: 'Export outside the EU|Steuerfreie Ausfuhrlieferung|Exportation hors UE|Exportación fuera de la UE|Esportazione fuori UE|Uitvoer buiten de EU',
	O: 'Not subject to VAT|Nicht steuerbar|Hors champ de la TVA|No sujeto a IVA|Fuori campo IVA|Niet aan btw onderworpen',
};
export type Labels = Record<keyof typeof WORDS, string>;

export interface Wording {
	language: Language;
	labels: Labels;
	day: (day: Day) => string;
	country: (code: string) => string;
	/** With at least so many decimals, and all that it has. */
	number: (value: Big, decimals?: number) => string;
}

const known = new Map<Language, Wording>();

export function wordingIn(language: Language): Wording {
	const place = Object.keys(LANGUAGES).indexOf(language);
	if (!known.has(language)) {
		const days = new Intl.DateTimeFormat(language, { dateStyle: 'medium', timeZone: 'UTC' });
		const countries = new Intl.DisplayNames(language, { type: 'region' });
		const [group, point] = new Intl.NumberFormat(language).format(11111.1).split(/\d+/).slice(1);
		known.set(language, {
			language,
			labels: Object.fromEntries(
				Object.entries(WORDS).map(([name, all]) => [name, all.split('|')[place]]),
			) as Labels,
			country: (code) => countries.of(code) ?? code,
			day: (day) => days.format(Date.parse(day)),
			number: (value, decimals = 0) =>
				grouped(
					value.round(decimals).eq(value) ? value.toFixed(decimals) : value.toFixed(),
				).replace(/[,.]/g, (mark) => (mark === ',' ? group : point)),
		});
	}
	return known.get(language)!;
}

/** The names that this node gives to lines. Any other name is the user's own, and stays. */
const OWN_NAMES = new Map<string, keyof Labels>([
	['Late fee', 'lateFee'],
	['Credit', 'credit'],
	['Charges waived', 'waiver'],
	['Written off', 'writtenOff'],
	['Order changed', 'change'],
	['Returned payment', 'returnedPayment'],
	[SETTLEMENTS.refunded, 'refunded'],
]);

export function translatedName(name: string, labels: Labels): string {
	const own = OWN_NAMES.get(name);
	if (own) return labels[own];
	if (name.startsWith(DEDUCTION_LINE))
		return `${labels.lessDeposit} ${name.slice(DEDUCTION_LINE.length)}`;
	return name.startsWith(DEPOSIT_LINE) && name.endsWith('%')
		? `${labels.depositOf} ${name.slice(DEPOSIT_LINE.length)}`
		: name;
}
