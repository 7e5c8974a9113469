import type { IExecuteFunctions } from 'n8n-workflow';

const EVERY_MS = 5000;

/**
 * n8n has no progress bar for a node, so a long run reports to n8n's log and, when it was started
 * from the editor, to the browser's console.
 */
export class ProgressReport {
	private readonly counts = { tasks: 0, calls: 0 };
	private reportedAt = Date.now();

	constructor(
		private readonly context: IExecuteFunctions,
		private readonly total: number,
	) {}

	count(what: 'tasks' | 'calls'): void {
		const { context, counts, total } = this;
		counts[what]++;
		if (Date.now() - this.reportedAt < EVERY_MS) return;
		this.reportedAt = Date.now();
		const done = total > 1 ? `${counts.tasks} of ${total} done, ` : '';
		const message = `${context.getNode().name}: ${done}${counts.calls} calls to PayPal so far`;
		context.logger.info(message, { executionId: context.getExecutionId() });
		context.sendMessageToUI(message);
	}
}
