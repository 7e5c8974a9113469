// An ESLint rule against import circles. The published ones pass over `import type`, which ties
// files together all the same.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const importsByFile = new Map();

const resolve = (from, name) =>
	name.startsWith('.') &&
	['.ts', '/index.ts']
		.map((ending) => path.resolve(path.dirname(from), name + ending))
		.find(fs.existsSync);

function importsOf(file) {
	if (!importsByFile.has(file)) {
		const { importedFiles } = ts.preProcessFile(fs.readFileSync(file, 'utf8'));
		importsByFile.set(
			file,
			importedFiles.flatMap(({ fileName }) => resolve(file, fileName) || []),
		);
	}
	return importsByFile.get(file);
}

/** The shortest chain of imports from one file to another, if there is one. */
function chain(from, to) {
	const chains = new Map([[from, [from]]]);
	for (const [file, way] of chains) {
		if (file === to) return way;
		for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...way, next]);
	}
	return undefined;
}

export const noCircle = {
	meta: { type: 'problem', messages: { circle: 'This import closes a circle: {{files}}.' } },
	create({ filename, cwd, report }) {
		function check({ source }) {
			const imported = source && resolve(filename, source.value);
			const files = imported && chain(imported, filename)?.map((file) => path.relative(cwd, file));
			if (files) report({ node: source, messageId: 'circle', data: { files: files.join(' → ') } });
		}
		return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check };
	},
};
