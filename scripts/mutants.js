// Breaks a seeded sample of small things in the built code, one at a time, and counts how many the tests notice.
// It works on a copy. Stryker would need a build of its own, and the tests load this one.
const { spawnSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const ts = require('typescript');
const { root, scratchFolder } = require('./shell');

/** Each part of the code with its own tests, the quick ones first. Another test of `npm test` may catch what these miss. */
const PARTS = {
	invoice: [
		'unit/invoice invoice/(cases|account) advice corrections engine/documents.test',
		'invoice/(histories|anyOrder) billing/arithmetic orders/(systems|arithmetic) PayPalInvoice/(input|cases|charges) compatibility',
	],
	'jobs/billing': [
		'billing/(advice|corrections|byHand) invoice/cases',
		'billing/(keys|numberSeries|reminders) orders/owed PayPalInvoice/(operations|trying) jobs/once',
	],
	'jobs/payments': [
		'jobs/payments',
		'PayPalInvoice/(operations|trying) billing/(advice|byHand) invoice/account',
	],
	'jobs/bank': ['bank/(rules|cases)', 'bank/(match|arithmetic)'],
	'jobs/reports': [
		'reports/(reports|close|reading)',
		'invoice/(cases|histories.first) payments/returns',
	],
	'documents/einvoice': ['documents.rules', 'engine/documents.test', 'invoice/histories.first'],
};
const OPERATORS = {
	'===': '!==',
	'!==': '===',
	'&&': '||',
	'||': '&&',
	'<': '>=',
	'<=': '>',
	'>': '<=',
	'>=': '<',
	'-': '+',
};
const METHODS = {
	plus: 'minus',
	minus: 'plus',
	gt: 'lte',
	gte: 'lt',
	lt: 'gte',
	lte: 'gt',
	times: 'div',
	neg: 'abs',
	some: 'every',
	every: 'some',
};
const MOST_MS = 90_000;

/** The piece of a node to replace, and with what. */
function changeOf(node) {
	if (ts.isIfStatement(node)) return [node.expression, 'false'];
	if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken)
		return [node, `!${node.getText()}`];
	const [piece, table] = ts.isBinaryExpression(node)
		? [node.operatorToken, OPERATORS]
		: ts.isPropertyAccessExpression(node) && ts.isCallExpression(node.parent)
			? [node.name, METHODS]
			: [];
	return piece && Object.hasOwn(table, piece.getText())
		? [piece, table[piece.getText()]]
		: undefined;
}

function mutantsIn(file, name, seed) {
	const text = fs.readFileSync(file, 'utf8');
	const mutants = [];
	(function visit(node) {
		const [piece, replacement] = changeOf(node) ?? [];
		// What the compiler adds is no part of the source.
		if (
			piece &&
			!/^(value|enumerable):!0$/.test(node.parent.getText()) &&
			!/[!=]==void 0$/.test(node.getText())
		) {
			const [start, end] = [piece.getStart(), piece.end];
			const shown =
				`${name}: ${text.slice(Math.max(0, start - 70), start)}«${piece.getText()} → ${replacement}»${text.slice(end, end + 50)}`
					.replace(/\(0, \w+\.(\w+)\)/g, '$1')
					.replace(/\s+/g, ' ');
			// Drawn by its own words, so that an edit elsewhere leaves the sample as it is.
			mutants.push({
				file,
				shown,
				text,
				mutated: text.slice(0, start) + replacement + text.slice(end),
				draw: createHash('sha256')
					.update(seed + shown)
					.digest('hex'),
			});
		}
		ts.forEachChild(node, visit);
	})(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true));
	return mutants;
}

const { values, positionals } = parseArgs({
	allowPositionals: true,
	options: {
		seed: { type: 'string', default: '1' },
		count: { type: 'string', default: '30' },
		only: { type: 'string', default: '' },
	},
});
const copy = scratchFolder('mutants');
for (const name of fs.readdirSync(root).filter((each) => !/^(\.git|test-results)$/.test(each)))
	if (name === 'node_modules') fs.symlinkSync(path.join(root, name), path.join(copy, name));
	else fs.cpSync(path.join(root, name), path.join(copy, name), { recursive: true });
const passes = (...patterns) =>
	spawnSync(process.execPath, ['scripts/jest.js', '--bail', ...patterns], {
		cwd: copy,
		stdio: 'ignore',
		timeout: MOST_MS,
	}).status === 0;

for (const part of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
	const allPass = () => PARTS[part].every((patterns) => passes(...patterns.split(' ')));
	if (!allPass()) throw new Error(`The tests of ${part} fail without any change. Mend that first.`);
	const folder = path.join(copy, 'dist/nodes', part);
	const sample = fs
		.readdirSync(folder, { recursive: true })
		.filter((name) => name.endsWith('.js'))
		.flatMap((name) => mutantsIn(path.join(folder, name), name, values.seed))
		.sort((a, b) => a.draw.localeCompare(b.draw))
		.slice(0, Number(values.count))
		.filter(({ draw }) => values.only.split(',').some((start) => draw.startsWith(start)));
	const survivors = sample.filter(({ file, text, mutated, shown, draw }) => {
		fs.writeFileSync(file, mutated);
		const survives = allPass();
		fs.writeFileSync(file, text);
		if (survives) console.log(`Not noticed, ${draw.slice(0, 6)}: ${part}/${shown}`);
		return survives;
	});
	console.log(`${part}: ${sample.length - survivors.length} of ${sample.length} caught`);
}
