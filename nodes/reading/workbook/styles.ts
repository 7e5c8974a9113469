// What a cell's style says of its number: that it is a date, or to how many decimals it is shown.
import { attribute, readTags } from '../xmlTags';
import { damaged } from '../zip';

export type NumberStyle = 'date' | number | undefined;

/** The formats that Excel has built in, and so does not write out. The higher ones are East Asian. */
const isBuiltInDate = (id: number): boolean =>
	(id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
const WITH_TWO_DECIMALS = [2, 4, 7, 8, 39, 40, 43, 44];
/** Excel's own limit is about 65,000. */
const MAX_STYLES = 100_000;

const [formatIdIn, codeIn] = ['numFmtId', 'formatCode'].map(attribute);

function styleOf(id: number, code: string | undefined): NumberStyle {
	if (code === undefined)
		return isBuiltInDate(id) ? 'date' : WITH_TWO_DECIMALS.includes(id) ? 2 : undefined;
	const bare = code.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
	if (/[dy]/i.test(bare)) return 'date';
	// Fewer decimals hide cents, which still count.
	return /%|e[+-]/i.test(bare) ? undefined : /\.(0{2,})(?![#?0])/.exec(bare)?.[1].length;
}

/** By the style's index. */
export async function numberStyles(chunks: AsyncIterable<string>): Promise<NumberStyle[]> {
	const codes = new Map<number, string | undefined>();
	const styles: NumberStyle[] = [];
	let list = '';
	await readTags(chunks, {
		open(name, attributes) {
			if (name === 'numFmts' || name === 'cellXfs') list = name;
			const id = Number(formatIdIn(attributes));
			if (name === 'numFmt' && list === 'numFmts') codes.set(id, codeIn(attributes));
			if (name === 'xf' && list === 'cellXfs') styles.push(styleOf(id, codes.get(id)));
			if (styles.length + codes.size > MAX_STYLES) throw damaged();
		},
		close: (name) => void (name === list && (list = '')),
	});
	return styles;
}
