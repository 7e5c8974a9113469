import { decoderFor, WESTERN } from '../../../reading/encodings';

function bytesOf(encoded: string): Buffer {
	const text = encoded.replace(/\+|%([\da-f]{2})/gi, (_, hex?: string) =>
		hex ? String.fromCharCode(parseInt(hex, 16)) : ' ',
	);
	return Buffer.from(text, 'latin1');
}

/** The fields of an IPN body in the character set that it names. It accepts any bytes. */
export function decodeIpn(body: Buffer): Record<string, string> {
	const pairs = body
		.toString('latin1')
		.split('&')
		.filter(Boolean)
		.map((pair) => {
			const [name, ...value] = pair.split('=');
			return [name, value.join('=')];
		});
	const named = pairs.find(([name]) => name === 'charset')?.[1];
	const charset = named ? bytesOf(named).toString('latin1').trim() : WESTERN;
	// A misread name is better than a lost payment.
	const decode = decoderFor(charset) ?? decoderFor(WESTERN)!;
	// In UTF-16 a form's letters and digits stay ASCII, and only its escapes are wide.
	const decodeRun = /^utf-?16/i.test(charset)
		? (run: string) =>
				run
					.replaceAll('+', ' ')
					.replace(/(%[\da-f]{2})+/gi, (escapes) => decodeWide(bytesOf(escapes), decode))
		: (run: string) => decode(bytesOf(run));
	const text = (encoded: string): string =>
		encoded
			.split(/%u([\da-f]{4})/i)
			.map((part, index) => (index % 2 ? String.fromCharCode(parseInt(part, 16)) : decodeRun(part)))
			.join('');

	const fields = new Map<string, string>();
	for (const [name, value] of pairs) {
		const key = text(name);
		if (!fields.has(key)) fields.set(key, text(value));
	}
	return Object.fromEntries(fields);
}

/** TextDecoder takes plain "UTF-16" as little-endian even after a big-endian byte-order mark. */
function decodeWide(bytes: Buffer, decode: (bytes: Buffer) => string): string {
	return bytes[0] === 0xfe && bytes[1] === 0xff
		? new TextDecoder('utf-16be').decode(bytes)
		: decode(bytes);
}
