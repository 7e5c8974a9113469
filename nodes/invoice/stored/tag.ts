// The tag in a memo: `[key:D-1042;<fingerprint>;<check>] the user's memo`. Invoices already sent
// carry it, so its format must never change.
import type { Invoice, InvoiceFields, MemoMark, Tag } from '../model';
import { isNumberOfKey, keyInNumber } from './derivedNumber';
import { shortHash } from './hash';

/** As written in the tag. It leaves more than half of a REST memo to the user. */
export const MAX_KEY_LENGTH = 200;

const TAG = /\[(key|series):([^\s;[\]]+);([\dA-Z]{8});([\dA-Z]{4})\] ?/g;
/** Goes before a user's memo that would otherwise read as a tag. */
const NO_TAG = '[no key] ';
const MARK = / ?\[n8n: (adjusted|written off|payment history)\]/;

type Memo = Pick<InvoiceFields, 'tag' | 'memoMark' | 'merchantMemo'>;

export function encodeKey(key: string): string {
	return key.replace(/[\s%;[\]]/g, encodeURIComponent);
}

/** Unlike decodeURIComponent, it cannot throw on what someone typed into PayPal. */
const decodeKey = (encoded: string): string =>
	encoded.replace(/(%[\dA-F]{2})+/g, (bytes) =>
		Buffer.from(bytes.replaceAll('%', ''), 'hex').toString(),
	);

const checkOf = (kind: string, encodedKey: string, fingerprint: string): string =>
	shortHash(`${kind}:${encodedKey};${fingerprint}`, 4);

/** What a search for the memos whose keys start like this asks for. */
export function tagPrefix(kind: Tag['kind'], keyStart = ''): string {
	return `[${kind}:${encodeKey(keyStart)}`;
}

/** What a search for one key asks for. */
export function tagStart(kind: Tag['kind'], key: string): string {
	return `${tagPrefix(kind, key)};`;
}

/** The tag may stand anywhere, as people type in front of it. Its check keeps their text from passing as one. */
function readTag(stored: string | undefined): Memo {
	if (!stored?.includes('[')) return { merchantMemo: stored };
	if (stored.startsWith(NO_TAG)) return { merchantMemo: stored.slice(NO_TAG.length) };
	for (const { 0: whole, 1: kind, 2: key, 3: fingerprint, 4: check, index } of stored.matchAll(
		TAG,
	)) {
		if (check !== checkOf(kind, key, fingerprint)) continue;
		// Text typed in front of the mark does not make the user's own memo a tag.
		if (stored.slice(0, index).includes(NO_TAG)) break;
		const [front, rest] = [stored.slice(0, index), stored.slice(index + whole.length)];
		return {
			tag: {
				kind: kind as Tag['kind'],
				key: decodeKey(key),
				fingerprint,
				...(index > 0 && { isMoved: true }),
			},
			merchantMemo: (rest ? front + rest : front.trimEnd()) || undefined,
		};
	}
	return { merchantMemo: stored };
}

export function readMemo(stored: string | undefined): Memo {
	const memoMark = MARK.exec(stored ?? '')?.[1] as MemoMark | undefined;
	return memoMark
		? { ...readTag(stored?.replace(MARK, '') || undefined), memoMark }
		: readTag(stored);
}

export function writeMemo(memo: Memo): string | undefined {
	return memo.memoMark
		? `${writeTag(memo) ?? ''} [n8n: ${memo.memoMark}]`.trimStart()
		: writeTag(memo);
}

function writeTag({ tag, merchantMemo }: Memo): string | undefined {
	if (!tag)
		return readTag(merchantMemo).merchantMemo === merchantMemo
			? merchantMemo
			: NO_TAG + merchantMemo;
	const { kind, key, fingerprint } = tag;
	const written = `${tagStart(kind, key)}${fingerprint};${checkOf(kind, encodeKey(key), fingerprint)}]`;
	return merchantMemo ? `${written} ${merchantMemo}` : written;
}

/** The Deduplication Key to report: the tag's, or else the one that the number shows. A copy has none. */
export function keyOf({
	tag,
	number,
	isCopy,
}: Pick<Invoice, 'tag' | 'number' | 'isCopy'>): string | null {
	if (isCopy) return null;
	return tag?.key ?? keyInNumber(number);
}

/** Whether it is the invoice of this key. Early invoices have no tag, and people edit memos. */
export function hasKey({ tag, number }: Invoice, key: string): boolean {
	return (tag?.kind === 'key' && tag.key === key) || isNumberOfKey(number, key);
}
