const PNG_START = Buffer.from('89504e470d0a1a0a', 'hex');

const PNG_END = Buffer.from('49454e44ae426082', 'hex');

/** The whole PNG in a body that holds it raw or as Base64, bare or inside multipart or JSON. */
export function pngIn(body: Buffer): Buffer | undefined {
	const encoded = /iVBORw0KGgo[A-Za-z0-9+/\\\s]*/.exec(body.toString('latin1'))?.[0] ?? '';
	const bytes = body.includes(PNG_START)
		? body
		: Buffer.from(encoded.replace(/\\[rn]/g, ''), 'base64');
	const [start, end] = [bytes.indexOf(PNG_START), bytes.lastIndexOf(PNG_END)];
	return start >= 0 && end > start ? bytes.subarray(start, end + PNG_END.length) : undefined;
}
