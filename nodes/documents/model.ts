import type { Account } from '../invoice/account';
import { isAt } from '../invoice/balance';
import { byTime, inOrder } from '../invoice/chronology';
import { MOST_LINES } from '../invoice/input/limits';
import type { FullInvoice, InvoiceFields } from '../invoice/model';
import { ZERO } from '../invoice/money';
import type { Movement } from '../invoice/movement';
import type { Note } from '../invoice/notes';
import { grossOf, ratesOf, type RateSum, saleOf, type SoldLine } from '../invoice/sale/fromInvoice';
import { partOf } from '../invoice/sale/parts';
import { byRate, negated } from '../invoice/shares';
import { DEDUCTION_LINE, DEPOSIT_LINE, readLineMark } from '../invoice/stored/lineMarks';
import type { Day } from '../reading/calendar';
import { decimalsOf } from '../reading/decimals';
import { Big } from '../vendor';
import { type Labels, translatedName, type Wording } from './languages';
import { type DocumentParty, partyOf } from './parties';
import type { VatCategory } from './vatCategories';

// An invoice or a note as it is to be written down, on a page or in XML.

export interface DocumentLine extends Pick<
	SoldLine,
	'name' | 'description' | 'date' | 'tax' | 'amount' | 'net' | 'charged'
> {
	quantity: Big;
	unitPrice: Big;
	discount: Big;
	isHours?: boolean;
}

export interface InvoiceDocument extends Pick<
	DocumentDetails,
	'seller' | 'buyer' | 'deliveryDate' | 'deliveryEndDate'
> {
	type: 'invoice' | 'deposit' | Note['type'];
	number: string;
	date: Day;
	dueDate?: Day;
	/** Of a note: its invoice. */
	corrects?: { number: string; date: Day };
	/** Of a final invoice: its deposit's number. */
	deducts?: string;
	currencyCode: string;
	shipTo?: DocumentParty;
	includesTax: boolean;
	lines: DocumentLine[];
	/** How many lines PayPal has rounded a tax on. A note has one line for them all. */
	roundedLines: number;
	rates: RateSum[];
	rounding: Big;
	total: Big;
	/** What takes the total to what is due: negative for a payment. */
	settlements: Array<{
		kind: 'prepaid' | 'paid' | 'returnedPayment' | 'writtenOff' | 'canceled' | 'other';
		day?: Day | null;
		amount: Big;
	}>;
	due: Big;
	refunds: Movement[];
	stamp?: 'draft' | 'paid' | 'canceled' | 'refunded' | 'writtenOff';
	/** Why what bears no tax has none. */
	exemption?: string;
	/** With that reason, and each said once. */
	taxNotes: string[];
	note?: string;
	terms?: string;
	payUrl?: string;
}

export interface DocumentDetails {
	seller: DocumentParty;
	buyer: DocumentParty;
	/** With an end date, the first day of a period. */
	deliveryDate?: Day;
	deliveryEndDate?: Day;
	vatCategory?: VatCategory;
	exemptionReason?: string;
	wording: Wording;
}

export const isTaxed = ({ tax }: Pick<RateSum, 'tax'>): boolean => tax?.rate.gt(0) ?? false;

/** A tax that an order gave no name has one of ours. */
const named = (tax: SoldLine['tax'], labels: Labels): SoldLine['tax'] =>
	tax && /^Tax( [\d.]+%)?$/.test(tax.name) ? { ...tax, name: labels.tax } : tax;

/** A final invoice must state its deposit's tax, or that tax is owed twice. */
function descriptionOf(
	line: SoldLine,
	{ labels, number }: Wording,
	currencyCode: string,
): string | undefined {
	const { name, description, tax, charged } = line;
	if (readLineMark(line)) return undefined;
	if (name.startsWith(DEDUCTION_LINE) && tax)
		return `${named(tax, labels)?.name} ${number(tax.rate)}\u00a0%: ${number(charged.abs(), decimalsOf(currencyCode))} ${currencyCode}`;
	return name.startsWith(DEPOSIT_LINE)
		? description?.replace(/^For:/, labels.depositFor)
		: description;
}

function linesOf(fields: InvoiceFields, wording: Wording): DocumentLine[] {
	const { labels } = wording;
	const inHours = new Set(
		fields.items.flatMap(({ name, unitOfMeasure }) => (unitOfMeasure === 'hours' ? name : [])),
	);
	return saleOf(fields)
		.lines.filter((line) => !readLineMark(line)?.returned)
		.map((line) => ({
			...line,
			name: line.isShipping ? labels.shipping : translatedName(line.name, labels),
			description: descriptionOf(line, wording, fields.currencyCode),
			tax: named(line.tax, labels),
			quantity: line.quantity ?? new Big(1),
			unitPrice: line.unitPrice ?? line.amount,
			discount: (line.listed ?? line.amount).minus(line.amount),
			isHours: inHours.has(line.name),
		}));
}

/** The reason for no tax is the user's option, or else the lines' own note, or else the words of their category. */
function taxNotesOf(
	lines: DocumentLine[],
	{ vatCategory, exemptionReason, wording }: DocumentDetails,
): Pick<InvoiceDocument, 'exemption' | 'taxNotes'> {
	const notesOn = (these: DocumentLine[]): string[] => [
		...new Set(these.flatMap(({ tax }) => tax?.note ?? [])),
	];
	const untaxedLines = lines.filter((line) => !isTaxed(line));
	const ofCategory =
		vatCategory && vatCategory !== 'E' && vatCategory !== 'Z'
			? wording.labels[vatCategory]
			: undefined;
	const exemption =
		untaxedLines.length > 0
			? (exemptionReason ?? (notesOn(untaxedLines).join('; ') || ofCategory))
			: undefined;
	return {
		exemption,
		taxNotes: [...new Set([...notesOn(lines.filter(isTaxed)), ...(exemption ? [exemption] : [])])],
	};
}

