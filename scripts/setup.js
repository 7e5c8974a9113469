// Brings a clone to the state every other script needs: installed and built. Uses only Node's own
// modules, as it runs before anything is installed.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { npm, root } = require('./shell');

function digest(names) {
	const hash = createHash('sha256');
	const add = (file) => {
		if (fs.statSync(file).isFile()) hash.update(file).update(fs.readFileSync(file));
		else for (const name of fs.readdirSync(file).sort()) add(path.join(file, name));
	};
	for (const name of names) add(path.join(root, name));
	return hash.digest('hex');
}

function whenChanged(stampName, inputs, work) {
	const stamp = path.join(root, 'node_modules', stampName);
	const current = digest(inputs);
	if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === current) return;
	work();
	fs.writeFileSync(stamp, current);
}

whenChanged('.installed', ['package-lock.json'], () => {
	console.log('Installing the development dependencies ...');
	// No script is needed, and isolated-vm's would fail on Node 20.
	npm(['ci', '--ignore-scripts', '--include=dev', '--loglevel=error']);
});

if (!fs.existsSync(path.join(root, 'dist/THIRD-PARTY-NOTICES.txt'))) {
	fs.rmSync(path.join(root, 'node_modules/.built'), { force: true });
}
whenChanged(
	'.built',
	['nodes', 'credentials', 'gulpfile.js', 'scripts/build', 'tsconfig.json'],
	() => {
		console.log('Building ...');
		npm(['run', '--silent', 'build']);
	},
);
