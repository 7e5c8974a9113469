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

function likelyEncoding(bytes: Buffer): string {
	// In UTF-16, digits and separators have a zero for one of their two bytes.
	const zeros = [0, 0];
	for (const [index, byte] of bytes.subarray(0, 2000).entries()) if (byte === 0) zeros[index % 2]++;
	if (Math.abs(zeros[0] - zeros[1]) > Math.min(bytes.length, 2000) / 20)
		return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
	try {
		new TextDecoder('utf-8', { fatal: true }).decode(bytes);
		return 'utf-8';
	} catch {
		return WESTERN;
	}
}

/** A byte-order mark outranks the encoding that the user names, and that outranks a guess. */
export function decodeText(bytes: Buffer, encoding?: string): string {
	return decoderFor(markedEncoding(bytes) ?? encoding ?? likelyEncoding(bytes))?.(bytes) ?? '';
}
