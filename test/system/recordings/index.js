// Plays each reply that PayPal really gave to the real client, over loopback. What is expected is
// worked out from the reply, with none of the package's code.
const { CredentialTestContext } = require('../../support/engine').core;
const http = require('node:http');
const { once } = require('node:events');
const { randomUUID } = require('node:crypto');
const path = require('node:path');
const fs = require('node:fs');
const assert = require('node:assert/strict');
const { connect } = require('../../../dist/nodes/shared/connect');
const { RestClient } = require('../../../dist/nodes/paypal/rest/client');
const { Sender } = require('../../../dist/nodes/paypal/transport/sender');
const { checkClassic } = require('./classic');
const { checkRest } = require('./rest');

const CHECKS = { classic: checkClassic, rest: checkRest };

/** A PayPal that answers every call with `stage.answer(request)`. */
async function startStage() {
	const stage = {};
	const server = http.createServer(async (request, response) => {
		await once(request.resume(), 'end');
		const { status, headers, body } = stage.answer(request);
		response
			.writeHead(status, headers)
			.end(typeof body === 'string' ? body : body ? JSON.stringify(body) : '');
	});
	await once(server.listen(0, '127.0.0.1'), 'listening');
	stage.url = `http://127.0.0.1:${server.address().port}`;
	stage.sender = () =>
		new Sender(new CredentialTestContext().helpers, { timeoutMs: 5000, retries: false });
	// A secret of its own keeps each recording from using another's token.
	const credential = () => ({
		environment: 'custom',
		baseUrl: stage.url,
		merchantEmail: 'm@example.com',
		userId: 'user',
		password: 'a-password',
		signature: 'a-signature',
		clientId: 'client',
		clientSecret: randomUUID(),
	});
	stage.gateway = (api) => connect(api, credential(), stage.sender());
	stage.client = () => new RestClient(credential(), stage.sender());
	return stage;
}

async function main(folder) {
	if (!folder)
		throw new Error(
			'Name the folder that holds rest/ and classic/: npm run test:recordings -- <folder>',
		);
	const root = path.resolve(process.env.INIT_CWD ?? '.', folder);
	const files = fs
		.readdirSync(root, { recursive: true })
		.filter((file) => fs.statSync(path.join(root, file)).isFile() && file !== 'README.md')
		.sort();
	const stage = await startStage();
	let wrong = 0;
	for (const file of files) {
		try {
			const check = CHECKS[path.dirname(file)];
			assert.ok(check, 'No check handles this folder');
			await check(JSON.parse(fs.readFileSync(path.join(root, file), 'utf8')), stage);
		} catch (error) {
			wrong++;
			console.log(`FAIL ${file}\n${error.message}`);
		}
	}
	console.log(`recordings: ${files.length - wrong} passed, ${wrong} failed`);
	console.log(JSON.stringify({ recordings: files.length, wrong }));
	process.exit(wrong === 0 && files.length > 0 ? 0 : 1);
}

main(process.argv[2]);
