import { accountOf, type Calendar } from '../invoice/account';
import { adjustingItems, asIssued } from '../invoice/adjustments';
import { Allocation } from '../invoice/allocation';
import { isAt } from '../invoice/balance';
import { InputError } from '../invoice/input/problems';
import type { FullInvoice, InvoiceFields } from '../invoice/model';
import { sameAmount } from '../invoice/money';
import { notesOf, type Note } from '../invoice/notes';
import { numberKey } from '../invoice/numbers';
import { totalOf, totalsOf } from '../invoice/totals';
import { quote, Refusal } from '../reading/reader';
import { writeCii } from './einvoice/cii';
import { buildEInvoice, E_FORMATS, type EDetails, type EFormat } from './einvoice/model';
import { writeUbl } from './einvoice/ubl';
import { wordingIn, type Language } from './languages';
import {
	currentDocument,
	issuedDocument,
	noteDocument,
	type DocumentDetails,
	type InvoiceDocument,
} from './model';
import { renderPdf, type PdfSettings } from './pdf/file';

// An invoice at PayPal as a file.

/** Peppol has further rules for sellers in these countries, which are not tested here. */
const OWN_PEPPOL_RULES = /^(GR|IS|IT|NL|SE)$/;

export interface DocumentRequest
	extends Omit<DocumentDetails, 'wording'>, Omit<EDetails, 'format'>, PdfSettings {
	format: EFormat | 'pdf';
	language: Language;
	isCreditNote: boolean;
	/** Any of the invoice's documents. Without it, the invoice or its latest credit note is meant. */
	documentNumber?: string;
	/** Whether a plain PDF of the invoice shows the payments and adjustments that came later. */
	showsLater?: boolean;
	calendar?: Calendar;
}

export interface MadeDocument {
	document: InvoiceDocument;
	bytes: Buffer;
	extension: 'pdf' | 'xml';
	/** The numbers of the documents that a customer gets. */
	documents: string[];
	/** With that of a write-off, which is only for the seller's books. */
	creditNotes: string[];
	warnings: string[];
}

function hasTaxBeforeDiscount(fields: InvoiceFields): boolean {
	return !totalsOf(fields).tax.eq(totalsOf({ ...fields, taxCalculatedAfterDiscount: true }).tax);
}

/** Undefined for the invoice itself. */
function noteMeant(
	number: string,
	notes: Note[],
	{ isCreditNote, documentNumber }: DocumentRequest,
): Note | Refusal | undefined {
	const offered = notes.filter(
		({ isWithheld, type }) => !isWithheld && (!isCreditNote || type === 'creditNote'),
	);
	const numbers = [...(isCreditNote ? [] : [number]), ...offered.map((each) => each.number)].join(
		', ',
	);
	if (documentNumber) {
		if (!isCreditNote && numberKey(documentNumber) === numberKey(number)) return undefined;
		const note = notes.find((each) => numberKey(each.number) === numberKey(documentNumber));
		if (note ?? numbers)
			return (
				note ??
				new Refusal(
					`it has no ${isCreditNote ? 'credit note' : 'document'} ${quote(documentNumber)}. Enter one of ${numbers}.`,
				)
			);
	}
	if (!isCreditNote) return undefined;
	const [latest, ...earlier] = offered.toReversed();
	if (!latest)
		return new Refusal(
			notes.some(({ isWithheld }) => isWithheld)
				? `it was written off, and a debtor is not told that he owes nothing. If your books need that note, ask for it by its number, ${notes.findLast(({ isWithheld }) => isWithheld)?.number}.`
				: 'it has no credit and no refund. Make one first, with Adjust or Refund.',
		);
	const rivals = [latest, ...earlier].filter(
		({ split }) => split.kind === 'refund' && split.day === latest.split.day,
	);
	const isUnclear =
		rivals[0] === latest &&
		rivals[1] === earlier[0] &&
		rivals.length > 1 &&
		new Set(rivals.flatMap(({ split }) => split.instant ?? [])).size < rivals.length;
	return isUnclear
		? new Refusal(
				`PayPal does not say which of its refunds of ${latest.split.day} is the latest. Set Document Type to By Number, and enter one of ${rivals.map((each) => each.number).join(', ')}.`,
			)
		: latest;
}

export async function documentOf(
	invoice: FullInvoice,
	request: DocumentRequest,
): Promise<MadeDocument> {
	const { format } = request;
	const { fields, status } = invoice;
	const refuse = (why: string): InputError =>
		new InputError([
			`No ${format === 'pdf' ? 'PDF' : `${E_FORMATS[format]} file`} was made of invoice ${invoice.number}, as ${why}`,
		]);
	if (!sameAmount(invoice.total, totalOf(fields)))
		throw refuse(
			`PayPal's total is ${invoice.total}, and its lines add up to ${totalOf(fields)}. Print it from PayPal's own page.`,
		);

	const wording = wordingIn(request.language);
	const details = { ...request, wording };
	const account = accountOf(invoice, request.calendar);
	const issued = issuedDocument(invoice, asIssued(fields), details);
	const notes =
		account.movements.length > 1 ? notesOf(invoice, new Allocation(fields, account).splits) : [];
	const note = noteMeant(issued.number, notes, request);
	if (note instanceof Refusal) throw refuse(note.reason);
	const offered = notes.filter(({ isWithheld }) => !isWithheld);
	const numbers = {
		documents: [issued.number, ...offered.map(({ number }) => number)],
		creditNotes: notes.filter(({ type }) => type === 'creditNote').map(({ number }) => number),
	};

	const isCurrent = format === 'pdf' && !note && request.showsLater;
	const plain = note
		? noteDocument(issued, note, details)
		: isCurrent
			? currentDocument(invoice, account, details)
			: issued;
	const warnings = [
		!note &&
			!isCurrent &&
			offered.length > 0 &&
			'This is the invoice as it was issued. What has changed since is in its credit notes and debit notes.',
		isCurrent &&
			adjustingItems(fields).length > 0 &&
			offered.length > 0 &&
			'This PDF shows the adjustments among its lines. Do not hand out their notes as well, or the customer sees them twice.',
	].flatMap((warning) => warning || []);
	const asPdf = async (document: InvoiceDocument, xml?: string): Promise<MadeDocument> => {
		const pdf = await renderPdf(document, wording, request, xml);
		return {
			document,
			bytes: pdf.value,
			extension: 'pdf',
			...numbers,
			warnings: [...warnings, ...pdf.warnings],
		};
	};
	if (format === 'pdf') return await asPdf(plain);

	if (isAt(status, 'unsent')) throw refuse('it has not been issued yet. Send it first.');
	if (hasTaxBeforeDiscount(fields))
		throw refuse(
			'its tax was calculated before its discount, which an e-invoice cannot express. Use the format PDF, and turn on Tax Calculated After Discount for new invoices.',
		);
	const document = buildEInvoice(plain, { ...request, format }, wording);
	if (document instanceof Refusal) throw refuse(document.reason);
	if (format === 'peppol' && OWN_PEPPOL_RULES.test(document.seller.countryCode ?? ''))
		warnings.push(
			'Peppol has further rules for sellers in your country, which this file may not meet. Have your access point check it.',
		);
	const xml = format === 'peppol' ? writeUbl(document) : writeCii(document);
	return format === 'facturX'
		? await asPdf(document, xml)
		: { document, bytes: Buffer.from(xml), extension: 'xml', ...numbers, warnings };
}
