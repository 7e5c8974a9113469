// From a document to what EN 16931 asks for. Every syntax, and the page of a Factur-X file, is written from this.
import { labelOf } from '../../invoice/input/problems';
import { sum, ZERO } from '../../invoice/money';
import { grossOf, ratesOf, type RateSum } from '../../invoice/sale/fromInvoice';
import { taxOn } from '../../invoice/totals';
import { formatMoney, minorUnitOf } from '../../reading/decimals';
import { quote, Refusal } from '../../reading/reader';
import { Big } from '../../vendor';
import type { Wording } from '../languages';
import { type DocumentLine, type InvoiceDocument, isTaxed } from '../model';
import { type DocumentParty, registrationOf } from '../parties';
import { VAT_CATEGORIES, type VatCategory } from '../vatCategories';

export const E_FORMATS = { facturX: 'Factur-X', xRechnung: 'XRechnung', peppol: 'Peppol' };
export type EFormat = keyof typeof E_FORMATS;

export interface EDetails {
	format: EFormat;
	vatCategory?: VatCategory;
	deliveryCountry?: string;
}

export interface Vat {
	category: VatCategory | 'S';
	/** What is not subject to VAT has no rate at all. */
	percent?: string;
	reason?: string;
	reasonCode?: string;
}

export interface EInvoice extends InvoiceDocument {
	format: EFormat;
	vatOf(taxed: Pick<RateSum, 'tax'>): Vat;
	/** For a seller who shows no VAT ID. */
	sellerId?: string;
	net: Big;
	tax: Big;
	prepaid: Big;
	paymentTerms: string;
}

const PRICE_DECIMALS = 8;
const EU = /^(AT|BE|BG|CY|CZ|DE|DK|EE|ES|FI|FR|GR|HR|HU|IE|IT|LT|LU|LV|MT|NL|PL|PT|RO|SE|SI|SK)$/;

/** Prices are net and never negative, and the quantity times the price, less the discount, is the line's net. */
function netLine(
	line: DocumentLine,
	{ includesTax, currencyCode, rates }: InvoiceDocument,
): DocumentLine {
	const { net, tax, discount } = line;
	const quantity = line.quantity.eq(0) ? new Big(1) : line.quantity.abs();
	const off = discount.lte(0)
		? ZERO
		: discount.minus(includesTax && tax ? taxOn(discount, tax.rate, true, currencyCode) : 0);
	const listed = net.plus(off);
	const isExact = quantity.times(line.unitPrice).abs().minus(listed.abs()).abs().lt('0.005');
	return {
		...line,
		// The standard has one sum for each rate, so that has one name.
		tax: tax && isTaxed(line) ? rates.find((each) => each.tax?.rate.eq(tax.rate))?.tax : undefined,
		quantity: listed.lt(0) ? quantity.neg() : quantity,
		unitPrice: (isExact ? line.unitPrice : listed.div(quantity).round(PRICE_DECIMALS)).abs(),
		discount: off,
		amount: net,
	};
}

/** What the category of the untaxed lines contradicts. */
function contradictionsIn(
	{ seller, buyer, shipTo, lines }: InvoiceDocument,
	category?: VatCategory | 'S',
): string[] {
	const [from = '', to = ''] = [seller.countryCode, shipTo?.countryCode ?? buyer.countryCode];
	return [
		category === 'O' &&
			lines.some(isTaxed) &&
			'What is not subject to VAT cannot share an e-invoice with taxed lines. Choose another VAT Category.',
		category === 'K' &&
			shipTo &&
			from === to &&
			`A supply within the EU must cross a border, and this one stays in ${from}. Correct the Delivery Country or the VAT Category.`,
		category === 'G' &&
			EU.test(from) &&
			EU.test(to) &&
			`An export must leave the EU, and this one goes to ${to}. Correct the Delivery Country or the VAT Category.`,
	].flatMap((each) => each || []);
}

/** Between two German firms, Peppol asks for what XRechnung does. */
export const followsGermanRules = ({
	format,
	seller,
	buyer,
}: Pick<EInvoice, 'format' | 'seller' | 'buyer'>): boolean =>
	format === 'xRechnung' ||
	(format === 'peppol' && seller.countryCode === 'DE' && buyer.countryCode === 'DE');

