// Starts a real n8n on loopback with this package installed, and drives it through its own API.
const fs = require('node:fs');
const path = require('node:path');
const axios = require('axios');
const flatted = require('flatted');
const { freePort, waitFor } = require('../../support/net');
const { spawnOwned } = require('../../support/processes');
const { npm, root, run, scratchFolder } = require('../../../scripts/shell');
const { installN8n } = require('../../../scripts/installN8n');

const LOGIN = { email: 'demo@example.com', password: 'Demo-password-1' };
const CREDENTIAL_TYPES = { classic: 'payPalInvoicingClassicApi', rest: 'payPalInvoicingRestApi' };
const QUIET = {
	N8N_LISTEN_ADDRESS: '127.0.0.1',
	N8N_HOST: '127.0.0.1',
	N8N_SECURE_COOKIE: 'false',
	N8N_DIAGNOSTICS_ENABLED: 'false',
	N8N_VERSION_NOTIFICATIONS_ENABLED: 'false',
	N8N_VERSION_NOTIFICATIONS_WHATS_NEW_ENABLED: 'false',
	N8N_TEMPLATES_ENABLED: 'false',
	N8N_PERSONALIZATION_ENABLED: 'false',
	N8N_HIRING_BANNER_ENABLED: 'false',
	N8N_DYNAMIC_BANNERS_ENABLED: 'false',
	N8N_VERIFIED_PACKAGES_ENABLED: 'false',
	N8N_LICENSE_AUTO_RENEW_ENABLED: 'false',
	N8N_PUBLIC_API_DISABLED: 'true',
	N8N_ENFORCE_SETTINGS_FILE_PERMISSIONS: 'true',
	N8N_ENCRYPTION_KEY: 'throwaway',
	DB_SQLITE_POOL_SIZE: '2',
};

/** For checks that open no editor. n8n then starts a quarter sooner. */
const WITHOUT_EDITOR = { N8N_DISABLE_UI: 'true' };
/** For checks of a thousand requests. The usual engine of 2.x builds a sandbox for each, which takes most of their time. */
const QUICK_EXPRESSIONS = { N8N_EXPRESSION_ENGINE: 'legacy' };

/** Packs what is built, and gives the archive's path. */
function pack() {
	const folder = scratchFolder('pack');
	npm(['pack', '--ignore-scripts', '--silent', '--pack-destination', folder], {
		cwd: root,
		stdio: 'ignore',
	});
	return path.join(folder, fs.readdirSync(folder)[0]);
}

class N8n {
	constructor(installation, folder, port, env) {
		Object.assign(this, {
			installation,
			folder,
			port,
			env,
			version: installation.version,
			url: `http://127.0.0.1:${port}`,
		});
	}

	/** Starts one of n8n's commands, and waits for the line that says it is ready. */
	async launch(command, readyLine) {
		const { node, cli, PATH } = this.installation;
		const env = {
			...QUIET,
			PATH,
			HOME: this.folder,
			NODE_COMPILE_CACHE: this.installation.compileCache,
			// Otherwise 2.x compiles its expression library anew for every request.
			N8N_EXPRESSION_ENGINE_COMPILE_CACHE: 'true',
			N8N_USER_FOLDER: this.folder,
			N8N_PORT: this.port,
			WEBHOOK_URL: this.url,
			N8N_RUNNERS_BROKER_PORT: await freePort(),
			// This module of 2.x fetches a catalogue from n8n's servers.
			...(!this.version.startsWith('1.') && { N8N_DISABLED_MODULES: 'mcp-registry' }),
			...this.env,
		};
		const child = spawnOwned(node, ['--max-semi-space-size=64', cli, ...command], {
			env,
			cwd: this.folder,
		});
		await waitFor(
			`n8n ${command[0]}`,
			() => {
				if (child.exitCode !== null) throw new Error(`n8n stopped:\n${child.log}`);
				return readyLine.test(child.log);
			},
			240_000,
		);
		return child;
	}

	async start() {
		this.process = await this.launch(['start'], /Editor is now accessible/);
	}

	async stop(signal) {
		await this.process.stop(signal);
	}

	/** `sql` runs on the database in between. */
	async restart(env, sql) {
		await this.stop();
		const script =
			"new (require('node:sqlite').DatabaseSync)('.n8n/database.sqlite').exec(process.argv[1])";
		if (sql)
			run(this.installation.node, ['--no-warnings', '-e', script, sql], { cwd: this.folder });
		this.env = { ...this.env, ...env };
		await this.start();
	}

	/** Starts a copy of this instance, data and all, at another address. */
	async copy() {
		const folder = scratchFolder('copy');
		await this.stop();
		fs.cpSync(this.folder, folder, { recursive: true });
		const copy = new N8n(this.installation, folder, await freePort(), this.env);
		copy.cookie = this.cookie;
		await Promise.all([this.start(), copy.start()]);
		return copy;
	}

