// A report for an email, with inline styles as mail programs drop all others, and for a chat.
import type { Report, ReportRow, ReportSection } from './report';

const escaped = (text: string): string =>
	text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
/** A line break in the ledger's text must not start a line of the report. */
const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ');
const webLink = ({ link }: ReportRow): string | undefined =>
	link && /^https?:\/\/\S+$/.test(link) ? link : undefined;

function htmlTable({ columns, rows }: ReportSection): string {
	const cell = (tag: string, content: string, index: number): string => {
		const style =
			columns && index > 0
				? 'text-align:right'
				: `text-align:left${index === 0 ? ';width:8em' : ''}`;
		return `<${tag} style="padding:4px 12px 4px 0;border-bottom:1px solid #ddd;vertical-align:top;${style}">${content}</${tag}>`;
	};
	const body = rows.map((row) => {
		const link = webLink(row);
		return row.cells.map((text, index) =>
			cell(
				'td',
				link && index === 0 ? `<a href="${escaped(link)}">${escaped(text)}</a>` : escaped(text),
				index,
			),
		);
	});
	const head = columns ? [columns.map((name, index) => cell('th', escaped(name), index))] : [];
	return `<table style="border-collapse:collapse;width:100%;font:inherit">${[...head, ...body].map((cells) => `<tr>${cells.join('')}</tr>`).join('')}</table>`;
}

export function reportHtml({ subject, warnings, sections, footnote }: Report): string {
	return [
		'<div style="font:14px/1.4 sans-serif;max-width:720px">',
		`<h2 style="font-size:18px">${escaped(subject)}</h2>`,
		...warnings.map(
			(warning) =>
				`<p style="padding:8px 12px;background:#fff3cd;color:#533f03">${escaped(warning)}</p>`,
		),
		...sections.map(
			(section) =>
				`<h3 style="font-size:15px;margin:20px 0 4px">${escaped(section.title)}</h3>${htmlTable(section)}`,
		),
		`<p style="color:#666">${escaped(footnote)}</p>`,
		'</div>',
	].join('\n');
}

function textLine(row: ReportRow, columns?: string[]): string {
	const [name, ...rest] = row.cells;
	const detail = rest
		.map((text, index) => (columns ? `${columns[index + 1].toLowerCase()} ${text}` : text))
		.join(', ');
	return oneLine(`- ${name}${detail && `: ${detail}`} ${webLink(row) ?? ''}`).trim();
}

export function reportText({ subject, warnings, sections, footnote }: Report): string {
	return [
		subject,
		...warnings.map((warning) => `Warning: ${oneLine(warning)}`),
		...sections.map(({ title, columns, rows }) =>
			[title, ...rows.map((row) => textLine(row, columns))].join('\n'),
		),
		footnote,
	].join('\n\n');
}
