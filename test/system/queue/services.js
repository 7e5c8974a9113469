// Throwaway Postgres and Redis servers on loopback.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { freePort, waitFor } = require('../../support/net');
const { spawnOwned } = require('../../support/processes');
const { ensureSystemPackages, findOnPath, scratchFolder } = require('../../../scripts/shell');

const DEBIAN_POSTGRES = '/usr/lib/postgresql';

function findPostgres() {
	const versions = fs.existsSync(DEBIAN_POSTGRES) ? fs.readdirSync(DEBIAN_POSTGRES) : [];
	const initdb =
		versions
			.map((version) => path.join(DEBIAN_POSTGRES, version, 'bin/initdb'))
			.find(fs.existsSync) ?? findOnPath('initdb');
	return initdb && path.dirname(initdb);
}

async function startPostgres() {
	ensureSystemPackages(['postgresql'], findPostgres);
	const [folder, port] = [scratchFolder('postgres'), await freePort()];
	const options = { cwd: folder };
	// Postgres refuses to run as root.
	if (process.getuid() === 0) {
		[options.uid, options.gid] = ['-u', '-g'].map((flag) =>
			Number(execFileSync('id', [flag, 'postgres'])),
		);
		fs.chownSync(folder, options.uid, options.gid);
	}
	execFileSync(
		path.join(findPostgres(), 'initdb'),
		['-D', 'data', '-U', 'n8n', '-A', 'trust', '-E', 'UTF8', '--locale=C'],
		options,
	);
	const server = spawnOwned(
		path.join(findPostgres(), 'postgres'),
		['-D', 'data', '-h', '127.0.0.1', '-p', port, '-k', folder],
		options,
	);
	await waitFor('Postgres', () => server.log.includes('ready to accept connections'));
	return {
		server,
		env: {
			DB_TYPE: 'postgresdb',
			DB_POSTGRESDB_HOST: '127.0.0.1',
			DB_POSTGRESDB_PORT: port,
			DB_POSTGRESDB_USER: 'n8n',
			DB_POSTGRESDB_DATABASE: 'postgres',
		},
	};
}

async function startRedis() {
	ensureSystemPackages(['redis-server'], () => findOnPath('redis-server'));
	const port = await freePort();
	const server = spawnOwned('redis-server', ['--bind', '127.0.0.1', '--port', port, '--save', ''], {
		cwd: scratchFolder('redis'),
	});
	await waitFor('Redis', () => server.log.includes('Ready to accept connections'));
	return { server, env: { QUEUE_BULL_REDIS_HOST: '127.0.0.1', QUEUE_BULL_REDIS_PORT: port } };
}

module.exports = { startPostgres, startRedis };
