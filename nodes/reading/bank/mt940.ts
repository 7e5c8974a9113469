// MT940 and MT942.
import { forEachPaced } from '../../pace';
import type { Big } from '../../vendor';
import type { Day } from '../calendar';
import { quote } from '../reader';
import { amountIn, type BankEntry, type BankStatement, damagedStatement, dayFrom } from './entry';

const FIELD = /^:(\d\d[A-Z]?):(.*(?:\n(?!:\d\d[A-Z]?:|-\W*$).*){0,99})/gm;
const BALANCE = /^\s*([CD])\d{6}([A-Z]{3})? ?([\d,.]+)/;
/** The value day, the booking day without its year, the mark, a letter of the currency, the amount, the type, and the references. */
const MOVEMENT =
	/^\s*(\d{6})(?:(\d{4})| {1,4})?(R?[CD]|E[CD])[A-Z]? ?(\d+[,.]\d*|\d+(?=[A-Z]))((?!NONREF)[NFS].{3})?([^]*)/;
/** The German codes for a direct debit or a transfer that has come back. */
const RETURN_CODE = /^(108|109|159|181|184)[?>~]/;

function bookingDay(valued: string, booked?: string): Day {
	const day = dayFrom(`20${valued}`);
	if (!booked) return day;
	// Around New Year the two days lie in different years.
	const months = Number(booked.slice(0, 2)) - Number(valued.slice(2, 4));
	return dayFrom(`${Number(day.slice(0, 4)) - Math.trunc(months / 7)}${booked}`);
}

/** German banks cut the text into numbered parts, and Dutch ones into named parts. */
function wordsIn(details: string): Pick<BankEntry, 'name' | 'text'> {
	const joined = details.replaceAll('\n', '');
	const separator = /^\d{3}([?>~])\d\d/.exec(joined)?.[1];
	if (!separator)
		return {
			name: /\/(?:NAME|CNTP\/[^/]*\/[^/]*)\/([^/]*)/.exec(joined)?.[1] ?? '',
			text: details,
		};
	const parts = (wanted: RegExp): string[] =>
		joined.split(separator).flatMap((part) => (wanted.test(part) ? part.slice(2) : []));
	return { name: parts(/^3[23]/).join(''), text: parts(/^(2\d|6[0-3])/).join('\n') };
}

export async function readMt940(text: string, statement: BankStatement): Promise<void> {
	let block:
		{ start: number; opening?: Big; currencies?: string[]; isInterim?: boolean } | undefined;
	let entry: BankEntry | undefined;
	let lines: string[] = [];
	const finish = (): void => {
		const details = lines.join('\n');
		const words = wordsIn(details);
		if (entry)
			statement.add({
				...entry,
				name: words.name,
				text: [words.text, entry.text].filter(Boolean).join('; '),
				isReversal: entry.isReversal || RETURN_CODE.test(details),
			});
		[entry, lines] = [undefined, []];
	};
	await forEachPaced(text.matchAll(FIELD), ([, tag, value]) => {
		if (tag === '86') return void lines.push(value);
		finish();
		const [, sign, currencyCode, figure] = BALANCE.exec(value) ?? [];
		const balance = (): Big => (sign === 'D' ? amountIn(figure).neg() : amountIn(figure));
		if (tag.startsWith('60')) {
			if (block && !block.isInterim) throw damagedStatement('a page has no closing balance');
			block = {
				start: statement.entries.length,
				opening: balance(),
				currencies: currencyCode ? [currencyCode] : undefined,
			};
		} else if (tag === '34F')
			block = { start: statement.entries.length, currencies: [value.slice(0, 3)], isInterim: true };
		else if (tag.startsWith('62')) {
			statement.checkSums(block?.start ?? 0, block?.opening, balance());
			block = undefined;
		} else if (tag === '61') {
			const [, valued, booked, mark, amount, type, references] = MOVEMENT.exec(value) ?? [];
			if (!valued || !block) throw damagedStatement(`the entry ${quote(value)} cannot be read`);
			entry = {
				day: bookingDay(valued, booked),
				amount: ['C', 'RD', 'EC'].includes(mark) ? amountIn(amount) : amountIn(amount).neg(),
				currencies: block.currencies,
				name: '',
				text: references.split(/\/\/|\n/)[0].replace(/^(NONREF|[EK]REF\+?)\s*$/, ''),
				otherText: references.split('\n')[1],
				isReversal: mark.startsWith('R') || type === 'NRTI',
				// E marks money that is only expected.
				isPending: block.isInterim || mark.startsWith('E'),
			};
		}
	});
	finish();
	if (block && !block.isInterim) throw damagedStatement('it has no closing balance');
}
