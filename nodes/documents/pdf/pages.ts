// Where everything stands on an invoice's pages.
import { sum } from '../../invoice/money';
import type { Day } from '../../reading/calendar';
import { decimalsOf } from '../../reading/decimals';
import { words } from '../../reading/texts';
import type { Big } from '../../vendor';
import { paymentReferenceOf } from '../einvoice/xml';
import type { Labels, Wording } from '../languages';
import type { InvoiceDocument } from '../model';
import { addressLinesOf } from '../parties';
import type { Picture } from './logo';
import { COLOURS, type Pen, type Style } from './pen';

export const MARGIN = 52;
const GAP = 12;
const QUIET: Style = { size: 8, colour: COLOURS.quiet };
/** So that one line of the invoice never needs more than a page. */
const MOST_TEXT_LINES = 25;

export class Pages {
	private readonly pdf: PDFKit.PDFDocument;
	private readonly labels: Labels;
	private readonly width: number;
	private y = MARGIN;

	constructor(
		private readonly pen: Pen,
		private readonly document: InvoiceDocument,
		private readonly wording: Wording,
	) {
		this.pdf = pen.pdf;
		this.labels = wording.labels;
		this.width = this.pdf.page.width - 2 * MARGIN;
	}

	get title(): string {
		return this.labels[this.document.type];
	}

	/** `paymentCode` has the dark squares of each row of a QR code. */
	draw(logo?: Picture, paymentCode?: boolean[][]): void {
		this.heading(logo);
		this.parties();
		this.table();
		this.sums();
		this.closing(paymentCode);
		this.footers();
	}

	private money(amount: Big): string {
		return this.wording.number(amount, decimalsOf(this.document.currencyCode));
	}

	private percent(rate: Big): string {
		return `${this.wording.number(rate)}\u00a0%`;
	}

	/** Starts a new page if this much does not fit, and says whether it did. */
	private makeRoom(height: number): boolean {
		if (this.y + height <= this.pdf.page.maxY()) return false;
		this.pdf.addPage();
		this.y = MARGIN;
		return true;
	}

	private rule(x = MARGIN, colour = COLOURS.line): void {
		this.pdf
			.moveTo(x, this.y)
			.lineTo(MARGIN + this.width, this.y)
			.lineWidth(0.6)
			.stroke(colour);
	}

	private heading(logo?: Picture): void {
		const { pen, document, labels, wording } = this;
		const half = this.width / 2;
		if (logo) this.pdf.image(logo as unknown as Buffer, MARGIN, MARGIN, { fit: [170, 56] });
		const left = logo
			? MARGIN + 56
			: pen.write(document.seller.name ?? '', MARGIN, MARGIN + 6, half - GAP, {
					size: 14,
					isBold: true,
				});
		let y = pen.write(this.title, MARGIN + half, MARGIN - 4, half, {
			size: this.title.length > 18 ? 18 : 22,
			isBold: true,
			align: 'right',
			colour: COLOURS.accent,
		});
		y = pen.write(document.number, MARGIN + half, y, half, { size: 11, align: 'right' });
		if (document.stamp)
			y = pen.write(labels[document.stamp].toUpperCase(), MARGIN + half, y + 2, half, {
				size: 11,
				isBold: true,
				align: 'right',
				colour: document.stamp === 'paid' ? COLOURS.good : COLOURS.bad,
			});
		y += 6;
		const dayOf = (day?: Day): string | undefined => day && wording.day(day);
		const facts = {
			date: dayOf(document.date),
			dueDate: dayOf(document.dueDate),
			deliveryDate: !document.deliveryEndDate && dayOf(document.deliveryDate),
			deliveryPeriod:
				document.deliveryEndDate &&
				`${dayOf(document.deliveryDate)} – ${dayOf(document.deliveryEndDate)}`,
			reference: document.buyer.reference,
			corrects:
				document.corrects && `${document.corrects.number}, ${dayOf(document.corrects.date)}`,
		};
		for (const [name, value] of Object.entries(facts))
			if (value)
				y = pen.write(`${labels[name as keyof Labels]}: ${value}`, MARGIN + half, y, half, {
					align: 'right',
				});
		this.y = Math.max(left, y) + 22;
	}

