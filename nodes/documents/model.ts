// An invoice or a credit note as it is to be written down, on a page or in XML.
import { accountOf, type Movement, owedOn, writtenOffOn } from '../invoice/account';
import { adjustmentsOf, withoutAdjustments } from '../invoice/adjustments';
import {
	type Address,
	type Contact,
	type FullInvoice,
	fullName,
	type InvoiceFields,
	type Status,
} from '../invoice/model';
import { ZERO } from '../invoice/money';
import { grossOf, ratesOf, type RateSum, saleOf, type SoldLine } from '../invoice/sale/fromInvoice';
import { shortHash } from '../invoice/stored/hash';
import { adjustmentKindOf } from '../invoice/stored/lineMarks';
import { taxMovementsOf } from '../invoice/taxMovements';
import type { Day } from '../reading/calendar';
import { minorUnitOf } from '../reading/decimals';
import { readVatId } from '../reading/identifiers';
import { compact } from '../reading/json';
import { Big } from '../vendor';
import type { Labels } from './languages';

export interface DocumentParty extends Address {
	name?: string;
	contactName?: string;
	email?: string;
	phone?: string;
	vatId?: string;
	taxNumber?: string;
	peppolId?: string;
	iban?: string;
	bic?: string;
	/** What the buyer wants to be quoted. */
	reference?: string;
}

export interface DocumentLine extends Pick<
	SoldLine,
	'name' | 'description' | 'date' | 'tax' | 'amount' | 'net' | 'charged'
> {
	quantity: Big;
	unitPrice: Big;
	discount: Big;
	isHours?: boolean;
}

export interface InvoiceDocument {
	isCreditNote: boolean;
	number: string;
	date: Day;
	dueDate?: Day;
	/** Of a credit note: its invoice. */
	corrects?: { number: string; date: Day };
	currencyCode: string;
	seller: DocumentParty;
	buyer: DocumentParty;
	shipTo?: DocumentParty;
	deliveryDate?: Day;
	includesTax: boolean;
	lines: DocumentLine[];
	rates: RateSum[];
	rounding: Big;
	total: Big;
	/** What takes the total to what is due: negative for a payment. */
	settlements: Array<{
		kind: 'prepaid' | 'paid' | 'writtenOff' | 'canceled' | 'other';
		day?: Day | null;
		amount: Big;
	}>;
	due: Big;
	refunds: Movement[];
	stamp?: 'draft' | 'paid' | 'canceled' | 'refunded' | 'writtenOff';
	/** Why something bears no tax. */
	taxNotes: string[];
	note?: string;
	terms?: string;
	payUrl?: string;
}

export interface DocumentDetails {
	seller: DocumentParty;
	buyer: DocumentParty;
	deliveryDate?: Day;
	labels: Labels;
}

/** What the user enters outranks what PayPal has. An address is taken whole from one or the other. */
function partyOf(contact: Contact = {}, email?: string, given: DocumentParty = {}): DocumentParty {
	const { firstName, lastName, businessName, phone, taxId, address } = contact;
	const vatId = taxId && readVatId(taxId);
	const person = fullName(firstName, lastName) ?? undefined;
	return {
		name: businessName ?? person,
		contactName: businessName && person,
		email,
		phone,
		...(typeof vatId === 'string' ? { vatId } : { taxNumber: taxId }),
		...(!given.line1 && address),
		...compact(given),
	};
}

function linesOf(fields: InvoiceFields, { shipping }: Labels): DocumentLine[] {
	const inHours = new Set(
		fields.items.flatMap(({ name, unitOfMeasure }) => (unitOfMeasure === 'hours' ? name : [])),
	);
	return saleOf(fields).lines.map(
		({ quantity = new Big(1), unitPrice, listed, isShipping, ...line }) => ({
			...line,
			name: isShipping ? shipping : line.name,
			quantity,
			unitPrice: unitPrice ?? line.amount,
			discount: (listed ?? line.amount).minus(line.amount),
			isHours: inHours.has(line.name),
		}),
	);
}

