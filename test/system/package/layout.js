// The linter must refuse a circle and an upward import. Each is tried as a line added to a real file.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { ESLint } = require('eslint');
const { root } = require('../../../scripts/shell');
const { check } = require('../../support/checks');

const REFUSED = [
	['nodes/jobs/keyIndex.ts', "export type { Clue } from './find';", 'layout/no-circle'],
	[
		'nodes/invoice/numbers.ts',
		"export { Cache } from '../paypal/cache';",
		'@typescript-eslint/no-restricted-imports',
	],
	[
		'nodes/paypal/cache.ts',
		"export { KeyIndex } from '../jobs/keyIndex';",
		'@typescript-eslint/no-restricted-imports',
	],
];

async function checkLayoutRules() {
	const linter = new ESLint({ cwd: root });
	for (const [name, line, rule] of REFUSED)
		await check(`the linter refuses in ${name}: ${line}`, async () => {
			const filePath = path.join(root, name);
			const [{ messages }] = await linter.lintText(fs.readFileSync(filePath, 'utf8') + line, {
				filePath,
			});
			assert.ok(
				messages.some(({ ruleId }) => ruleId === rule),
				JSON.stringify(messages),
			);
		});
}

module.exports = { checkLayoutRules };