	private parties(): void {
		const { seller, buyer, shipTo } = this.document;
		const all = Object.entries({
			from: seller,
			billTo: buyer,
			...(shipTo && { shipTo: { ...shipTo, email: undefined, vatId: undefined } }),
		});
		const step = this.width / all.length;
		const ends = all.map(([label, party], index) => {
			const x = MARGIN + index * step;
			const y = this.pen.write(this.labels[label as keyof Labels], x, this.y, step - GAP, QUIET);
			return this.pen.write(
				addressLinesOf(party, this.wording).join('\n'),
				x,
				this.pen.write(party.name ?? '', x, y + 2, step - GAP, { isBold: true, size: 10 }),
				step - GAP,
			);
		});
		this.y = Math.max(...ends) + 24;
	}

	private table(): void {
		const { pen, document, labels, wording } = this;
		const { lines, currencyCode } = document;
		const [taxName = labels.tax, ...otherNames] = new Set(
			lines.flatMap(({ tax }) => (tax?.name && tax.name.length <= 8 ? tax.name : [])),
		);
		const columns = Object.entries({
			[labels.quantity]: lines.map(
				({ quantity, isHours }) => wording.number(quantity) + (isHours ? '\u00a0h' : ''),
			),
			[labels.unitPrice]: lines.map(({ unitPrice }) => this.money(unitPrice.round(4))),
			[labels.discount]: lines.map(({ discount }) => (discount.eq(0) ? '' : this.money(discount))),
			[`${otherNames.length > 0 ? labels.tax : taxName} `]: lines.map(({ tax }) =>
				tax ? this.percent(tax.rate) : '',
			),
			[`${labels.amount} (${currencyCode})`]: lines.map(({ amount }) => this.money(amount)),
		})
			.filter(([, cells]) => cells.some(Boolean))
			.map(([title, cells]) => ({
				title,
				cells,
				width:
					GAP +
					2 +
					Math.max(
						pen.widthOf(title, { ...QUIET, isBold: true }),
						pen.widthOf(cells.reduce((a, b) => (b.length > a.length ? b : a))) + 4,
					),
			}));
		const [x, textWidth] = [
			MARGIN + 6,
			columns.reduce((rest, { width }) => rest - width, this.width - GAP),
		];
		const figures = (
			cellOf: (column: (typeof columns)[number]) => string,
			y: number,
			style: Style,
		): void => {
			let left = x + textWidth;
			for (const column of columns) {
				pen.write(cellOf(column), left, y, column.width, { ...style, align: 'right' });
				left += column.width;
			}
		};
		const header = (): void => {
			this.pdf.rect(MARGIN, this.y, this.width, 20).fill(COLOURS.band);
			pen.write(labels.description, x, this.y + 4.5, textWidth, { ...QUIET, isBold: true });
			figures(({ title }) => title, this.y + 4.5, { ...QUIET, isBold: true });
			this.y += 20;
		};
		header();
		for (const [index, { name, date, description = '' }] of lines.entries()) {
			const more = [
				date && wording.day(date),
				description.split('\n').length > MOST_TEXT_LINES
					? description.replaceAll('\n', ' ')
					: description,
			]
				.filter(Boolean)
				.join('\n');
			const height =
				GAP + pen.heightOf(name || ' ', textWidth) + pen.heightOf(more, textWidth, QUIET);
			if (this.makeRoom(height)) header();
			figures(({ cells }) => cells[index], this.y + 6, {});
			pen.write(more, x, pen.write(name, x, this.y + 6, textWidth), textWidth, QUIET);
			this.y += height;
			this.rule();
		}
	}

