import type { IBinaryData, IBinaryKeyData, IExecuteFunctions } from 'n8n-workflow';

import { missing, Problems } from '../../invoice/input/problems';
import type { InputSettings } from '../../invoice/input/shape';
import type { Api } from '../../invoice/model';
import { at, type Fields, isRecord, textAt } from '../../reading/json';
import { isBlank, quote, type Reader, readWith, Refusal, unwrapped } from '../../reading/reader';
import { MAX_FILE_MEGABYTES } from '../../reading/tables/grid';
import { fromText, listOf, oneOf, readBoolean, readText } from '../../reading/texts';
import { isTool } from '../../shared/nodeError';
import { type Behaviours, behavioursOf, readingRulesOf } from '../versions';

const readDateFormat = oneOf(['auto', 'dayFirst', 'monthFirst']);

const readNumberFormat = fromText(
	(text) =>
		(['auto', '1,234.56', '1.234,56'] as const).find((known) => known === text) ??
		new Refusal('is not known. Choose one from the list.'),
);
const readApi = oneOf(['rest', 'classic']);
const readAmountUnit = oneOf(['major', 'minor']);
const readQuantityUnit = oneOf(['given', 'minutes', 'seconds', 'milliseconds']);
const readNames = listOf(readText);
const readRateFormat = oneOf(['auto', 'percent', 'fraction']);

function hasExpression(value: unknown): boolean {
	if (typeof value === 'string') return value.startsWith('=');
	return typeof value === 'object' && value !== null && Object.values(value).some(hasExpression);
}

/** The parameters that the newest form has under Options. A program may still give them beside it. */
const ALSO_IN_OPTIONS = ['expectedTax', 'amountPaid', 'number'];

/** A parameter as it stands in the workflow. */
interface Written {
	path: string;
	value: unknown;
	isExpression: boolean;
}

/** The node's parameters and input items in one run. */
export class RunInput {
	readonly api: Api;
	readonly timezone: string;
	readonly rows: Fields[];
	/** Whether an AI agent is calling. */
	readonly isTool: boolean;
	readonly behaviours: Behaviours;
	/** What readers need to know before an item's own options. */
	readonly settings: Readonly<InputSettings>;

	/** Whether nobody can really be billed: in Preview, and with a sandbox credential. */
	isHarmless = false;
	/** Shown above the output, once for the whole run. */
	readonly hints = new Set<string>();
	private readonly written = new Map<string, Written>();

	constructor(private readonly context: IExecuteFunctions) {
		this.api = context.getNodeParameter('authentication', 0) === 'classic' ? 'classic' : 'rest';
		this.isTool = isTool(context.getNode());
		this.behaviours = behavioursOf(context.getNode().typeVersion);
		this.timezone = context.getTimezone();
		this.settings = {
			api: this.api,
			timezone: this.timezone,
			...readingRulesOf(this.behaviours, this.parameter('inputMode', 0) === 'order'),
		};
		this.rows = context.getInputData().map((item) => item.json);
	}

	get hasFile(): boolean {
		return this.binaryFields(0).length > 0;
	}

	binaryFields(index: number): string[] {
		return Object.keys(this.binariesOf(index));
	}

	/** In n8n's combined binary mode, an item has its files among its other data. */
	private binariesOf(index: number): IBinaryKeyData {
		const item = this.context.getInputData()[index];
		const combined = isRecord(item?.json._files) ? Object.entries(item.json._files) : [];
		return {
			...(Object.fromEntries(
				combined.filter(([, file]) => textAt(file, 'mimeType')),
			) as IBinaryKeyData),
			...item?.binary,
		};
	}

	/** An item's binary data. One over the limit is refused before it is loaded. */
	async file(index: number, named: string | IBinaryData): Promise<Buffer | Refusal> {
		const { helpers } = this.context;
		const isCombined =
			typeof named === 'string' && !this.context.getInputData()[index]?.binary?.[named];
		const field = isCombined ? (this.binariesOf(index)[named] ?? named) : named;

		const binary = this.binaryIn(index, field);
		if (binary instanceof Refusal) return binary;
		const size = binary.id
			? (await helpers.getBinaryMetadata(binary.id)).fileSize
			: (binary.data.length * 3) / 4;
		return size > MAX_FILE_MEGABYTES * 1e6
			? new Refusal(
					`is over the limit of ${MAX_FILE_MEGABYTES} MB. Export a shorter period, or fewer columns.`,
				)
			: await helpers.getBinaryDataBuffer(index, field);
	}

