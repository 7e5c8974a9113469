// A sheet is too large to hold as a tree, which is all that the bundled XML parser gives. So its tags are read as they pass.
import { restIfDue } from '../pace';
import { decodeEntities } from './entities';
import { UnreadableFile } from './tables/grid';
import { damaged } from './zip';

/** An attribute's value may hold `>`. */
const TAG = /<(\/?)(?:\w+:)?(\w+)(\s[^<>"']*(?:(?:"[^"<]*"|'[^'<]*')[^<>"']*)*|\/)?>([^<]*)/g;
/** Far longer than the 32,767 characters of a cell. */
const MAX_TEXT_LENGTH = 1_000_000;

export interface TagHandler {
	/** `text` is what follows the tag, up to the next one. */
	open(name: string, attributes: string, text: string): void;
	close?(name: string): void;
}

export async function readTags(chunks: AsyncIterable<string>, handler: TagHandler): Promise<void> {
	const read = (xml: string): void => {
		if (xml.includes('<![CDATA['))
			throw new UnreadableFile(
				'is a workbook in a form that this node cannot read. Open it in a spreadsheet program and save it again.',
			);
		for (const [, slash, name, attributes = '', text] of xml.matchAll(TAG)) {
			const isEmpty = attributes.endsWith('/');
			if (!slash) handler.open(name, attributes, isEmpty ? '' : text);
			if (slash || isEmpty) handler.close?.(name);
		}
	};
	let rest = '';
	for await (const chunk of chunks) {
		const xml = rest + chunk;
		const end = Math.max(0, xml.lastIndexOf('<'));
		read(xml.slice(0, end));
		rest = xml.slice(end);
		await restIfDue();
		if (rest.length > MAX_TEXT_LENGTH) throw damaged();
	}
	read(rest);
}

/** Gives what reads one attribute, whatever its prefix. */
export function attribute(name: string): (attributes: string) => string | undefined {
	const pattern = new RegExp(`[\\s:]${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)')`);
	return (attributes) => {
		const match = pattern.exec(attributes);
		return match ? decodeEntities(match[1] ?? match[2]) : undefined;
	};
}

/** Excel writes what XML cannot carry as `_x000D_`. */
export function plainText(written: string): string {
	const text = decodeEntities(written);
	return text.includes('_x')
		? text.replace(/_x([\da-f]{4})_/gi, (_, code: string) =>
				String.fromCharCode(parseInt(code, 16)),
			)
		: text;
}
