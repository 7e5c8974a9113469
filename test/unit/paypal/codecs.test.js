const { fc } = require('../../support/jest');
const { decodeReply, ENCODERS } = require('../../../dist/nodes/paypal/classic/codecs');
const { pngIn } = require('../../../dist/nodes/paypal/rest/qrCode');
const wire = require('../../simulator/classic/wire');

const FORMATS = Object.keys(ENCODERS);
const piece = fc.oneof(
	fc.string({ unit: 'grapheme', minLength: 1 }),
	fc.constantFrom(
		'&amp;',
		'&#38;',
		']]>',
		'<![CDATA[',
		'<!DOCTYPE',
		'\r\n',
		' ',
		'+',
		'%41',
		'=',
		'0151',
		'1e3',
		'true',
	),
);
const text = fc.array(piece, { minLength: 1, maxLength: 5 }).map((pieces) => `.${pieces.join('')}`);
const message = fc.record({
	note: text,
	itemList: fc.record({
		item: fc.array(fc.record({ name: text }), { minLength: 1, maxLength: 12 }),
	}),
});
const plain = (value) => JSON.parse(JSON.stringify(value));

describe.each(FORMATS)('%s', (format) => {
	it('is read by the simulator as the node wrote it', () => {
		fc.assert(
			fc.property(message, (sent) => {
				const { tree } = wire.read(format, ENCODERS[format].encode('Test', sent));
				expect(plain({ note: tree.note, item: [tree.itemList.item].flat() })).toEqual({
					note: sent.note,
					item: sent.itemList.item,
				});
			}),
		);
	});

	it('is read by the node as the simulator wrote it', () => {
		fc.assert(
			fc.property(
				message,
				(sent) =>
					void expect(decodeReply(wire.write(format, 'TestResponse', sent).body)).toEqual(
						plain(sent),
					),
			),
		);
	});
});

it.each(['JSON', 'XML', 'SOAP'])('%s cut short anywhere is no message', (format) => {
	const { body } = wire.write(format, 'TestResponse', {
		responseEnvelope: { ack: 'Success' },
		totalAmount: '123.45',
	});
	for (let length = 0; length < body.length; length++)
		expect(decodeReply(body.slice(0, length))).toBeUndefined();
});

it('reads XML whatever its prefixes, layout, entities and CDATA', () => {
	const xml =
		'\ufeff<?xml version="1.0"?>\n<a:R xmlns:a="u">\n <a:note>&lt;&#x65E5;&#26412;<![CDATA[<!DOCTYPE &amp; <![CDATA[]]>&amp;lt;</a:note>\n <error><parameter name="P">x</parameter></error>\n</a:R>';
	expect(decodeReply(xml)).toEqual({
		note: '<日本<!DOCTYPE &amp; <![CDATA[&lt;',
		error: [{ parameter: ['x'] }],
	});
});

it('refuses XML with a DOCTYPE', () => {
	expect(decodeReply('<!DOCTYPE R [<!ENTITY a "b">]><R><note>&a;</note></R>')).toBeUndefined();
});

it('never throws on a reply, and lets none reach a prototype', () => {
	const bit = fc.constantFrom(
		'<',
		'>',
		'</',
		'a',
		'.',
		'(0)',
		'(9999)',
		'=',
		'&',
		'{',
		'"',
		':',
		'}',
		'__proto__',
		'constructor',
		'prototype',
		'%',
	);
	fc.assert(
		fc.property(fc.array(bit, { maxLength: 14 }), (bits) => void decodeReply(bits.join(''))),
		{ numRuns: 3000 },
	);
	decodeReply('constructor.prototype.a=1&__proto__.a=1');
	expect({}.a).toBeUndefined();
});

it('finds a QR code raw, as Base64 and in multipart, but not half of one', async () => {
	const png = await require('qrcode').toBuffer('x');
	const base64 = png.toString('base64');
	const forms = [
		png,
		base64,
		base64.replace(/.{76}/g, '$&\r\n'),
		`--b\r\nContent-Type: image/png\r\n\r\n${base64}\r\n--b--`,
		Buffer.concat([Buffer.from('--b\r\n\r\n'), png, Buffer.from('\r\n--b--')]),
	];
	for (const form of forms) expect(pngIn(Buffer.from(form))).toEqual(png);
	expect(pngIn(Buffer.from(base64.slice(0, 200)))).toBeUndefined();
});
