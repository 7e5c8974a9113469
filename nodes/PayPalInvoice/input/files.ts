import type { IBinaryData } from 'n8n-workflow';
import { InputError } from '../../invoice/input/problems';
import { quote, Refusal } from '../../reading/reader';
import { words } from '../../reading/texts';
import type { RunInput } from './parameters';

export interface InputFile {
	item: number;
	/** For messages. */
	name: string;
	bytes: Buffer;
}

/** Each item's files: the one that Input Binary Field names, or all of them while that is left as it is. */
export async function* filesOf(run: RunInput): AsyncGenerator<InputFile> {
	for (const item of run.rows.keys()) {
		const named = run.parameter('inputBinaryField', item) ?? 'data';
		const field = (typeof named === 'string' ? named.trim() : named) as string | IBinaryData;
		const all = run.binaryFields(item);
		// Older versions pass over the other files of an item that has the usual one.
		const takesAll =
			field === 'data' && all.length > 0 && (run.behaviours.comparesAll || !all.includes(field));
		for (const each of takesAll ? all : [field]) {
			const name = words(
				'The file',
				takesAll && all.length > 1 && quote(each),
				item > 0 && `of item ${item}`,
			);
			const bytes = await run.file(item, each);
			if (bytes instanceof Refusal) throw new InputError([`${name} ${bytes.reason}`]);
			yield { item, name, bytes };
		}
	}
}
