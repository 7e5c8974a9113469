// What a row's type, sign and accounts say that it is.
import { quote, Refusal } from '../../../reading/reader';
import { fromText, squash } from '../../../reading/texts';

export type RowKind = 'invoice' | 'payment' | 'credit' | 'estimate' | 'other';

export const PAYMENT_WORDS =
	/payment|receipt|deposit|zahlung|[uü]berweisung|paiement|r[eè]glement|\bpago|cobro|pagamento|incasso|betaling|入金/i;

/** A cell such as "Payment received". An invoice's own text mentions payments too: "Design, final payment", "Payment due in 14 days". */
export const CALLS_ITSELF_PAYMENT =
	/(^|\t)((paypal|bank|card|customer|invoice)[ -]?)?(payment|zahlung(seingang)?|paiement|betaling)\b(?![ :-]*(terms?|due|within|in\b|reminder|plan|innerhalb|bis\b|sous|binnen))/i;

export const CREDIT_WORDS =
	/credit[ -]?(note|memo)|refund|gutschrift|storno|korrektur|avoir|abono|rectificativa|nota di credito|creditnota|返金/i;

/** The first that fits counts, so that an "invoice payment" is a payment. The short ones are Sage's and Xero's codes. */
const TYPES: Array<[RegExp, RowKind]> = [
	[
		/^(sr|sa|sp|br|cr|pmt|accrecpayment)$|payment|receipt|deposit|zahlung|paiement|reglement|pago|cobro|pagamento|incasso|betaling|入金/,
		'payment',
	],
	[
		/^(sc|sd|cn|cm|gs)$|credit|refund|gutschrift|storno|korrektur|avoir|abono|rectificativa|返金/,
		'credit',
	],
	[
		/estimate|quot(e|ation)|proforma|salesorder|angebot|auftrag|devis|presupuesto|preventivo|offerte|orcamento|見積/,
		'estimate',
	],
	[
		/^(pi|pp|pc|pa|pd|bp|cp|jd|jc|accpay)$|^bill|purchase|supplier|vendor|(?<!receiva)(?<!receiv)payable|received|expense|check|cheque|journal|transfer|eingang|fournisseur|achat|compra|acquisto|inkoop|支出/,
		'other',
	],
	[
		/^(si|inv|re|rg|ar|fa|ft|accrec|sales?|収入|売上)$|invoice|rechnung|factu+r|fat+ur|faktur|請求/,
		'invoice',
	],
];

export function kindOfType(type: string): RowKind | undefined {
	const word = squash(type.slice(0, 100).normalize('NFKD'));
	return TYPES.find(([pattern]) => pattern.test(word))?.[1];
}

/** 1 for a debit, which on a customer's account is an invoice. */
export const readSign = fromText((mark) => {
	if (/^(s|d|dr|soll|d[eé]bit|debe|dare|debet|借方?|\+)$/i.test(mark)) return 1;
	return /^(h|c|cr|haben|cr[eé]dit|haber|avere|a|貸方?|-)$/i.test(mark)
		? -1
		: new Refusal(`${quote(mark)} is neither debit nor credit. Write S or H, or D or C.`);
});

/** By its name, or by its number in the French and Spanish charts of accounts. */
export const isReceivable = (account: string): boolean =>
	/^(411|430)\w*$|receivable|debtor|debitor|forderung|^client(s|es|i)?\b|debiteur|売掛/i.test(
		account.slice(0, 200),
	);

/** In DATEV's charts a customer's or supplier's account is longer than the others, and revenue starts with 4 or 8. */
export function datevPosting(
	account: string,
	contra: string,
): { kind: RowKind; isSwapped: boolean } | undefined {
	if (!/^\d+$/.test(account + contra) || !account || !contra || account.length === contra.length)
		return undefined;
	const isSwapped = contra.length > account.length;
	const [personal, other] = isSwapped ? [contra, account] : [account, contra];
	if (!/^[1-6]/.test(personal)) return { kind: 'other', isSwapped };
	return {
		kind: /^[48]/.test(other) ? 'invoice' : other.startsWith('1') ? 'payment' : 'other',
		isSwapped,
	};
}
