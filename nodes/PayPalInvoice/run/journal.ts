import { createHash } from 'node:crypto';
import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';
import { type Facts, PayPalError } from '../../paypal/errors';
import type { Progress } from '../../paypal/once/create';

interface RunRecord {
	runIndex: number;
	done: Record<number, INodeExecutionData[]>;
	progress: Record<number, Progress>;
}

interface Stored {
	run?: RunRecord;
	doubts?: Record<string, { message: string; facts: Facts }>;
}

/**
 * What this node has done in this execution. Retry On Fail runs every item again, and the node's
 * context is the one thing that n8n keeps between those tries.
 */
export class Journal {
	private readonly stored: Stored;
	private readonly run: RunRecord;

	constructor(private readonly context: IExecuteFunctions) {
		this.stored = context.getContext('node');
		// In a loop the node runs again with new items under the same indexes.
		const runIndex = context.getWorkflowDataProxy(0).$runIndex as number;
		this.run =
			this.stored.run?.runIndex === runIndex
				? this.stored.run
				: { runIndex, done: {}, progress: {} };
		this.stored.run = this.run;
	}

	async once(
		index: number,
		work: (progress: Progress) => Promise<INodeExecutionData[]>,
	): Promise<INodeExecutionData[]> {
		const { done, progress } = this.run;
		if (index in done) return done[index];
		const doubt = this.stored.doubts?.[this.doubtKey(index)];
		if (doubt && !progress[index]?.created) throw new PayPalError(doubt.message, doubt.facts);

		done[index] = await work((progress[index] ??= {})).catch((error: unknown) => {
			if (error instanceof PayPalError && error.facts.mustNotRepeat) {
				(this.stored.doubts ??= {})[this.doubtKey(index)] = {
					message: error.message,
					facts: error.facts,
				};
			}
			throw error;
		});
		delete progress[index];
		return done[index];
	}

	/** After a run without failures there is no retry, and n8n would save all this for nothing. */
	close(): void {
		if (this.stored.run === this.run) delete this.stored.run;
	}

	/** By content, as an AI agent's retry and a loop from the error output each count as a new run. */
	private doubtKey(index: number): string {
		const { error, ...json } = this.context.getInputData()[index].json;
		return `${index}:${createHash('sha256').update(JSON.stringify(json)).digest('base64')}`;
	}
}