	private binaryIn(index: number, field: string | IBinaryData): IBinaryData | Refusal {
		try {
			return this.context.helpers.assertBinaryData(index, field);
		} catch {
			const fields = this.binaryFields(index).map(quote).join(', ');
			return new Refusal(
				fields
					? `is not in the field ${quote(field)}; the item has ${fields}. Enter that name as Input Binary Field.`
					: 'is missing, as the item has no binary data. Have the node before this one give its response as a file.',
			);
		}
	}

	isExpression(name: string): boolean {
		return this.asWritten(name).isExpression;
	}

	/** A parameter without an expression is the same for every item, so n8n is asked once. */
	parameter(name: string, index: number): unknown {
		const { path, value, isExpression } = this.asWritten(name);
		return isExpression
			? this.context.getNodeParameter(path, index, null, { skipValidation: true })
			: value;
	}

	asWritten(name: string): Written {
		let entry = this.written.get(name);
		if (!entry) {
			const isOption =
				ALSO_IN_OPTIONS.includes(name) && at(this.asWritten('options').value, name) !== undefined;
			const path = isOption ? `options.${name}` : name;
			const value: unknown = this.context.getNodeParameter(path, 0, null, { rawExpressions: true });
			this.written.set(name, (entry = { path, value, isExpression: hasExpression(value) }));
		}
		return entry;
	}
}

/** One item's view of the parameters. What cannot be read is noted in `problems`. */
export class ItemInput {
	readonly settings: Readonly<InputSettings>;
	readonly options: Fields;
	readonly shape: OutputShape;
	/** The keys and numbers that this item bills under, as a message names them. */
	readonly claims = new Set<string>();
	/** The key that it bills under, even if it goes on to fail. */
	key?: string;

	constructor(
		readonly run: RunInput,
		readonly index: number,
		readonly problems = new Problems(),
	) {
		this.options = this.collection('options');
		this.settings = run.settings;
		const chosen = <T extends string>(
			name: string,
			read: Reader<T>,
		): Exclude<T, 'auto' | 'given'> | undefined => {
			const value = this.option(name, read);
			return value === 'auto' || value === 'given'
				? undefined
				: (value as Exclude<T, 'auto' | 'given'>);
		};
		this.settings = {
			...run.settings,
			api: this.option('checkFor', readApi) ?? run.api,
			rateFormat: chosen('rateFormat', readRateFormat),
			amountUnit: chosen('amountUnit', readAmountUnit),
			quantityUnit: chosen('quantityUnit', readQuantityUnit),
			dateFormat: chosen('dateFormat', readDateFormat),
			numberFormat: chosen('numberFormat', readNumberFormat),
		};
		this.shape = {
			simplify: this.option('simplify', readBoolean) ?? true,
			behaviours: run.behaviours,
			picked: this.option('outputFields', readNames),
		};
	}

	value(name: string): unknown {
		return this.run.parameter(name, this.index);
	}

	collection(name: string): Fields {
		const value = this.value(name);
		if (isRecord(value)) return value;
		if (!isBlank(value))
			this.problems.add(name, 'is not a set of fields. Add its fields one by one.');
		return {};
	}

	/** Reads a value that may be left empty. */
	optional<T>(name: string, read: Reader<T>, value = this.value(name)): T | undefined {
		const single = unwrapped(value, this.settings);
		return isBlank(single)
			? undefined
			: this.problems.take(name, readWith(read, single, this.settings));
	}

	/** The result counts only if `problems` stays empty, which the runner checks before any call. */
	required<T>(name: string, read: Reader<T>, value = this.value(name)): T {
		if (isBlank(unwrapped(value, this.settings))) this.problems.add(name, missing(name, value));
		return this.optional(name, read, value ?? null) as T;
	}

	option<T>(name: string, read: Reader<T>): T | undefined {
		return this.optional(name, read, this.options[name] ?? null);
	}
}

export interface OutputShape {
	simplify: boolean;
	behaviours: Behaviours;
	/** The fields that the user has picked, if any. */
	picked?: string[];
}
