import { documentOf } from '../../../documents/document';
import { type Language, LANGUAGES } from '../../../documents/languages';
import type { DocumentParty } from '../../../documents/parties';
import { VAT_CATEGORIES, type VatCategory } from '../../../documents/vatCategories';
import { InputError, labelOf } from '../../../invoice/input/problems';
import { refundCalendar } from '../../../jobs/payments/moments';
import { readCountry } from '../../../reading/contacts';
import { readDay } from '../../../reading/dates';
import { readIban, readPeppolId, readVatId } from '../../../reading/identifiers';
import { isBlank, quote, type Reader } from '../../../reading/reader';
import { oneOf, readBoolean, readEmail, readText } from '../../../reading/texts';
import { typed } from '../../../shared/outputFields';
import {
	DETAILS_IN_SIGHT,
	documentFields,
	documentOptions,
	fieldInSight,
} from '../../fields/document';
import { invoiceLocator } from '../../fields/locators';
import type { ItemInput } from '../../input/parameters';
import type { Operation } from '../../run/operation';
import { invoiceOutput } from '../../run/output';
import { onInvoice } from '../../run/picked';
import { givesInvoice } from '../../run/shapes';

const MAX_LOGO_BYTES = 2e6;
const PARTY_READERS: Record<string, Reader<string>> = {
	email: readEmail,
	vatId: readVatId,
	iban: readIban,
	peppolId: readPeppolId,
	countryCode: readCountry,
};
const readFormat = oneOf(['pdf', 'facturX', 'xRechnung', 'peppol'], { zugferd: 'facturX' });
const readType = oneOf(['invoice', 'creditNote', 'byNumber']);
const readPageSize = oneOf(['a4', 'letter']);
const readDocumentLanguage = oneOf(Object.keys(LANGUAGES) as Language[]);
const readCategory = oneOf(Object.keys(VAT_CATEGORIES) as VatCategory[]);

function partyIn(input: ItemInput, party: 'seller' | 'buyer'): DocumentParty {
	const inSight = Object.keys(DETAILS_IN_SIGHT[party])
		.map((name): [string, unknown] => [name, input.value(fieldInSight(party, name))])
		.filter(([, value]) => !isBlank(value));
	return Object.fromEntries(
		[...Object.entries(input.collection(party)), ...inSight].map(([name, value]) => [
			name,
			input.optional(`${party}.${name}`, PARTY_READERS[name] ?? readText, value ?? null),
		]),
	);
}

async function fileIn(
	{ run, index }: ItemInput,
	option: string,
	field: string | undefined,
	mostBytes = Infinity,
): Promise<Buffer | undefined> {
	if (!field) return undefined;
	const bytes = run.binaryFields(index).includes(field) ? await run.file(index, field) : undefined;
	if (bytes instanceof Buffer && bytes.length <= mostBytes) return bytes;
	throw new InputError([
		`${labelOf(option)}: ${bytes ? 'holds too large a file. Give a smaller one.' : `the item has no file in the field ${quote(field)}. Have the node before this one read it into that field.`}`,
	]);
}

export const getDocument: Operation = {
	choice: {
		name: 'Get Document',
		value: 'getDocument',
		action: 'Get invoice document',
		description:
			'Make a PDF or an e-invoice of an invoice, or of one of its credit notes or debit notes',
	},
	output: givesInvoice({
		...typed('string', 'documentNumber fileName'),
		...typed('array', 'documents creditNotes'),
	}),
	fields: [invoiceLocator, ...documentFields],
	options: documentOptions,
	prepare(input) {
		const type = input.required('documentType', readType);
		const request = {
			format: input.required('format', readFormat),
			isCreditNote: type === 'creditNote',
			seller: partyIn(input, 'seller'),
			buyer: partyIn(input, 'buyer'),
			language: input.option('language', readDocumentLanguage) ?? 'en',
			pageSize: input.option('pageSize', readPageSize) === 'letter' ? 'LETTER' : 'A4',
			vatCategory: input.option('vatCategory', readCategory),
			exemptionReason: input.option('exemptionReason', readText),
			deliveryDate: input.option('deliveryDate', readDay),
			deliveryCountry: input.option('deliveryCountry', readCountry),
			deliveryEndDate: input.option('deliveryEndDate', readDay),
			showsLater:
				input.option('showLaterChanges', readBoolean) ?? !input.run.behaviours.printsAsIssued,
			documentNumber:
				type === 'byNumber'
					? input.required('documentNumber', readText)
					: type === 'creditNote'
						? input.option('creditNoteNumber', readText)
						: undefined,
		} as const;
		if (
			request.deliveryEndDate &&
			!(request.deliveryDate && request.deliveryDate <= request.deliveryEndDate)
		)
			input.problems.add(
				'deliveryEndDate',
				'needs a Delivery Date that is not after it, as the first day of the period.',
			);
		const [logoField, fontField] = ['logoField', 'fontField'].map((name) =>
			input.option(name, readText),
		);
		return onInvoice(input, async (gateway, invoice) => {
			const { calendar, warnings: undated } = await refundCalendar(
				gateway,
				invoice,
				input.settings.timezone,
			);
			const files = {
				logo: await fileIn(input, 'logoField', logoField, MAX_LOGO_BYTES),
				font: await fileIn(input, 'fontField', fontField),
			};
			const { document, bytes, extension, documents, creditNotes, warnings } = await documentOf(
				invoice,
				{ ...request, ...files, calendar },
			);
			const fileName = `${document.number.replace(/[^\p{L}\d_-]+/gu, '-')}.${extension}`;
			return {
				...invoiceOutput(
					{ ...invoice, warnings: [...invoice.warnings, ...undated, ...warnings] },
					input.shape,
					{ documentNumber: document.number, fileName, documents, creditNotes },
				),
				files: [{ field: 'data', name: fileName, mimeType: `application/${extension}`, bytes }],
			};
		});
	},
};
