// One transfer on a bank's statement, whatever the format.
import { Big } from '../../vendor';
import type { Day } from '../calendar';
import { quote } from '../reader';
import { type FileBudget, UnreadableFile } from '../tables/grid';
import type { BankColumns } from './columns';

/** Banks allow a payer 140 characters, and add some of their own. */
const MAX_TEXT_LENGTH = 1000;

export interface BankEntry {
	day: Day;
	/** Negative for money going out. */
	amount: Big;
	/** Several where only a symbol is given, and unset where nothing is. */
	currencies?: string[];
	name: string;
	/** A line break in it may stand for a space, or for nothing. */
	text: string;
	/** What else may hold an invoice's number. */
	otherText?: string;
	/** The input item that it is, if it came in a table. */
	item?: number;
	isPending?: boolean;
	/** Whether the bank marks it as a return. */
	isReversal?: boolean;
	/** Why it may be no single payment to us, as the end of a sentence. */
	doubt?: string;
}

export const BATCH_TOTAL =
	'it is the total of a batch, whose transfers the statement does not give';
export const MAY_BE_DEBIT = 'it may be money going out';

export class BankStatement {
	readonly entries: BankEntry[] = [];
	readonly warnings = new Set<string>();
	/** Set for a table. */
	columns?: BankColumns;

	constructor(private readonly budget: FileBudget) {}

	add(entry: BankEntry): void {
		const tidy = (text: string): string =>
			text
				.slice(0, 4 * MAX_TEXT_LENGTH)
				.replace(/[^\S\n]+/g, ' ')
				.trim()
				.slice(0, MAX_TEXT_LENGTH);
		this.budget.spend(0, 1);
		this.entries.push(
			Object.assign(entry, {
				name: tidy(entry.name),
				text: tidy(entry.text),
				otherText: entry.otherText && tidy(entry.otherText),
			}),
		);
	}

	/** Checks the booked entries from this place on against the balances around them. */
	checkSums(start: number, opening?: Big, closing?: Big): void {
		const reached = this.entries
			.slice(start)
			.reduce(
				(total, { amount, isPending }) => (isPending ? total : total.plus(amount)),
				opening ?? new Big(0),
			);
		if (opening && closing && !reached.eq(closing)) this.warnOfGap();
	}

	warnOfGap(): void {
		this.warnings.add(
			'does not add up to its own balances, so entries may be missing. Compare it with your bank.',
		);
	}
}

export const damagedStatement = (what: string): UnreadableFile =>
	new UnreadableFile(
		`is a bank statement that is damaged or cut short: ${what}. Download it again.`,
	);

export function amountIn(text: string | undefined): Big {
	const plain =
		text
			?.replace(/\s/g, '')
			// Of two different marks, the first groups thousands.
			.replace(/,(?=\d{3}[\d,]*\.)|\.(?=\d{3}[\d.]*,)/g, '')
			.replace(',', '.')
			.replace(/^\+|\.$/g, '') ?? '';
	if (!/^-?(\d{1,18}(\.\d{1,8})?|\.\d{1,8})$/.test(plain))
		throw damagedStatement(`${quote(text ?? '')} is no amount`);
	return new Big(plain);
}

/** The day as the bank wrote it, in its own time zone. Some banks give every month 30 days. */
export function dayFrom(text: string | undefined): Day {
	const [, year, month, day] =
		/^((?:19|20)\d\d)-?(0[1-9]|1[0-2])-?(0[1-9]|[12]\d|3[01])/.exec(text?.trim() ?? '') ?? [];
	if (!year) throw damagedStatement(`${quote(text ?? '')} is no date`);
	return `${year}-${month}-${String(Math.min(Number(day), new Date(Date.UTC(Number(year), Number(month), 0)).getUTCDate())).padStart(2, '0')}`;
}

const SLICE_LENGTH = 65_536;

/** XML or SGML for `readTags`, which takes no comments and no CDATA. */
export async function* slicesOf(xml: string): AsyncGenerator<string> {
	const special = /<!--|<!\[CDATA\[/g;
	let [at, yieldedAt, plain] = [0, 0, ''];
	for (let next = special.exec(xml); at < xml.length;) {
		if (next?.index === at) {
			const endMark = next[0] === '<!--' ? '-->' : ']]>';
			const found = xml.indexOf(endMark, special.lastIndex);
			const end = found < 0 ? xml.length : found;
			if (endMark === ']]>')
				plain += xml
					.slice(special.lastIndex, Math.min(end, at + 4 * MAX_TEXT_LENGTH))
					.replaceAll('&', '&amp;')
					.replaceAll('<', '&lt;');
			special.lastIndex = at = end + endMark.length;
			next = special.exec(xml);
		} else plain += xml.slice(at, (at = Math.min(next?.index ?? xml.length, at + SLICE_LENGTH)));
		if (at - yieldedAt < SLICE_LENGTH && at < xml.length) continue;
		yield plain;
		[yieldedAt, plain] = [at, ''];
	}
}
