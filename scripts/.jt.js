// Starts Jest in a process that trusts the simulator's certificate, and prints the counts.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { createAuthority } = require('../test/support/certificates');
const { root, scratchFolder } = require('./shell');

const folder = scratchFolder('jest');
const results='/tmp/t/j.json';
const env = { ...process.env, ...createAuthority(folder), N8N_USER_FOLDER: folder };
const args = [
	// The tests make much short-lived garbage, and the workers leave no core free to help collect it.
	'--min-semi-space-size=64',
	'--max-semi-space-size=64',
	'--initial-old-space-size=1024',
	'--single-threaded-gc',
	require.resolve('jest/bin/jest'),
	'--json',
	`--outputFile=${results}`,
	...process.argv.slice(2),
];
const { status } = spawnSync(process.execPath, args, { cwd: root, env, stdio: 'inherit' });

const { numPassedTests, numFailedTests, numRuntimeErrorTestSuites } = JSON.parse(
	fs.readFileSync(results, 'utf8'),
);
console.log(`jest: ${numPassedTests} passed, ${numFailedTests + numRuntimeErrorTestSuites} failed`);
process.exit(status ?? 1);
