const { inflateSync } = require('node:zlib');

const streamsOf = (bytes) =>
	Array.from(
		bytes.toString('latin1').matchAll(/FlateDecode.*?stream\n(.*?)\nendstream/gs),
		([, packed]) => inflateSync(Buffer.from(packed, 'latin1')).toString('latin1'),
	);

/** The e-invoice inside a Factur-X file. */
const attachedXml = (bytes) => streamsOf(bytes).find((stream) => stream.startsWith('<?xml'));

/** A PDF's text, once for each of its fonts: a piece is right only in the font that it was written in. */
function pdfText(bytes) {
	const streams = streamsOf(bytes);
	const pieces = streams
		.flatMap((stream) => stream.match(/\[<.*?\] TJ/g) ?? [])
		.map((piece) =>
			piece
				.match(/(?<=<)\w+/g)
				.join('')
				.match(/.{4}/g),
		);
	return streams
		.filter((stream) => stream.includes('beginbfrange'))
		.map((map) =>
			Array.from(/\[(.*)\]/.exec(map)[1].matchAll(/<(\w{4})/g), ([, code]) =>
				String.fromCharCode(parseInt(code, 16)),
			),
		)
		.map((letters) =>
			pieces
				.map((glyphs) => glyphs.map((glyph) => letters[parseInt(glyph, 16)]).join(''))
				.join('\n'),
		)
		.join('\n');
}

module.exports = { attachedXml, pdfText };