/** The invoice with these fields, and nothing of what has happened since. */
export function issuedDocument(
	invoice: FullInvoice,
	fields: InvoiceFields,
	details: DocumentDetails,
): InvoiceDocument {
	const { rounding, total, owed, settledBy } = saleOf(fields);
	const lines = linesOf(fields, details.labels);
	return {
		isCreditNote: false,
		number: invoice.number ?? invoice.invoiceId,
		date: invoice.invoiceDate ?? '',
		dueDate: invoice.dueDate ?? undefined,
		currencyCode: fields.currencyCode,
		seller: partyOf(fields.merchantInfo, fields.merchantEmail, details.seller),
		buyer: {
			reference: fields.reference,
			...partyOf(fields.billingInfo, fields.payerEmail, details.buyer),
		},
		shipTo: fields.shippingInfo?.address && partyOf(fields.shippingInfo),
		deliveryDate: details.deliveryDate,
		includesTax: Boolean(fields.taxInclusive),
		lines,
		rates: ratesOf(lines),
		rounding,
		total,
		settlements: settledBy
			? [{ kind: owed.lt(total) ? 'prepaid' : 'other', amount: owed.minus(total) }]
			: [],
		due: owed,
		refunds: [],
		taxNotes: [...new Set(fields.items.flatMap(({ taxNote }) => taxNote ?? []))],
		note: fields.note,
		terms: fields.terms,
		payUrl: invoice.payerViewUrl ?? undefined,
	};
}

const STAMPS: Partial<Record<Status, InvoiceDocument['stamp']>> = {
	draft: 'draft',
	scheduled: 'draft',
	canceled: 'canceled',
	paid: 'paid',
	markedAsPaid: 'paid',
	partiallyRefunded: 'paid',
	refunded: 'refunded',
	markedAsRefunded: 'refunded',
};

/** The invoice as it stands today. Its adjustments are among its lines. */
export function currentDocument(invoice: FullInvoice, details: DocumentDetails): InvoiceDocument {
	const document = issuedDocument(invoice, invoice.fields, details);
	const account = accountOf(invoice);
	const due = owedOn(account);
	const later = account.flatMap(({ kind, day, amount, mark }): InvoiceDocument['settlements'] => {
		if (mark || kind === 'billed' || kind === 'refunded') return [];
		return [
			kind === 'charged' || kind === 'credited'
				? { kind: 'other', amount: kind === 'charged' ? amount : amount.neg() }
				: { kind, day, amount: amount.neg() },
		];
	});
	const stamp = writtenOffOn(invoice)
		? 'writtenOff'
		: invoice.status
			? STAMPS[invoice.status]
			: undefined;
	return {
		...document,
		settlements: [...document.settlements, ...later],
		due,
		refunds: account.filter(({ kind }) => kind === 'refunded'),
		stamp: due.gt(0) && stamp !== 'draft' ? undefined : stamp,
		payUrl: due.gt(0) && stamp !== 'draft' ? document.payUrl : undefined,
	};
}

/** One for each credit, write-off, refund and cancellation, the oldest first. Each keeps its number, whatever comes later. */
export function creditNotesOf(invoice: FullInvoice, details: DocumentDetails): InvoiceDocument[] {
	const issued = issuedDocument(invoice, withoutAdjustments(invoice.fields), details);
	const { labels } = details;
	const names = new Map(
		adjustmentsOf(invoice.fields).map(({ mark, name }) => [mark as string | undefined, name]),
	);
	const hasUntaxed = saleOf(invoice.fields).lines.some(
		(line) =>
			!line.tax &&
			(adjustmentKindOf(line) ?? 'charged') === 'charged' &&
			line.net.abs().gt(minorUnitOf(issued.currencyCode)),
	);
	const counts = new Map<string, number>();
	return taxMovementsOf(invoice).flatMap(({ kind, day, mark, transactionId, amount, rates }) => {
		const isCanceled = !mark && (kind === 'canceled' || kind === 'writtenOff');
		if (!isCanceled && kind !== 'refunded' && !(mark && kind !== 'charged')) return [];
		const series =
			kind === 'refunded' ? `R${shortHash(transactionId ?? `${day} ${amount.toFixed()}`, 4)}` : 'C';
		const count = (counts.get(series) ?? 0) + 1;
		counts.set(series, count);
		const name = names.get(mark) ?? (isCanceled ? labels.canceled : labels.refund);
		// On a sale that is all taxed, what is left without tax is a minor unit of rounding.
		const lines = rates
			.filter(({ tax, net }) => (tax ?? hasUntaxed) && !net.eq(0))
			.map(({ tax, net, charged }) => ({
				name,
				tax,
				quantity: new Big(1),
				unitPrice: net.neg(),
				discount: ZERO,
				amount: net.neg(),
				net: net.neg(),
				charged: charged.neg(),
			}));
		const total = grossOf(rates).neg();
		return {
			...issued,
			isCreditNote: true,
			number: `${issued.number}-${series}${series === 'C' || count > 1 ? count : ''}`,
			date: day ?? issued.date,
			dueDate: undefined,
			corrects: { number: issued.number, date: issued.date },
			includesTax: false,
			lines,
			rates: ratesOf(lines),
			rounding: total.minus(grossOf(lines)),
			total,
			settlements: [],
			due: total,
			note: undefined,
			terms: undefined,
			payUrl: undefined,
		};
	});
}
