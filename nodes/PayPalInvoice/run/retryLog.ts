import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';
import { createHash } from 'node:crypto';
import type { Progress } from '../../jobs/billing/create';
import { type Facts, PayPalError } from '../../paypal/errors';
import { isTool } from '../../shared/nodeError';

interface RunRecord {
	runIndex: number;
	done: Record<number, INodeExecutionData[]>;
	/** The work that several items may ask for, and that has been done. */
	shared?: string[];
}

/** A write that may have happened, or that got halfway. */
interface Doubt {
	message: string;
	facts: Facts;
	progress: Progress;
}

interface Stored {
	run?: RunRecord;
	/** An agent's calls all have one context and may have one run index, so each has a record under its input's hash. */
	calls?: Record<string, RunRecord | undefined>;
	/** By the hash of the write. Two identical orders can both be in doubt. */
	inDoubt?: Record<string, Doubt[]>;
}

const hashOf = (write: unknown): string =>
	createHash('sha256')
		.update(JSON.stringify([write]))
		.digest('base64');

/**
 * What this node has done in this execution. Retry On Fail runs every item again, and the node's
 * context is the one thing that n8n keeps between those tries.
 */
export class RetryLog {
	private readonly stored: Stored;
	private readonly run: RunRecord;
	/** The writes that earlier tries left in doubt, until an item of this try asks for the same write. */
	private readonly unmet: Map<string, Doubt[]>;

	private readonly callName?: string;
	private readonly underWay = new Map<string, Promise<unknown>>();

	constructor(context: IExecuteFunctions) {
		this.stored = context.getContext('node');
		// In a loop the node runs again with new items under the same indexes.
		const runIndex = context.getWorkflowDataProxy(0).$runIndex as number;
		if (isTool(context.getNode()))
			this.callName = hashOf(context.getInputData().map(({ json }) => json));
		const earlier = this.callName ? this.stored.calls?.[this.callName] : this.stored.run;
		this.run = earlier?.runIndex === runIndex ? earlier : { runIndex, done: {} };
		if (this.callName) (this.stored.calls ??= {})[this.callName] = this.run;
		else this.stored.run = this.run;
		this.unmet = new Map(
			Object.entries(this.stored.inDoubt ?? {}).map(([key, doubts]) => [key, [...doubts]]),
		);
	}

	async once(
		index: number,
		write: unknown,
		work: (progress: Progress) => Promise<INodeExecutionData[]>,
	): Promise<INodeExecutionData[]> {
		const { done } = this.run;
		if (index in done) return done[index];
		const doubt = this.unmet.size > 0 ? this.unmet.get(hashOf(write))?.shift() : undefined;
		if (doubt && !doubt.progress.created) throw new PayPalError(doubt.message, doubt.facts);

		const progress = doubt?.progress ?? {};
		done[index] = await work(progress).catch((error: unknown) => {
			if (!doubt && error instanceof PayPalError && error.facts.mustNotRepeat)
				this.doubtsOf(write).push({ message: error.message, facts: error.facts, progress });
			throw error;
		});
		if (doubt) this.doubtsOf(write).splice(this.doubtsOf(write).indexOf(doubt), 1);
		return done[index];
	}

	/** Does this work once in the run and its retries. Undefined for all but the first to ask; a failure is everyone's. */
	async share<T>(name: string, work: () => Promise<T>): Promise<T | undefined> {
		const earlier = this.underWay.get(name);
		if (earlier ?? this.run.shared?.includes(name)) {
			await earlier;
			return undefined;
		}
		const own = work();
		this.underWay.set(name, own);
		const result = await own;
		(this.run.shared ??= []).push(name);
		return result;
	}

	/** After a run without failures there is no retry, and n8n would save all this for nothing. */
	close(): void {
		if (this.callName) delete this.stored.calls?.[this.callName];
		else if (this.stored.run === this.run) delete this.stored.run;
	}

	private doubtsOf(write: unknown): Doubt[] {
		return ((this.stored.inDoubt ??= {})[hashOf(write)] ??= []);
	}
}
