import { mapPaced } from '../pace';
import { quote, Refusal } from './reader';
import { fromText } from './texts';

export const WESTERN = 'windows-1252';

/** Undefined for a character set that is not known. */
export function decoderFor(charset: string): ((bytes: Buffer) => string) | undefined {
	try {
		const decoder = new TextDecoder(charset);
		// Outside streaming, some Node releases read windows-1252 as Latin-1 and lose ’ and €.
		return (bytes) => decoder.decode(bytes, { stream: true }) + decoder.decode();
	} catch {
		return undefined;
	}
}

export const readEncoding = fromText((name) =>
	decoderFor(name)
		? name
		: new Refusal(
				`${quote(name)} is not a known encoding. Enter one such as windows-1250 or shift_jis.`,
			),
);

function markedEncoding(bytes: Buffer): string | undefined {
	const start = bytes.toString('hex', 0, 3);
	if (start === 'efbbbf') return 'utf-8';
	return start.startsWith('fffe') ? 'utf-16le' : start.startsWith('feff') ? 'utf-16be' : undefined;
}

export function likelyEncoding(bytes: Buffer): string {
	// In UTF-16, digits and separators have a zero for one of their two bytes.
	const zeros = [0, 0];
	for (const [index, byte] of bytes.subarray(0, 2000).entries()) if (byte === 0) zeros[index % 2]++;
	if (Math.abs(zeros[0] - zeros[1]) > Math.min(bytes.length, 2000) / 20)
		return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
	return 'utf-8';
}

/** Any bytes are valid windows-1252, so this is asked first. Japanese comes in runs, from bytes that Western text seldom has. */
function isShiftJis(bytes: Buffer): boolean {
	const start = bytes.subarray(0, 20_000);
	const high = start.filter((byte) => byte >= 0x80);
	if (high.filter((byte) => byte < 0xa0).length < high.length / 4) return false;
	const text = decoderFor('shift_jis')?.(start) ?? '';
	const count = (pattern: RegExp): number => text.match(pattern)?.join('').length ?? 0;
	const inRuns = count(/[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff9f]{2,}/g);
	return inRuns >= 4 && inRuns >= 0.7 * count(/[^\p{ASCII}]/gu) && count(/\ufffd/g) <= 1;
}

const CHUNK_BYTES = 2 ** 20;

async function decodeAs(bytes: Buffer, encoding: string, fatal = false): Promise<string> {
	const decoder = new TextDecoder(encoding, { fatal });
	const starts = Array.from(
		{ length: Math.ceil(bytes.length / CHUNK_BYTES) },
		(_, index) => index * CHUNK_BYTES,
	);
	let endsInReturn = false;
	const parts = await mapPaced(starts, (start) => {
		const part = decoder.decode(bytes.subarray(start, start + CHUNK_BYTES), { stream: true });
		const own = endsInReturn ? part.replace(/^\n/, '') : part;
		endsInReturn = part.endsWith('\r');
		return own.replace(/\r\n?/g, '\n');
	});
	return parts.join('') + decoder.decode();
}

/** Text whose lines end in `\n`. A byte-order mark outranks the encoding that the user names, and that outranks a guess. */
export async function decodeText(bytes: Buffer, encoding?: string): Promise<string> {
	const stated = markedEncoding(bytes) ?? encoding;
	if (stated) return await decodeAs(bytes, stated);
	const likely = likelyEncoding(bytes);
	return await decodeAs(bytes, likely, likely === 'utf-8').catch(
		async () => await decodeAs(bytes, isShiftJis(bytes) ? 'shift_jis' : WESTERN),
	);
}
