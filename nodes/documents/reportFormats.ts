// A report for an email, with inline styles as mail programs drop all others, and for a chat.
import type { Report, ReportRow, ReportSection } from './report';

/** A mark of direction in someone's text would turn the rest of its line, and so would their right-to-left words unless set apart. */
const inOneDirection = (text: string): string =>
	text
		.replace(/[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]/g, '')
		.replace(
			/[\p{Script=Hebrew}\p{Script=Arabic}][\p{Script=Hebrew}\p{Script=Arabic} ]*(?<! )/gu,
			'\u2068$&\u2069',
		);
const escaped = (text: string): string =>
	inOneDirection(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
/** A line break in the ledger's text must not start a line of the report. */
const oneLine = (text: string): string => inOneDirection(text).replace(/[\s\p{Cc}]+/gu, ' ');
const webLink = ({ link }: ReportRow): string | undefined =>
	link && /^https?:\/\/\S+$/.test(link) ? link : undefined;

const hasRows = ({ rows }: ReportSection): boolean => rows.length > 0;

const COLOURS = { text: '#1f2933', quiet: '#52606d', line: '#e4e7eb', link: '#0b5cad' };
/** From what is not yet due to what is longest overdue. */
const BAR_COLOURS = ['#7b8794', '#e0a400', '#e07b00', '#d14a1f', '#a61b1b'];
const TABLE = 'role="presentation" width="100%" cellpadding="0" cellspacing="0"';

/** A table's cell, as mail programs drop pictures, and the widths of anything else. */
function bar(percent: number, colour: string): string {
	if (percent <= 0) return '';
	const filled = `<td width="${percent}%" height="12" bgcolor="${colour}" style="font-size:0;line-height:0">&nbsp;</td>`;
	return `<table ${TABLE}><tr>${filled}${percent < 100 ? '<td style="font-size:0;line-height:0">&nbsp;</td>' : ''}</tr></table>`;
}

const cell = (content: string, style = ''): string =>
	`<td style="padding:7px 0;border-top:1px solid ${COLOURS.line};${style}">${content}</td>`;

/** An amount stays on one line, and a sentence reads from the left. On a phone, a day may have to break. */
const styleOf = (text: string): string =>
	`padding-left:6px;vertical-align:top;${/\p{L}{5}|\d-/u.test(text) ? '' : 'white-space:nowrap;'}${text.length > 30 ? '' : 'text-align:right'}`;

function htmlRow(row: ReportRow, isFigures = false): string {
	const link = webLink(row);
	const [label, detail] = [escaped(row.label), escaped(row.detail ?? '')];
	const name = link
		? `<a href="${escaped(link)}" style="color:${COLOURS.link}">${label}</a>`
		: label;
	if (row.cells)
		return `<tr style="font-size:13px">${cell(name, 'vertical-align:top;overflow-wrap:break-word')}${row.cells.map((text) => cell(escaped(text), styleOf(text))).join('')}</tr>`;
	if (!isFigures)
		return `<tr>${cell(label ? `<strong>${name}</strong> &nbsp;${detail}` : detail, 'overflow-wrap:anywhere')}</tr>`;
	const drawn =
		row.percent === undefined ? '' : cell(bar(row.percent, BAR_COLOURS[row.urgency ?? 0]));
	return `<tr>${cell(label, 'width:7.6em;padding-right:10px;white-space:nowrap')}${drawn}${cell(detail, `text-align:right;white-space:nowrap${drawn && ';width:6.5em'}`)}</tr>`;
}

const htmlHeader = (header: string[]): string =>
	`<tr style="font-size:12px;color:${COLOURS.quiet}">${header.map((text, index) => `<th style="font-weight:normal;padding:0 0 4px ${index ? '10px;text-align:right' : '0;text-align:left'}">${escaped(text)}</th>`).join('')}</tr>`;

function htmlSection({ title, advice, isFigures, header, rows }: ReportSection): string {
	return [
		`<h3 style="font-size:16px;margin:26px 0 6px">${escaped(title)}</h3>`,
		advice ? `<p style="margin:0 0 8px;color:${COLOURS.quiet}">${escaped(advice)}</p>` : '',
		`<table ${TABLE} style="font:inherit;color:inherit">${header ? htmlHeader(header) : ''}${rows.map((row) => htmlRow(row, isFigures)).join('')}</table>`,
	].join('');
}

export function reportHtml({ subject, warnings, sections, footnotes }: Report): string {
	return [
		`<div style="font:15px/1.45 Helvetica,Arial,sans-serif;color:${COLOURS.text};background:#fff;max-width:640px;margin:0 auto;padding:24px 20px">`,
		`<h2 style="font-size:20px;line-height:1.3;margin:0 0 12px">${escaped(subject).replace(/\d{4}-\d\d-\d\d/g, '<span style="white-space:nowrap">$&</span>')}</h2>`,
		...warnings.map(
			(warning) =>
				`<p style="padding:10px 14px;background:#fff3cd;color:#533f03">${escaped(warning)}</p>`,
		),
		...sections.filter(hasRows).map(htmlSection),
		`<p style="margin:26px 0 0;font-size:13px;color:${COLOURS.quiet}">${footnotes.map(escaped).join('<br>')}</p>`,
		'</div>',
	].join('\n');
}

/** The report as a file that a browser opens. */
export const reportPage = (report: Report): string =>
	`<!doctype html>\n<html lang="${report.language ?? 'en'}"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${escaped(report.subject)}</title></head><body style="margin:0">${reportHtml(report)}</body></html>`;

function textLine(row: ReportRow, header: string[] = []): string {
	const detail =
		row.cells?.flatMap((text, index) => (text ? `${header[index + 1]} ${text}` : [])).join(', ') ??
		row.detail;
	return oneLine(
		`- ${[row.label, detail].filter(Boolean).join(': ')} ${webLink(row) ?? ''}`,
	).trim();
}

export function reportText({ subject, warnings, sections, footnotes }: Report): string {
	return [
		oneLine(subject),
		...warnings.map((warning) => `Warning: ${oneLine(warning)}`),
		...sections
			.filter(hasRows)
			.map(({ title, advice, header, rows }) =>
				[
					oneLine(title),
					...rows.map((row) => textLine(row, header)),
					...(advice ? [advice] : []),
				].join('\n'),
			),
		footnotes.map(oneLine).join('\n'),
	].join('\n\n');
}
