// Writing text on a page, in a font that has every character of it.
import { InputError } from '../../invoice/input/problems';
import { quote } from '../../reading/reader';

export interface Style {
	size?: number;
	isBold?: boolean;
	colour?: string;
	align?: 'left' | 'right' | 'center';
	link?: string;
}

export interface Font {
	hasGlyphForCodePoint(codePoint: number): boolean;
}

export interface Fonts {
	regular: Font;
	bold: Font;
	own?: Font;
}

export const COLOURS = {
	text: '#1f2933',
	quiet: '#616e7c',
	line: '#d9dee3',
	band: '#f1f4f7',
	accent: '#0b5cad',
	good: '#1b7a43',
	bad: '#a61b1b',
};
const RIGHT_TO_LEFT =
	/[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

/** A control character has no shape, and would make the file unfit for archiving. */
const printable = (text: string): string =>
	text
		.normalize()
		.replace(/\r\n?/g, '\n')
		.replace(/[^\S\n\u00a0\u202f]/g, ' ')
		.replace(/[^\P{Cc}\n]|(?!\u200c|\u200d)\p{Default_Ignorable_Code_Point}/gu, '')
		.replace(/\n\s*\n/g, '\n')
		.trim();

/** A smiley, an arrow or a tick, with what joins it to the next. A currency's sign is no mere ornament. */
const SYMBOL = /(?!\p{Sc})[\p{S}\p{Extended_Pictographic}\u20e3]\u200d?/gu;

export class Pen {
	constructor(
		readonly pdf: PDFKit.PDFDocument,
		private readonly fonts: Fonts,
		/** Collects the symbols that were left out. */
		private readonly omitted: Set<string>,
	) {
		for (const [name, font] of Object.entries(fonts))
			if (font) pdf.registerFont(name, font as Buffer);
	}

	private fontFor(text: string, isBold?: boolean): keyof Fonts {
		const [backwards] = RIGHT_TO_LEFT.exec(text) ?? [];
		if (backwards)
			throw new InputError([
				`The character ${quote(backwards)} in ${quote(text)} is written from right to left, which this PDF cannot put in order. Use PayPal's own page, or an XML format.`,
			]);
		const lackedBy = (font?: Font): string | undefined =>
			[...text].find(
				(character) =>
					character !== '\n' && !font?.hasGlyphForCodePoint(character.codePointAt(0) ?? 0),
			);
		const { regular, own } = this.fonts;
		if (!lackedBy(regular)) return isBold ? 'bold' : 'regular';
		const lacking = lackedBy(own ?? regular);
		if (!lacking) return 'own';
		throw new InputError([
			`The character ${quote(lacking)} in ${quote(text)} is not in ${own ? 'your' : 'the built-in'} font. Give the item a TrueType font that has it, and name its field as Font Field in Options.`,
		]);
	}

	private withoutUnknownSymbols(text: string): string {
		const { regular, own } = this.fonts;
		return text.replace(SYMBOL, (symbol) => {
			const [character] = symbol;
			if ([regular, own].some((font) => font?.hasGlyphForCodePoint(character.codePointAt(0) ?? 0)))
				return character;
			this.omitted.add(character);
			return '';
		});
	}

	private prepare(text: string, { size = 9, isBold, colour = COLOURS.text }: Style): string {
		const plain = this.withoutUnknownSymbols(printable(text));
		this.pdf.font(this.fontFor(plain, isBold)).fontSize(size).fillColor(colour);
		return plain;
	}

	heightOf(text: string, width: number, style: Style = {}): number {
		return text ? this.pdf.heightOfString(this.prepare(text, style), { width }) : 0;
	}

	widthOf(text: string, style: Style = {}): number {
		return this.pdf.widthOfString(this.prepare(text, style));
	}

	/** Gives the height at which it ends. */
	write(text: string, x: number, y: number, width: number, style: Style = {}): number {
		if (!text) return y;
		this.pdf.text(this.prepare(text, style), x, y, { width, align: style.align, link: style.link });
		return this.pdf.y;
	}
}
