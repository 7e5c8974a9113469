import type { IExecuteFunctions } from 'n8n-workflow';

const EVERY_MS = 5000;

/**
 * Gives what to call after each task. n8n has no progress bar for a node, so a long run reports to
 * n8n's log and, when it was started from the editor, to the browser's console.
 */
export function progressReporter(context: IExecuteFunctions, total: number): () => void {
	let done = 0;
	let reportedAt = Date.now();
	return () => {
		if (++done === total || Date.now() - reportedAt < EVERY_MS) return;
		reportedAt = Date.now();
		const message = `${context.getNode().name}: ${done} of ${total} done`;
		context.logger.info(message, { executionId: context.getExecutionId() });
		context.sendMessageToUI(message);
	};
}
