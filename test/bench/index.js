// The measuring process has to trust the simulator's certificate from its start.
const { spawnSync } = require('node:child_process');
const { createAuthority } = require('../support/certificates');
const { scratchFolder } = require('../tools/shell');

const env = { ...process.env, ...createAuthority(scratchFolder('bench')) };
const args = [
	...process.execArgv,
	'--expose-gc',
	require.resolve('./measure'),
	...process.argv.slice(2),
];
process.exit(spawnSync(process.execPath, args, { env, stdio: 'inherit' }).status ?? 1);
