// A document as a PDF/A-3b file, with its Factur-X data inside if it has any.
import { InputError } from '../../invoice/input/problems';
import { quote, type Warned } from '../../reading/reader';
import { elementsOf } from '../einvoice/xml';
import type { Wording } from '../languages';
import type { InvoiceDocument } from '../model';
import { BAD_LOGO, prepareLogo, type Picture } from './logo';
import { MARGIN, Pages } from './pages';
import { paymentCodeOf } from './paymentCode';
import { Pen, type Fonts } from './pen';

const FACTUR_X = 'urn:factur-x:pdfa:CrossIndustryDocument:invoice:1p0#';
const ATTACHMENT = 'factur-x.xml';
const PROPERTIES = {
	DocumentType: 'INVOICE',
	DocumentFileName: ATTACHMENT,
	Version: '1.0',
	ConformanceLevel: 'EN 16931',
};

export interface PdfSettings {
	pageSize: 'A4' | 'LETTER';
	logo?: Buffer;
	font?: Buffer;
}

/** PDF/A wants each property of another standard to be declared. */
function facturXMetadata(): string {
	const [rdf, fx, extension, schema, property] = [
		'rdf:',
		'fx:',
		'pdfaExtension:',
		'pdfaSchema:',
		'pdfaProperty:',
	].map(elementsOf);
	const RESOURCE = { 'rdf:parseType': 'Resource' };
	const declared = Object.keys(PROPERTIES).map((name) =>
		rdf(
			'li',
			[
				property('name', name),
				property('valueType', 'Text'),
				property('category', 'external'),
				property('description', name),
			],
			RESOURCE,
		),
	);
	const own = rdf(
		'li',
		[
			schema('schema', 'Factur-X PDFA Extension Schema'),
			schema('namespaceURI', FACTUR_X),
			schema('prefix', 'fx'),
			schema('property', [rdf('Seq', declared)]),
		],
		RESOURCE,
	);
	const namespaces = Object.fromEntries(
		['Extension', 'Schema', 'Property'].map((name) => [
			`xmlns:pdfa${name}`,
			`http://www.aiim.org/pdfa/ns/${name === 'Extension' ? 'extension/' : `${name.toLowerCase()}#`}`,
		]),
	);
	return (
		rdf(
			'Description',
			Object.entries(PROPERTIES).map(([name, value]) => fx(name, value)),
			{ 'rdf:about': '', 'xmlns:fx': FACTUR_X },
		).xml +
		rdf('Description', [extension('schemas', [rdf('Bag', [own])])], {
			'rdf:about': '',
			...namespaces,
		}).xml
	);
}

/** The library answers a damaged file with any error at all. */
function reading<T>(problem: string, read: () => T): T {
	const result = (() => {
		try {
			return { value: read() };
		} catch (error) {
			return { error };
		}
	})();
	if ('value' in result) return result.value as T;
	throw result.error instanceof InputError ? result.error : new InputError([problem]);
}

const BAD_FONT =
	'Font Field: holds no TrueType or OpenType font that can be read. Give a .ttf file.';

let builtIn: Fonts | undefined;

export async function renderPdf(
	document: InvoiceDocument,
	wording: Wording,
	{ pageSize, logo, font }: PdfSettings,
	facturX?: string,
): Promise<Warned<Buffer>> {
	const { PdfDocument, encodeQr, openFont, regularFont, boldFont } =
		await import('../../vendorPdf');
	builtIn ??= { regular: openFont(regularFont), bold: openFont(boldFont) };
	// With a fixed date, the same invoice gives the same bytes.
	const date = new Date(`${document.date}T12:00:00Z`);
	const pdf = new PdfDocument({
		size: pageSize,
		margins: { top: MARGIN, left: MARGIN, right: MARGIN, bottom: MARGIN + 8 },
		bufferPages: true,
		pdfVersion: '1.7',
		subset: 'PDF/A-3b',
		font: null as unknown as string,
		lang: wording.language,
		info: { CreationDate: date, Title: document.number.replace(/[^\w ./#-]/g, '_') },
	});
	const chunks: Uint8Array[] = [];
	pdf.on('data', (chunk: Uint8Array) => chunks.push(chunk));
	const ended = new Promise((resolve) => pdf.on('end', resolve));
	const own = font && reading(BAD_FONT, () => openFont(font));
	const opener = pdf as unknown as { openImage(bytes: Buffer): Picture };
	const picture =
		logo &&
		(await prepareLogo(
			reading(BAD_LOGO, () => opener.openImage(logo)),
			logo,
		));
	const paymentCode = paymentCodeOf(document);
	// The standard asks for the error level M, and for no higher.
	const squares = paymentCode
		? encodeQr(paymentCode, { ecc: 'M', boostEcc: false, border: 0 }).data
		: undefined;
	const omitted = new Set<string>();
	const draw = (): void => {
		new Pages(new Pen(pdf, { ...builtIn!, own }, omitted), document, wording).draw(
			picture,
			squares,
		);
		if (facturX) {
			const attachment = {
				name: ATTACHMENT,
				type: 'text/xml',
				relationship: 'Alternative',
				description: 'Factur-X',
				creationDate: date,
				modifiedDate: date,
			} as const;
			pdf.file(Buffer.from(facturX), attachment);
			pdf.appendXML(facturXMetadata());
		}
		pdf.end();
	};
	if (logo ?? font)
		reading([logo && BAD_LOGO, font && BAD_FONT].filter(Boolean).join(' Or else, '), draw);
	else draw();
	await ended;
	return {
		value: Buffer.concat(chunks),
		warnings:
			omitted.size > 0
				? [
						`The PDF leaves out ${[...omitted].slice(0, 10).map(quote).join(', ')}, as no font has that symbol.`,
					]
				: [],
	};
}
