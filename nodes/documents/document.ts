// An invoice at PayPal as a file.
import { adjustmentsOf, withoutAdjustments } from '../invoice/adjustments';
import { InputError } from '../invoice/input/problems';
import type { FullInvoice, InvoiceFields } from '../invoice/model';
import { sameAmount } from '../invoice/money';
import { withDiscountOnLines } from '../invoice/sale/parts';
import { totalOf, totalsOf } from '../invoice/totals';
import { quote, Refusal } from '../reading/reader';
import { writeCii } from './einvoice/cii';
import { buildEInvoice, E_FORMATS, type EDetails, type EFormat } from './einvoice/model';
import { writeUbl } from './einvoice/ubl';
import { wordingIn, type Language } from './languages';
import {
	creditNotesOf,
	currentDocument,
	issuedDocument,
	type DocumentDetails,
	type InvoiceDocument,
} from './model';
import { renderPdf, type PdfSettings } from './pdf/file';

/** Peppol has further rules for sellers in these countries. */
const OWN_PEPPOL_RULES = /^(DK|GR|IS|IT|NL|NO|SE)$/;

export interface DocumentRequest
	extends Omit<DocumentDetails, 'labels'>, Omit<EDetails, 'format'>, PdfSettings {
	format: EFormat | 'pdf';
	language: Language;
	isCreditNote: boolean;
	/** Without it, the latest credit note is meant. */
	creditNoteNumber?: string;
}

export interface MadeDocument {
	document: InvoiceDocument;
	bytes: Buffer;
	extension: 'pdf' | 'xml';
	/** The numbers of all the invoice's credit notes. */
	creditNotes: string[];
	warnings: string[];
}

function hasTaxBeforeDiscount(fields: InvoiceFields): boolean {
	return !totalsOf(fields).tax.eq(totalsOf({ ...fields, taxCalculatedAfterDiscount: true }).tax);
}

/** In the form that an adjustment would give it, so that none changes the file. */
function asIssued(fields: InvoiceFields): InvoiceFields {
	const moved = withDiscountOnLines(withoutAdjustments(fields));
	return moved instanceof Refusal ? withoutAdjustments(fields) : moved.value;
}

export async function documentOf(
	invoice: FullInvoice,
	request: DocumentRequest,
): Promise<MadeDocument> {
	const { format, isCreditNote, creditNoteNumber } = request;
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
	const details = { ...request, labels: wording.labels };
	const notes = creditNotesOf(invoice, details);
	const creditNotes = notes.map(({ number }) => number);
	const note = creditNoteNumber
		? notes.find(({ number }) => number === creditNoteNumber)
		: notes.at(-1);
	if (isCreditNote && !note)
		throw refuse(
			notes.length > 0
				? `it has no credit note ${quote(creditNoteNumber)}. Enter one of ${creditNotes.join(', ')}.`
				: 'it has no credit and no refund. Make one first, with Adjust or Refund.',
		);
	if (format === 'pdf') {
		const document = isCreditNote && note ? note : currentDocument(invoice, details);
		return {
			document,
			bytes: await renderPdf(document, wording, request),
			extension: 'pdf',
			creditNotes,
			warnings: [],
		};
	}

	if (status === 'draft' || status === 'scheduled')
		throw refuse('it has not been issued yet. Send it first.');
	if (hasTaxBeforeDiscount(fields))
		throw refuse(
			'its tax was calculated before its discount, which an e-invoice cannot express. Use the format PDF, and turn on Tax Calculated After Discount for new invoices.',
		);
	const document = buildEInvoice(
		isCreditNote && note ? note : issuedDocument(invoice, asIssued(fields), details),
		{ ...request, format },
		wording,
	);
	if (document instanceof Refusal) throw refuse(document.reason);
	const xml = format === 'peppol' ? writeUbl(document) : writeCii(document);
	const warnings = [
		!isCreditNote &&
			notes.length > 0 &&
			'This is the invoice as it was issued. What was credited, refunded or canceled since is in its credit notes.',
		adjustmentsOf(fields).some(({ kind }) => kind === 'charged') &&
			'A charge that was added after the invoice was issued is in no e-invoice.',
		format === 'peppol' &&
			OWN_PEPPOL_RULES.test(document.seller.countryCode ?? '') &&
			'Peppol has further rules for sellers in your country, which this file may not meet. Have your access point check it.',
	].flatMap((warning) => warning || []);
	return format === 'facturX'
		? {
				document,
				bytes: await renderPdf(document, wording, request, xml),
				extension: 'pdf',
				creditNotes,
				warnings,
			}
		: { document, bytes: Buffer.from(xml), extension: 'xml', creditNotes, warnings };
}
