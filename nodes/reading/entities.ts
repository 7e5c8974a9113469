// The HTML entities that shops leave in names.

const NAMED = new Map(
	Object.entries({
		amp: '&',
		lt: '<',
		gt: '>',
		quot: '"',
		apos: "'",
		nbsp: ' ',
		ndash: '–',
		mdash: '—',
		hellip: '…',
		lsquo: '‘',
		rsquo: '’',
		ldquo: '“',
		rdquo: '”',
		bdquo: '„',
		laquo: '«',
		raquo: '»',
		copy: '©',
		reg: '®',
		trade: '™',
		euro: '€',
		pound: '£',
		yen: '¥',
		deg: '°',
		times: '×',
		middot: '·',
		bull: '•',
		frac12: '½',
		frac14: '¼',
		frac34: '¾',
		sup2: '²',
		sup3: '³',
		szlig: 'ß',
		aelig: 'æ',
		AElig: 'Æ',
		oslash: 'ø',
		Oslash: 'Ø',
		oelig: 'œ',
		OElig: 'Œ',
	}),
);

/** In `&eacute;` and its kin, what follows the letter. */
const ACCENTS = new Map(
	Object.entries({
		grave: '\u0300',
		acute: '\u0301',
		circ: '\u0302',
		tilde: '\u0303',
		uml: '\u0308',
		ring: '\u030a',
		caron: '\u030c',
		cedil: '\u0327',
	}),
);

function characterNamed(name: string): string | undefined {
	if (name.startsWith('#')) {
		const point = Number(`0${name.slice(1)}`);
		const isPrintable =
			point <= 0x10ffff && !/[^\P{Cc}\t\n\r]|\p{Cs}/u.test(String.fromCodePoint(point));
		return isPrintable ? String.fromCodePoint(point) : undefined;
	}
	const accent = ACCENTS.get(name.slice(1));
	return NAMED.get(name) ?? (accent && (name[0] + accent).normalize());
}

/** Decodes in one pass. What is no entity stays as it is. */
export function decodeEntities(text: string): string {
	return text.includes('&')
		? text.replace(
				/&(#x[\da-f]{1,6}|#\d{1,7}|[a-z]\w{1,7});/gi,
				(whole, name: string) => characterNamed(name) ?? whole,
			)
		: text;
}
