// The build gives a font file as its bytes.
declare module '*.ttf' {
	const bytes: Uint8Array;
	export default bytes;
}

// Its own types need a newer module resolution than n8n's.
declare module 'fontkit' {
	export function create(bytes: Uint8Array): { hasGlyphForCodePoint(codePoint: number): boolean };
}
