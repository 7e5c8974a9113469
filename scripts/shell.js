const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const root = path.resolve(__dirname, '..');

const run = (command, args, options) =>
	execFileSync(command, args, { cwd: root, stdio: 'inherit', ...options });

/** This process's environment without what `npm run` adds, which would steer a nested npm. */
const plainEnv = () =>
	Object.fromEntries(
		Object.entries(process.env).filter(
			([name]) => !/^npm_(package_|lifecycle_|config_(local_prefix|allow_scripts))/.test(name),
		),
	);

const npm = (args, options) => run('npm', args, { env: plainEnv(), ...options });

const scratchFolders = [];
process.on('exit', () => {
	for (const folder of scratchFolders)
		fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
});

/** A folder that is removed when this process ends. */
function scratchFolder(name) {
	const folder = fs.mkdtempSync(path.join(os.tmpdir(), `paypal-invoicing-${name}-`));
	scratchFolders.push(folder);
	return folder;
}

/** Installs Debian packages if `isPresent` says they are missing. */
function ensureSystemPackages(packages, isPresent) {
	if (isPresent()) return;
	if (process.getuid?.() !== 0) {
		throw new Error(`Install these first: sudo apt-get install ${packages.join(' ')}`);
	}
	const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
	run('apt-get', ['update', '-qq'], { env });
	run('apt-get', ['install', '-qq', '-y', '--no-install-recommends', ...packages], { env });
}

const findOnPath = (name) =>
	process.env.PATH.split(path.delimiter)
		.map((folder) => path.join(folder, name))
		.find((file) => fs.existsSync(file));

module.exports = { root, run, npm, plainEnv, scratchFolder, ensureSystemPackages, findOnPath };