	private sums(): void {
		const { pen, document, labels, wording } = this;
		const dated = (label: string, day?: Day | null): string =>
			day ? `${label}, ${wording.day(day)}` : label;
		type Row = [label: string, amount: Big, isBold?: boolean];
		const taxes = document.rates.flatMap(({ tax, net, charged }): Row[] =>
			tax
				? [
						[
							words(
								document.includesTax && labels.includes,
								tax.name || labels.tax,
								this.percent(tax.rate),
								labels.on,
								this.money(net),
							),
							charged,
						],
					]
				: [],
		);
		const rows: Row[] = [
			[labels.subtotal, sum(document.lines.map(({ amount }) => amount))],
			...taxes,
			...(document.rounding.eq(0) ? [] : [[labels.rounding, document.rounding] as Row]),
			[labels.total, document.total, true],
			...document.settlements.map(({ kind, day, amount }): Row => [
				dated(labels[kind], day),
				amount,
			]),
			...(document.settlements.length > 0 ? [[labels.due, document.due, true] as Row] : []),
			...document.refunds.map(({ day, amount }): Row => [dated(labels.refund, day), amount]),
		];
		const [x, figureWidth] = [MARGIN + this.width * 0.4, 120];
		const labelWidth = this.width * 0.6 - figureWidth - 6;
		this.y += 10;
		this.makeRoom(Math.min(rows.length, 12) * 22);
		for (const [label, amount, isBold] of rows) {
			this.makeRoom(40);
			const style = { isBold, size: isBold ? 10.5 : 9 };
			if (isBold) this.rule(x, COLOURS.text);
			this.y += isBold ? 5 : 0;
			pen.write(
				words(this.money(amount), isBold && document.currencyCode),
				x + labelWidth,
				this.y,
				figureWidth,
				{ ...style, align: 'right' },
			);
			this.y = pen.write(label, x, this.y, labelWidth, style) + 5;
		}
	}

	/** Beside the ways to pay, with the quiet margin that a scanner needs. Gives the height at which it ends. */
	private paymentCode(rows: boolean[][]): number {
		const size = 84;
		const [x, y, step] = [MARGIN + this.width - size, this.y + 12, size / rows.length];
		for (const [row, squares] of rows.entries())
			for (const [column, isDark] of squares.entries())
				if (isDark) this.pdf.rect(x + column * step, y + row * step, step, step);
		this.pdf.fill('#000000');
		return this.pen.write(this.labels.scanToPay, x - 30, y + size + 9, size + 30, {
			...QUIET,
			size: 7,
			align: 'right',
		});
	}

	private closing(paymentCode?: boolean[][]): void {
		const { pen, document, labels } = this;
		const { seller, payUrl, due, type } = document;
		const account =
			seller.iban &&
			due.gt(0) &&
			type !== 'creditNote' &&
			words(
				`IBAN ${seller.iban.replace(/.{4}(?=.)/g, '$& ')}`,
				seller.bic && `\nBIC ${seller.bic}`,
				`\n${labels.reference}: ${paymentReferenceOf(document)}`,
			);
		const blocks: Array<[string, string | undefined | false, Style?]> = [
			[labels.tax, document.taxNotes.join('\n')],
			[
				labels.payOnline,
				payUrl,
				{ colour: COLOURS.accent, link: /^https?:\/\//.test(payUrl ?? '') ? payUrl : undefined },
			],
			[labels.bank, account],
			[labels.note, document.note],
			[labels.terms, document.terms],
		];
		this.y += 8;
		let codeEnd = 0;
		for (const [title, text, style] of blocks) {
			if (!text) continue;
			this.y += 10;
			const code = title === labels.bank ? paymentCode : undefined;
			this.makeRoom(code ? 130 : 60);
			if (code) codeEnd = this.paymentCode(code);
			// What follows runs on beside the code, so that a short invoice keeps to one page.
			const width = this.y < codeEnd ? this.width - 130 : this.width;
			const top = pen.write(title, MARGIN, this.y, width, QUIET) + 1;
			this.y = pen.write(text, MARGIN, top, width, style);
		}
	}

	private footers(): void {
		const { count } = this.pdf.bufferedPageRange();
		for (let index = 0; index < count; index++) {
			this.pdf.switchToPage(index);
			// Text below the margin would start another page.
			this.pdf.page.margins.bottom = 0;
			this.pen.write(
				`${this.title} ${this.document.number} · ${this.labels.page} ${index + 1} / ${count}`,
				MARGIN,
				this.pdf.page.height - 38,
				this.width,
				{ ...QUIET, align: 'center' },
			);
		}
	}
}
