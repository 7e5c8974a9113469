/** How long the work takes, and the longest that it keeps the event loop from turning. `now` is the clock, in milliseconds. */
async function stallOf(work, now = () => performance.now()) {
	let [last, longest] = [now(), 0];
	const started = last;
	const tick = () => ([last, longest] = [now(), Math.max(longest, now() - last)]);
	const timer = setInterval(tick, 5);
	await work();
	tick();
	clearInterval(timer);
	return { seconds: Number(((last - started) / 1000).toFixed(3)), stallMs: Math.round(longest) };
}

/** The time that this thread has run. Unlike the clock on the wall, it stands still while other programs have the cores. */
const timeOnCore = () =>
	Number(require('node:fs').readFileSync('/proc/thread-self/schedstat', 'utf8').split(' ')[0]) /
	1e6;

module.exports = { stallOf, timeOnCore: process.platform === 'linux' ? timeOnCore : undefined };
