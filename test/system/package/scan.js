// Runs n8n's own scanner, as its verification does: on the source, and on the packed files.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { checkLayoutRules } = require('./layout');
const { pack } = require('../n8n/instance');
const { check, suite } = require('../../support/checks');
const { root, run, scratchFolder } = require('../../../scripts/shell');
const { PayPalInvoice } = require('../../..');

function folderWith(files) {
	const folder = scratchFolder('scan');
	for (const [name, text] of Object.entries(files)) {
		fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
		fs.writeFileSync(path.join(folder, name), text);
	}
	return folder;
}

/** A value as source code, with bare keys, as the lint rules expect to find it. */
const literal = (value) => JSON.stringify(value, null, 1).replace(/^(\s*)"(\w+)":/gm, '$1$2:');

suite('scan', async () => {
	const { analyzePackage, SOURCE_FILE_PATTERNS } =
		await import('@n8n/scan-community-package/scanner/scanner.mjs');
	const expectPass = async (folder, patterns) => {
		const { passed, message, details } = await analyzePackage(folder, patterns);
		assert.ok(passed && !message, `${message}\n${details}`);
	};

	await check('the source passes', () => expectPass(root, SOURCE_FILE_PATTERNS));

	await check('the packed files pass', async () => {
		const folder = scratchFolder('unpacked');
		run('tar', ['-xzf', pack(), '-C', folder, '--strip-components=1']);
		await expectPass(folder, ['**/*.js', 'package.json']);
	});

	// The rules see only literals, and most fields are built by functions.
	await check("the node's fields pass when written out in full", () => {
		const text = `export const fields = ${literal(new PayPalInvoice().description.properties)};`;
		return expectPass(folderWith({ 'nodes/PayPalInvoice/fields.ts': text }), ['**/*.ts']);
	});

	await checkLayoutRules();

	await check('the scanner fails what it should', async () => {
		const { details } = await analyzePackage(
			folderWith({ 'nodes/bad.ts': "import fs from 'fs'; setTimeout(fs);" }),
		);
		assert.match(details, /no-restricted-imports[^]*no-restricted-globals/);
	});
});
