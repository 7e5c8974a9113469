import { type Failure, type INode, NodeApiError, NodeOperationError } from 'n8n-workflow';
import { InputError, labelOf } from '../invoice/input/problems';
import { PayPalError } from '../paypal/errors';
import { textAt } from '../reading/json';

const MAX_PROBLEMS = 25;

export interface Explanation {
	/** What is wrong. */
	message: string;
	/** What to do, and what PayPal's support would ask for. */
	description: string;
}

function explainInput({ problems }: InputError): Explanation {
	if (problems.length === 1) {
		const [, message = problems[0], description = ''] =
			/^(.*\.) ([A-Z][^"]*)$/s.exec(problems[0]) ?? [];
		return { message, description };
	}
	const listed = problems
		.slice(0, MAX_PROBLEMS)
		.map((problem, index) => `${index + 1}. ${problem}`);
	if (problems.length > MAX_PROBLEMS) listed.push(`And ${problems.length - MAX_PROBLEMS} more.`);
	return { message: `The input has ${problems.length} problems`, description: listed.join('\n') };
}

function explainPayPal({ message, facts }: PayPalError): Explanation {
	const references = [
		facts.field &&
			facts.errorId &&
			`Field: ${/^[a-z]+$/i.test(facts.field) ? labelOf(facts.field) : facts.field}.`,
		facts.httpStatus && `HTTP status: ${facts.httpStatus}.`,
		facts.errorId && `PayPal error ID: ${facts.errorId}.`,
		facts.correlationId && `Correlation ID: ${facts.correlationId}.`,
	];
	return { message, description: [facts.fix, ...references].filter(Boolean).join(' ') };
}

export function explain(error: unknown, itemIndex?: number): Explanation {
	let explanation = {
		message: textAt(error, 'message') ?? String(error),
		description: textAt(error, 'description') ?? '',
	};
	if (error instanceof InputError) explanation = explainInput(error);
	if (error instanceof PayPalError) explanation = explainPayPal(error);
	const message = explanation.message.replace(/\.$/, '');
	return {
		...explanation,
		message: itemIndex === undefined ? message : `${message} [item ${itemIndex}]`,
	};
}

/** Whether an AI agent is calling the node. */
export const isTool = ({ type }: INode): boolean => type.endsWith('Tool');

/** What n8n is told of the cause, so that it can back off or ask for a new credential. */
function failureOf(error: unknown): Failure | undefined {
	if (error instanceof InputError) return { cause: 'configuration-invalid' };
	if (!(error instanceof PayPalError)) return undefined;
	const { kind, outcome, retryAfterMs, mustNotRepeat } = error.facts;
	if (kind === 'throttled') return { cause: 'rate-limited', retryAfterMs };
	if (kind === 'denied') return { cause: 'credential-invalid' };
	return outcome === 'refused' || mustNotRepeat
		? undefined
		: { cause: 'temporarily-unavailable', retryAfterMs };
}

/** One of n8n's errors, holding words and IDs only: never a request, and so never a secret. */
export function toNodeError(
	node: INode,
	error: unknown,
	itemIndex?: number,
	remarks: string[] = [],
): NodeApiError | NodeOperationError {
	if (error instanceof NodeApiError && remarks.length === 0) return error;
	const { message: fault, description: advice } = explain(error, itemIndex);
	const failure = failureOf(error);
	// An agent is shown the message alone.
	const message = isTool(node) ? [`${fault}.`, advice, ...remarks].join(' ').trim() : fault;
	// The editor shows a description as HTML.
	const description = [advice, ...remarks]
		.filter(Boolean)
		.join('\n')
		.replace(/&(?=#?\w+;)/g, '&amp;')
		.replaceAll('<', '&lt;')
		.replaceAll('\n', ' <br>');
	const facts = error instanceof PayPalError ? error.facts : undefined;
	const nodeError = facts
		? new NodeApiError(
				node,
				{ errorId: facts.errorId ?? null, correlationId: facts.correlationId ?? null },
				{ message, description, itemIndex, httpCode: facts.httpStatus?.toString(), failure },
			)
		: new NodeOperationError(node, message, { description, itemIndex, failure });
	// n8n swaps a message that holds a word such as ECONNRESET for one of its own.
	nodeError.message = message;
	// It also guesses a code from any number that it finds, such as PayPal's error ID.
	if (nodeError instanceof NodeApiError) nodeError.httpCode = facts?.httpStatus?.toString() ?? null;
	return nodeError;
}

/** When a trigger fails to start, n8n shows the message alone. */
export function toActivationError(node: INode, error: unknown): Error {
	const { message, description } = explain(error);
	return Object.assign(toNodeError(node, error), { message: `${message}. ${description}`.trim() });
}
