import { PAID_STATES, type PaidState } from '../../../invoice/status';
import { readDay } from '../../../reading/dates';
import { quote, type Reader, Refusal } from '../../../reading/reader';
import { readText, squash } from '../../../reading/texts';

/** Without accents, spaces or punctuation. */
const plain = (word: string): string => squash(word.normalize('NFKD'));

// This node's statuses and those of Xero, QuickBooks, Zoho, FreshBooks and Wave; then German with
// DATEV's; then French, Spanish, Italian, Dutch, Portuguese and Japanese. A `*` stands for either gender's ending.
const WORDS: Record<PaidState, string[]> = {
	unpaid: [
		'unpaid notpaid open sent due overdue pastdue outstanding pending paymentpending false no n 0',
		'authorised authorized approved awaitingpayment viewed notdue notdueyet duetoday duetomorrow failed retry disputed',
		'offen unbezahlt nichtbezahlt fallig uberfallig gemahnt versendet ausstehend nein falsch',
		'impay* nonpay* apayer enattente enretard envoy* ouvert ouverte echu echue non faux',
		'pendiente pendientedepago impagad* nopagad* vencid* abiert* enviad* porcobrar falso',
		'nonpagat* dapagare daincassare insolut* scadut* apert* inviat*',
		'onbetaald nietbetaald openstaand vervallen achterstallig telaat verzonden nee onwaar',
		'naopag* pendente emaberto abert* atrasad* porpagar nao',
		'未入金 入金待ち 未決済 決済待ち 未払 未払い 未回収 送付済み 請求済み 発行済み',
	],
	partiallyPaid: [
		'partiallypaid partlypaid partpaid partial depositpartial depositpaid',
		'teilbezahlt teilweisebezahlt teilzahlung teilausgeglichen teilweiseausgeglichen',
		'partiellementpay* pay*partiellement partiel partielle',
		'parcialmentepagad* pagad*parcialmente pagoparcial parcial',
		'parzialmentepagat* pagat*parzialmente parziale',
		'deelsbetaald gedeeltelijkbetaald',
		'parcialmentepag* pag*parcialmente',
		'一部入金 一部入金済み',
	],
	paid: [
		'paid markedaspaid paidinfull fullypaid settled true yes y 1 x',
		'inpayment closed deposited notdeposited autopaid overpaid',
		'bezahlt beglichen ausgeglichen ausgeziffert ja wahr',
		'pay* regl* acquitt* solde soldee oui vrai',
		'pagad* cobrad* liquidad* si verdadero',
		'pagat* saldat* incassat* vero',
		'betaald voldaan waar',
		'pag* quitad* recebid* sim verdadeiro',
		'入金済 入金済み 決済済 決済済み 支払済 支払済み 回収済み',
	],
	refunded: [
		'reversed refunded partiallyrefunded markedasrefunded',
		'erstattet ruckerstattet rembours* reembolsad* rimborsat* terugbetaald estornad*',
	],
	canceled: [
		'canceled cancelled void voided draft scheduled',
		'deleted submitted awaitingapproval pendingapproval',
		'storniert storno entwurf',
		'annul* brouillon anulad* cancelad* borrador annullat* stornat* bozza geannuleerd concept rascunho',
		'下書き 取消 取消済み 取り消し 無効',
	],
};
const ENDINGS = ['a', 'o', 'e', 'ee'];

const KNOWN = new Map(
	PAID_STATES.flatMap((state) =>
		WORDS[state]
			.join(' ')
			.split(' ')
			.flatMap((word) =>
				ENDINGS.map((ending): [string, PaidState] => [word.replace('*', ending), state]),
			),
	),
);

/** The user's own words for each state. */
export type OwnWords = Partial<Record<PaidState, string[]>>;

/** Some packages say that an invoice is paid by giving the day. Which day does not matter, so any order of its parts will do. */
export function isDate(value: unknown): boolean {
	if (typeof value !== 'number' && (typeof value !== 'string' || !/\d\d/.test(value))) return false;
	return (['dayFirst', 'monthFirst'] as const).some(
		(dateFormat) => typeof readDay(value, { timezone: 'UTC', dateFormat }) === 'string',
	);
}

export function paidStateReader(own: OwnWords): Reader<PaidState | undefined> {
	const mine = new Map(
		PAID_STATES.flatMap((state) =>
			(own[state] ?? []).map((word) => [plain(word) || word, state] as const),
		),
	);
	return (value) => {
		const text = typeof value === 'boolean' ? String(value) : readText(value);
		if (text instanceof Refusal) return text;
		const word = /^[✓✔☑✅]/u.test(text) ? 'paid' : plain(text);
		// Such a word says that it was issued, and nothing of its payment.
		if (!mine.has(word) && /^(posted|booked|issued|gebucht|comptabilise|publicado)$/.test(word))
			return undefined;
		return (
			mine.get(plain(text) || text) ??
			// QuickBooks counts the days, as in "Overdue 5 days".
			KNOWN.get(word.replace(/^(overdue|due)(in|by)?\d+days?$/, '$1')) ??
			(isDate(value) ? 'paid' : undefined) ??
			new Refusal(
				`${quote(value)} is not a known state. Add it to Words for Paid, Words for Unpaid or the like in Options.`,
			)
		);
	};
}
