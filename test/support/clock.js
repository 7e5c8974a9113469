// A clock that skips the time in which the nodes would only wait. It stands in for n8n's `sleep`
// and for Date, and jumps to the end of the next sleep whenever no request is under way.
const { getEventListeners } = require('node:events');
const http = require('node:http');
const https = require('node:https');

const RealDate = Date;
const sleepers = new Set();
const deadlines = new Set();
let offset = 0;
let frozenAt;
let holds = 0;

const now = () => (frozenAt ?? RealDate.now()) + offset;

function wake(sleeper) {
	sleepers.delete(sleeper);
	clearTimeout(sleeper.timer);
	offset += Math.max(0, sleeper.until - now());
	sleeper.resolve();
}

function skipWhenIdle() {
	setImmediate(() => {
		if (holds > 0 || sleepers.size === 0) return;
		wake([...sleepers].reduce((first, each) => (each.until < first.until ? each : first)));
		skipWhenIdle();
	});
}

function sleep(ms) {
	return new Promise((resolve) => {
		const sleeper = {
			until: now() + Math.ceil(ms),
			resolve,
			timer: setTimeout(() => wake(sleeper), ms),
		};
		sleepers.add(sleeper);
		skipWhenIdle();
	});
}

/** Time passes at its real pace until the function that this gives is called. */
function hold() {
	holds++;
	return () => {
		holds--;
		skipWhenIdle();
	};
}

function timeout(ms) {
	const controller = new AbortController();
	const expire = () => {
		deadlines.delete(deadline);
		controller.abort(new DOMException('The time is up', 'TimeoutError'));
	};
	const deadline = { ms, expire, signal: controller.signal, timer: setTimeout(expire, ms).unref() };
	deadlines.add(deadline);
	return controller.signal;
}

/** Lets the shortest time limit that something is waiting under run out now. */
function runOut() {
	[...deadlines]
		.filter(({ signal }) => getEventListeners(signal, 'abort').length > 0)
		.sort((a, b) => a.ms - b.ms)[0]
		.expire();
}

function install() {
	if (global.Date !== RealDate) return;
	global.Date = new Proxy(RealDate, {
		construct: (target, given, kind) =>
			Reflect.construct(target, given.length > 0 ? given : [now()], kind),
		get: (target, name) => (name === 'now' ? now : target[name]),
	});
	AbortSignal.timeout = timeout;
	const paths = [require.resolve('n8n-workflow')];
	require(require.resolve('@n8n/utils/sleep', { paths })).sleep = sleep;
	for (const protocol of [http, https]) {
		const { request } = protocol;
		protocol.request = (...given) => request(...given).once('close', hold());
	}
}

function reset() {
	for (const { timer } of [...sleepers, ...deadlines]) clearTimeout(timer);
	deadlines.clear();
	sleepers.clear();
	[offset, frozenAt] = [0, undefined];
}

module.exports = {
	install,
	reset,
	sleep,
	hold,
	runOut,
	advance: (ms) => void (offset += ms),
	/** From here on, time moves only by `advance` and by sleeping, so a seeded test repeats exactly. */
	freezeAt(instant) {
		reset();
		frozenAt = RealDate.parse(instant);
	},
};
