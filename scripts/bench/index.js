// Measures on the Node that n8n 2.x runs on, in a process that trusts the simulator's certificate.
const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { installNode } = require('../installN8n');
const { createAuthority } = require('../../test/support/certificates');
const { scratchFolder } = require('../shell');

installNode().then(({ home }) => {
	const env = { ...process.env, ...createAuthority(scratchFolder('bench')) };
	const args = [
		...process.execArgv,
		'--expose-gc',
		require.resolve('./measure'),
		...process.argv.slice(2),
	];
	process.exit(spawnSync(path.join(home, 'bin/node'), args, { env, stdio: 'inherit' }).status ?? 1);
});
