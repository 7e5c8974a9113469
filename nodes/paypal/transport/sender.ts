import { sleep } from 'n8n-workflow';

import { pLimit } from '../../vendor';
import { attempt, PayPalError, refusedError, type CallOutcome } from '../errors';
import { n8nHttp, type Helpers, type Http } from './http';

export interface SenderSettings {
	timeoutMs: number;
	concurrency?: number;
	/** Off where someone is waiting who will ask again anyway. */
	retries?: boolean;
	/** The longest that it waits when PayPal says to slow down. */
	maxWaitMs?: number;
	/** For a dry run. Every write to PayPal passes through `write`, which then refuses it. */
	isReadOnly?: boolean;
	stop?: AbortSignal;
	onCall?(): void;
}

type Call<T> = (http: Http) => Promise<T>;

const FIRST_DELAY_MS = 250;
const MAX_DELAY_MS = 8000;
const MAX_RETRY_AFTER_MS = 120_000;
const MAX_TRIES = 4;
/** Being told to slow down is no fault, so it gets more patience. */
const MAX_THROTTLED_TRIES = 9;

/** Jitter keeps workers that failed together from coming back together. */
function backOff(round: number): number {
	return Math.min(MAX_DELAY_MS, FIRST_DELAY_MS * 2 ** round) * (0.5 + Math.random() / 2);
}

/** Every call of one run goes through here: retries, back-off, and slowing down on 429. */
export class Sender {
	private readonly http: Http;
	private readonly slots: ReturnType<typeof pLimit>;
	private readonly fullSpeed: number;
	private readonly whenStopped: Promise<unknown>;
	private quietUntil = 0;
	private successes = 0;

	constructor(
		helpers: Helpers,
		private readonly settings: SenderSettings,
	) {
		this.http = n8nHttp(helpers, settings.timeoutMs, settings.stop);
		this.fullSpeed = settings.concurrency ?? 1;
		this.slots = pLimit(this.fullSpeed);
		this.whenStopped = new Promise((resolve) =>
			settings.stop?.addEventListener('abort', resolve, { once: true }),
		);
	}

	/** For a call that changes nothing. */
	async read<T>(call: Call<T>): Promise<T> {
		return await this.send(call, ['notDone', 'unknown']);
	}

	/** For a call that changes something: repeated only when it is known not to have happened. */
	async write<T>(call: Call<T>): Promise<T> {
		if (this.settings.isReadOnly)
			throw refusedError(
				'This step cannot be tried in a dry run, and nothing was written',
				'Turn off Dry Run in Options to do it.',
			);
		return await this.send(call, ['notDone']);
	}

	async pause(round: number): Promise<void> {
		await this.wait(backOff(round));
	}

	private mayWait(ms: number): boolean {
		return this.settings.retries !== false && ms <= (this.settings.maxWaitMs ?? MAX_RETRY_AFTER_MS);
	}

	private async wait(ms: number): Promise<void> {
		await Promise.race([sleep(ms), this.whenStopped]);
	}

	private async send<T>(call: Call<T>, repeatable: CallOutcome[]): Promise<T> {
		for (let tries = 1; ; tries++) {
			const result = await this.slots(async () => await this.sendOnce(call));
			if (!(result instanceof PayPalError)) return result;
			const { outcome, kind, retryAfterMs = 0 } = result.facts;
			const mayRetry = repeatable.includes(outcome) && this.mayWait(retryAfterMs);
			if (!mayRetry || tries >= (kind === 'throttled' ? MAX_THROTTLED_TRIES : MAX_TRIES))
				throw result;
			await this.pause(tries - 1);
		}
	}

	private async sendOnce<T>(call: Call<T>): Promise<T | PayPalError> {
		while (Date.now() < this.quietUntil && !this.settings.stop?.aborted)
			await this.wait(this.quietUntil - Date.now());
		const result = await attempt(async () => await call(this.http));
		this.settings.onCall?.();
		if (result instanceof PayPalError) this.slowDown(result);
		else this.speedUp();
		return result;
	}

	/** PayPal limits the account rather than the call, so all calls wait, and fewer run after. */
	private slowDown({ facts: { kind, retryAfterMs } }: PayPalError): void {
		if (retryAfterMs !== undefined && this.mayWait(retryAfterMs)) {
			this.quietUntil = Math.max(this.quietUntil, Date.now() + retryAfterMs);
		}
		if (kind !== 'throttled') return;
		this.slots.concurrency = Math.ceil(this.slots.concurrency / 2);
		this.successes = 0;
	}

	private speedUp(): void {
		if (this.slots.concurrency === this.fullSpeed || ++this.successes < 2 * this.slots.concurrency)
			return;
		this.slots.concurrency++;
		this.successes = 0;
	}
}
