import type { INodeProperties, INodePropertyOptions } from 'n8n-workflow';
import type { Progress } from '../../jobs/billing/create';
import type { Gateway, RestGateway } from '../../paypal/gateway';
import type { Group } from '../input/grouping';
import type { ItemInput } from '../input/parameters';
import type { DeclaredOutput } from './shapes';

export interface Output {
	json: object;
	/** What a write did, if not what it usually does. */
	result?: string;
	isRepeat?: boolean;
	files?: Array<{ field: string; name: string; mimeType: string; bytes: Buffer }>;
	/** The input items that it comes from, if not all of the task's. */
	items?: number[];
}

/** A task's place in its run. */
export interface Turn {
	progress: Progress;
	/** Lets the next task of its lane start. */
	release(): void;
	/** Does this work once in the run, whichever items ask for it. Undefined for all but the first. */
	once<T>(name: string, work: () => Promise<T>): Promise<T | undefined>;
}

/** An item's work at PayPal, with its input already read and found sound. */
export interface Task<G extends Gateway = Gateway> {
	/** Tasks in one lane run one after the other, in input order. */
	lane?: string;
	/** What tells its write from any other, however the item that asks for it has changed. */
	write?: unknown;
	/** The same for two items that may share a claim: they ask for one thing. */
	content?(): string;
	run(gateway: G, turn: Turn): Promise<Output[]>;
}

export interface Operation<G extends Gateway = Gateway> {
	/** How it appears in the editor's list. */
	choice: INodePropertyOptions & { value: string };
	output: DeclaredOutput;
	hasFieldPicker?: false;
	fields: INodeProperties[];
	/** Its entries in Options, beside those that all operations have. */
	options?: INodeProperties[];
	/** The fields that stand below Options. */
	lastFields?: INodeProperties[];
	isRestOnly?: true;
	/** Set if it changes anything at PayPal, and so must not be repeated by Retry On Fail: its usual `result`, and that of a repeat. */
	writes?: [done: string, repeated?: string];
	/** Something to say about the whole run's output. */
	hintsOn?(outputs: object[]): string[];
	/** Which input items make one task, if not each its own. */
	group?(first: ItemInput): Group[];
	/** Reads the input, making no call. Without a task to run it gives the output at once. */
	prepare(input: ItemInput, items: number[]): Task<G> | Output[];
}

/** The runner refuses it on Classic, so its tasks get REST's gateway. */
export interface RestOperation extends Operation<RestGateway> {
	isRestOnly: true;
}

/** For work that is done once, however many items come in. */
export const asOne: Operation['group'] = ({ run }) => [{ items: [...run.rows.keys()] }];
