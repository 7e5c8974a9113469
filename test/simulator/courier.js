const { setTimeout: delay } = require('node:timers/promises');

const ANSWER_WITHIN_MS = 30_000;
const MOST_TRIES = 120;

const isLoopback = (url) => /^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(url).hostname);

/** Posts IPN messages and webhook events, again and again until they are acknowledged. */
class Courier {
	pending = new Set();
	stopping = new AbortController();

	constructor(resendAfterMs) {
		this.resendAfterMs = resendAfterMs;
	}

	/** One try. Gives the status, or 0 without an answer. */
	async post({ url, headers, body }) {
		if (!isLoopback(url)) throw new Error('The simulator delivers to loopback only');
		try {
			const response = await fetch(url, {
				method: 'POST',
				headers,
				body,
				redirect: 'manual',
				signal: AbortSignal.timeout(ANSWER_WITHIN_MS),
			});
			await response.arrayBuffer();
			return response.status;
		} catch {
			return 0;
		}
	}

	/** Gives the status of every try. */
	async deliver(delivery) {
		const statuses = [];
		while (statuses.length < MOST_TRIES && !this.stopping.signal.aborted) {
			statuses.push(await this.post(delivery));
			if (Math.floor(statuses.at(-1) / 100) === 2) break;
			await delay(this.resendAfterMs);
		}
		return statuses;
	}

	dispatch(delivery) {
		if (!isLoopback(delivery.url)) return;
		const trip = this.deliver(delivery).finally(() => this.pending.delete(trip));
		this.pending.add(trip);
	}

	async idle() {
		await Promise.all(this.pending);
	}
}

module.exports = { Courier, isLoopback };