function missingFrom(document: InvoiceDocument, { format, vatCategory }: EDetails): string[] {
	const { seller, buyer, lines, shipTo, deliveryDate, exemption } = document;
	const category = lines.every(isTaxed) ? 'S' : vatCategory;
	const isGerman = followsGermanRules({ format, seller, buyer });
	const lacking = (party: DocumentParty, names: Array<keyof DocumentParty | false>): string[] =>
		names.flatMap((name) => (name && !party[name] ? labelOf(name) : []));
	const common: Array<keyof DocumentParty | false> = [
		'name',
		'line1',
		'city',
		'postalCode',
		'countryCode',
		format === 'peppol' && 'peppolId',
		format === 'xRechnung' && 'email',
	];
	const groups = {
		Seller: lacking(seller, [
			...common,
			(category === 'K' || category === 'G' || !seller.taxNumber) && 'vatId',
			isGerman && 'contactName',
			isGerman && 'phone',
			isGerman && format === 'peppol' && 'email',
			format === 'peppol' && seller.countryCode === 'DK' && 'registerNumber',
		]),
		Buyer: lacking(buyer, [
			...common,
			(category === 'K' || (category === 'AE' && !buyer.registerNumber)) && 'vatId',
			format !== 'facturX' && 'reference',
		]),
		Options: [
			!category &&
				`VAT Category, as ${quote(lines.find((line) => !isTaxed(line))?.name)} has no tax`,
			category === 'E' && !exemption && 'Exemption Reason',
			category === 'K' && !deliveryDate && 'Delivery Date',
			category === 'K' && !shipTo && 'Delivery Country',
		].filter(Boolean),
	};
	return [
		...Object.entries(groups).flatMap(([place, names]) =>
			names.length > 0 ? `Under ${place}, add: ${names.join(', ')}.` : [],
		),
		...(isGerman && shipTo && !(shipTo.city && shipTo.postalCode)
			? ['Give the invoice a shipping address with a city and a postal code.']
			: []),
		...contradictionsIn(document, category),
	];
}

/** In Belgium, Denmark and Norway, a firm's Peppol address is its register number. */
function withRegisterNumber(party: DocumentParty): DocumentParty {
	const [scheme, id] = party.peppolId?.split(':') ?? [];
	const registered = { registerNumber: id, ...party };
	return party.registerNumber || registrationOf(registered)[1]?.schemeID === scheme
		? registered
		: party;
}

export function buildEInvoice(
	given: InvoiceDocument,
	details: EDetails,
	wording: Wording,
): EInvoice | Refusal {
	const { format, vatCategory: category = 'Z', deliveryCountry } = details;
	const { currencyCode, settlements, dueDate } = given;
	const { labels } = wording;
	const shipTo = deliveryCountry
		? ([given.shipTo, given.buyer].find((party) => party?.countryCode === deliveryCountry) ?? {
				countryCode: deliveryCountry,
			})
		: given.shipTo;
	const lines = given.lines.map((line) => netLine(line, given));
	const document = {
		...given,
		lines,
		shipTo,
		seller: withRegisterNumber(given.seller),
		buyer: withRegisterNumber(given.buyer),
		includesTax: false,
	};
	const missing = missingFrom(document, details);
	if (missing.length > 0) return new Refusal(`some details are missing. ${missing.join(' ')}`);
	if (settlements.some(({ amount }) => amount.gt(0)))
		return new Refusal(
			'it also asks for an earlier balance, for which the format has no place. Use the format PDF.',
		);

	// PayPal rounds the tax of each line, and the standard that of each rate.
	const rates = ratesOf(lines).map((rate) => ({
		...rate,
		charged: taxOn(rate.net, rate.tax?.rate ?? ZERO, false, currencyCode),
	}));
	const gap = grossOf(lines).minus(grossOf(rates));
	if (gap.abs().gt(minorUnitOf(currencyCode).times(given.roundedLines + 1)))
		return new Refusal(
			`its tax is ${formatMoney(gap.abs(), currencyCode)} away from what its rates give. Use the format PDF.`,
		);

	const hasUntaxed = !lines.every(isTaxed);
	const reason = category === 'Z' ? undefined : given.exemption;
	const isOutside = hasUntaxed && category === 'O';
	const shown = (party: DocumentParty): DocumentParty =>
		isOutside ? { ...party, vatId: undefined } : party;
	return {
		...document,
		format,
		rates,
		seller: shown(document.seller),
		buyer: shown(document.buyer),
		sellerId: shown(document.seller).vatId
			? undefined
			: (document.seller.taxNumber ?? document.seller.vatId),
		rounding: document.rounding.plus(gap),
		net: sum(rates.map(({ net }) => net)),
		tax: sum(rates.map(({ charged }) => charged)),
		prepaid: document.total.minus(document.due),

		paymentTerms:
			document.type === 'creditNote' && document.corrects
				? `${labels.corrects} ${document.corrects.number}`
				: dueDate
					? `${labels.dueDate}: ${wording.day(dueDate)}`
					: labels.onReceipt,
		vatOf: ({ tax }) =>
			tax
				? { category: 'S', percent: tax.rate.toFixed() }
				: {
						category,
						percent: isOutside ? undefined : '0',
						reason,
						reasonCode: VAT_CATEGORIES[category].code,
					},
	};
}