	async api(method, route, data) {
		const headers = { Cookie: this.cookie, 'browser-id': 'driver', 'push-ref': 'driver' };
		const response = await axios({
			method,
			url: `${this.url}/rest${route}`,
			data,
			headers,
			proxy: false,
			validateStatus: null,
		});
		if (response.status >= 300)
			throw new Error(
				`${method} ${route}: ${response.status} ${JSON.stringify(response.data).slice(0, 600)}`,
			);
		this.cookie = response.headers['set-cookie']?.[0].split(';')[0] ?? this.cookie;
		return response.data.data;
	}

	/** Gives the value for a node's `credentials`. */
	async addCredential(api, data, name = `Simulator (${api})`) {
		const type = CREDENTIAL_TYPES[api];
		const { id } = await this.api('POST', '/credentials', { name, type, data });
		return { [type]: { id, name } };
	}

	async testCredential(credentials, data) {
		const [[type, { id, name }]] = Object.entries(credentials);
		return await this.api('POST', '/credentials/test', { credentials: { id, name, type, data } });
	}

	async addWorkflow({ name, nodes, connections, settings = { executionOrder: 'v1' } }) {
		return (
			await this.api('POST', '/workflows', { name, nodes, connections, settings, active: false })
		).id;
	}

	async setActive(id, active) {
		if (this.version.startsWith('1.'))
			return await this.api('PATCH', `/workflows/${id}`, { active });
		const { versionId } = await this.api('GET', `/workflows/${id}`);
		return await this.api('POST', `/workflows/${id}/${active ? 'activate' : 'deactivate'}`, {
			versionId,
		});
	}

	async hasStaticData(id) {
		return JSON.stringify((await this.api('GET', `/workflows/${id}`)).staticData ?? {}).includes(
			'"format"',
		);
	}

	/** Adds a workflow and turns it on. */
	async deploy(workflow) {
		const id = await this.addWorkflow(workflow);
		await this.setActive(id, true);
		return id;
	}

	/** An execution once it has ended, with `output(node)` giving that node's items. */
	async execution(id) {
		const found = await waitFor(`execution ${id}`, async () => {
			const execution = await this.api('GET', `/executions/${id}`);
			return !['new', 'running'].includes(execution.status) && execution;
		});
		const { runData, error } = flatted.parse(found.data).resultData;
		const output = (node, branch = 0) =>
			(runData[node] ?? []).flatMap((run) => run.data?.main[branch] ?? []).map((item) => item.json);
		return { status: found.status, data: found.data, error, output };
	}

	/** The IDs of a workflow's executions, oldest first. */
	async executionIds(workflowId) {
		const ids = [];
		for (let from = {}; ;) {
			const query = new URLSearchParams({
				filter: JSON.stringify({ workflowId }),
				limit: 100,
				...from,
			});
			const { results, nextCursor } = await this.api('GET', `/executions?${query}`);
			ids.push(...results.map(({ id }) => id));
			if (results.length < 100 || nextCursor === null)
				return [...new Set(ids)].sort((a, b) => a - b);
			// 2.x pages by cursor, and 1.x by the last ID.
			from = nextCursor ? { cursor: nextCursor } : { lastId: ids.at(-1) };
		}
	}

	/** Runs a workflow from one of its triggers, as the editor's button does. */
	async startManually(id, triggerName) {
		const workflowData = await this.api('GET', `/workflows/${id}`);
		return await this.api('POST', `/workflows/${id}/run`, {
			workflowData,
			triggerToStartFrom: { name: triggerName },
		});
	}

	async runManually(id, triggerName) {
		return await this.execution((await this.startManually(id, triggerName)).executionId);
	}
}

/** `source` is anything that npm can install; by default, the packed checkout. */
async function startN8n({ line = 2, source, port, env = {} } = {}) {
	const installation = await installN8n(line);
	const folder = scratchFolder('n8n');
	const nodes = path.join(folder, '.n8n/nodes');
	fs.mkdirSync(nodes, { recursive: true });
	fs.writeFileSync(path.join(nodes, 'package.json'), '{"name":"installed-nodes","private":true}');
	// n8n provides the peer dependency itself.
	npm(['install', '--legacy-peer-deps', '--prefer-offline', '--loglevel=error', source ?? pack()], {
		cwd: nodes,
		stdio: ['ignore', 'ignore', 'inherit'],
	});

	console.log(`Starting n8n ${installation.version} ...`);
	const n8n = new N8n(installation, folder, await freePort(port), env);
	await n8n.start();
	await n8n.api('POST', '/owner/setup', { ...LOGIN, firstName: 'Demo', lastName: 'Account' });
	return n8n;
}

module.exports = { startN8n, pack, LOGIN, WITHOUT_EDITOR, QUICK_EXPRESSIONS };