/** The invoice with these fields, and nothing of what has happened since. */
export function issuedDocument(
	invoice: FullInvoice,
	fields: InvoiceFields,
	details: DocumentDetails,
): InvoiceDocument {
	const { rounding, total, owed, settledBy } = saleOf(fields);
	const lines = linesOf(fields, details.wording);
	const isUnsent = isAt(invoice.status, 'unsent');
	return {
		type: partOf(invoice.tag?.key ?? null) === 'deposit' ? 'deposit' : 'invoice',
		number: invoice.number ?? invoice.invoiceId,
		date: invoice.invoiceDate ?? '',
		dueDate: invoice.dueDate ?? undefined,
		deducts: fields.items
			.find(({ name }) => name.startsWith(DEDUCTION_LINE))
			?.name.slice(DEDUCTION_LINE.length),
		currencyCode: fields.currencyCode,
		seller: partyOf(fields.merchantInfo, fields.merchantEmail, details.seller),
		buyer: {
			reference: fields.reference,
			...partyOf(fields.billingInfo, fields.payerEmail, details.buyer),
		},
		shipTo: fields.shippingInfo?.address && partyOf(fields.shippingInfo),
		deliveryDate: details.deliveryDate,
		deliveryEndDate: details.deliveryEndDate,
		includesTax: Boolean(fields.taxInclusive),
		lines,
		roundedLines: lines.length,
		rates: ratesOf(lines),
		rounding,
		total,
		settlements: settledBy
			? [{ kind: owed.lt(total) ? 'prepaid' : 'other', amount: owed.minus(total) }]
			: [],
		due: owed,
		refunds: [],
		stamp: isUnsent ? 'draft' : undefined,
		...taxNotesOf(lines, details),
		note: fields.note,
		terms: fields.terms,
		payUrl: (!isUnsent && invoice.payerViewUrl) || undefined,
	};
}

const SETTLED_AS = {
	payment: 'paid',
	returnedPayment: 'returnedPayment',
	writeOff: 'writtenOff',
	cancellation: 'canceled',
} as const;

/** The invoice as it stands today. Its adjustments are among its lines. */
export function currentDocument(
	invoice: FullInvoice,
	account: Account,
	details: DocumentDetails,
): InvoiceDocument {
	const document = issuedDocument(invoice, invoice.fields, details);
	const { status } = invoice;
	const { owed: due } = account;
	const later = inOrder(account.movements)
		.filter(
			({ kind, isOpening, adjustment }) =>
				!isOpening && kind !== 'refund' && (!adjustment || adjustment.returned),
		)
		.flatMap(({ kind, day, amount, owedChange }): InvoiceDocument['settlements'] => {
			if (!(kind in SETTLED_AS)) return [{ kind: 'other', amount: owedChange }];
			const tip = amount.minus(owedChange.abs());
			const settled = {
				kind: SETTLED_AS[kind as keyof typeof SETTLED_AS],
				day,
				amount: owedChange.minus(tip),
			};
			return tip.eq(0) ? [settled] : [settled, { kind: 'other', amount: tip }];
		});
	const isRefunded = status === 'refunded' || status === 'markedAsRefunded';
	const ending = account.isBadDebt
		? 'writtenOff'
		: status === 'canceled'
			? status
			: isRefunded
				? 'refunded'
				: 'paid';
	return {
		...document,
		settlements: [...document.settlements, ...later],
		due,
		refunds: account.ofKind('refund').sort(byTime),
		stamp:
			document.stamp ??
			(due.lte(0) && isAt(status, 'paid', 'refunded', 'canceled') ? ending : undefined),
		payUrl: due.gt(0) ? document.payUrl : undefined,
	};
}

/** A credit note or a debit note. Both state what they change as a positive amount. */
export function noteDocument(
	issued: InvoiceDocument,
	{ type, number, split, shares, hasUntaxedLine }: Note,
	details: DocumentDetails,
): InvoiceDocument {
	const { labels } = details.wording;
	const { kind, adjustment, day } = split;
	const name = adjustment
		? translatedName(adjustment.name, labels)
		: kind === 'refund'
			? labels.refund
			: labels.canceled;
	const stated = byRate(
		(type === 'creditNote' ? negated(shares) : shares).map((share) => ({ ...share, debt: 'sale' })),
	);
	const lines = stated
		.filter(({ tax }) => tax ?? hasUntaxedLine)
		.map(({ tax, net, charged }) => ({
			name,
			tax: named(tax, labels),
			quantity: new Big(1),
			unitPrice: net,
			discount: ZERO,
			amount: net,
			net,
			charged,
		}));
	const total = grossOf(stated);
	return {
		...issued,
		type,
		number,
		date: day ?? issued.date,
		dueDate: undefined,
		corrects: { number: issued.number, date: issued.date },
		deducts: undefined,
		includesTax: false,
		lines,
		roundedLines: MOST_LINES.rest,
		rates: ratesOf(lines),
		rounding: total.minus(grossOf(lines)),
		total,
		settlements: [],
		due: total,
		...taxNotesOf(lines, details),
		note: undefined,
		terms: undefined,
		payUrl: type === 'debitNote' ? issued.payUrl : undefined,
	};
}
