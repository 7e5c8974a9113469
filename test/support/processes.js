const { spawn } = require('node:child_process');
const { once } = require('node:events');

const children = new Set();

function killGroup(child, signal) {
	try {
		process.kill(-child.pid, signal);
	} catch {
		// It has gone already.
	}
}

process.on('exit', () => children.forEach((child) => killGroup(child, 'SIGKILL')));
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(130));

/** A process that, with all it starts, does not outlive this one. */
function spawnOwned(command, args, options) {
	const child = spawn(command, args, {
		...options,
		detached: true,
		stdio: ['ignore', 'pipe', 'pipe'],
	});
	child.log = '';
	for (const stream of [child.stdout, child.stderr])
		stream.on('data', (data) => (child.log += data));
	children.add(child);
	const exited = once(child, 'exit');
	child.stop = async (signal = 'SIGTERM') => {
		child.kill(signal);
		await exited;
		killGroup(child, 'SIGKILL');
		children.delete(child);
	};
	return child;
}

module.exports = { spawnOwned };
