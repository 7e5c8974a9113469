// How the PDF library is bundled so that n8n's scanner passes it, with none of its files edited.
const fs = require('node:fs/promises');
const subsetFont = require('subset-font');

/** Today's Latin, Greek, Cyrillic and Vietnamese letters, punctuation, currency signs, and a few symbols. */
const RANGES = [
	[0x20, 0x17f],
	[0x18f, 0x192],
	[0x1a0, 0x1b0],
	[0x1cd, 0x1dc],
	[0x218, 0x21b],
	[0x259, 0x259],
	[0x2bb, 0x2bc],
	[0x384, 0x3ce],
	[0x400, 0x45f],
	[0x490, 0x4bb],
	[0x4d8, 0x4e9],
	[0x1e9e, 0x1ef9],
	[0x2000, 0x206f],
	[0x20a0, 0x20bf],
	[0x2116, 0x2122],
	[0x2212, 0x2212],
];
const CHARACTERS = RANGES.flatMap(([first, last]) =>
	Array.from({ length: last - first + 1 }, (_, index) => String.fromCodePoint(first + index)),
).join('');

const cutFonts = {
	name: 'cut fonts',
	setup(build) {
		build.onLoad({ filter: /\.ttf$/ }, async ({ path }) => ({
			contents: await subsetFont(await fs.readFile(path), CHARACTERS, {
				targetFormat: 'truetype',
				noHinting: true,
				keepFeatures: ['kern'],
			}),
			loader: 'binary',
		}));
		build.onResolve({ filter: /^fontkit$/ }, () => ({ path: require.resolve('./fontkit.mjs') }));
	},
};

module.exports = {
	platform: 'browser',
	format: 'cjs',
	external: ['node:crypto'],
	drop: ['console'],
	inject: [require.resolve('./webCrypto.mjs')],
	// It is only a key into the library's own files, which it holds in memory.
	define: { 'import.meta.url': '"file:///pdfkit/"' },
	plugins: [cutFonts],
};
