const { execFileSync } = require('node:child_process');
const fs = require('node:fs/promises');
const path = require('node:path');
const { dest, parallel, series, src } = require('gulp');
const esbuild = require('esbuild');

// The archive must stay under 750 KB. Our own code keeps its names, so a stack trace can be read.
const COMPACT = { minifyWhitespace: true, minifySyntax: true, lineLimit: 200, target: 'node20' };

const clean = () => fs.rm('dist', { recursive: true, force: true });

async function compile() {
	execFileSync(process.execPath, [require.resolve('typescript/bin/tsc')], { stdio: 'inherit' });
	const entryPoints = ['dist/**/*.js'];
	await esbuild.build({ entryPoints, outdir: 'dist', allowOverwrite: true, ...COMPACT });
}

const assets = () => src('nodes/**/*.{svg,json}', { encoding: false }).pipe(dest('dist/nodes'));

async function notice(folder) {
	const manifest = JSON.parse(await fs.readFile(path.join(folder, 'package.json'), 'utf8'));
	const files = (await fs.readdir(folder)).filter((file) => /^licen[cs]e/i.test(file)).sort();
	const texts = await Promise.all(
		files.map((file) => fs.readFile(path.join(folder, file), 'utf8')),
	);
	if (texts.length === 0)
		texts.push(
			`Copyright ${manifest.author}. Licensed under ${manifest.license}; the package has no licence file.`,
		);
	const heading = `== ${manifest.name} ${manifest.version} (${manifest.license}) ==`;
	return [heading, ...texts.map((text) => text.trim())].join('\n\n');
}

// Verified nodes may have no runtime dependencies, so the libraries travel inside two bundles.
async function bundleOf(name, options) {
	const outfile = `dist/nodes/${name}.js`;
	const { metafile } = await esbuild.build({
		entryPoints: [`nodes/${name}.ts`],
		outfile,
		bundle: true,
		...COMPACT,
		minify: true,
		...options,
		legalComments: 'none',
		metafile: true,
	});
	return Object.entries(metafile.outputs[outfile].inputs)
		.filter(([, input]) => input.bytesInOutput > 0)
		.flatMap(([file]) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
}

async function bundle() {
	const folders = [
		...(await bundleOf('vendor', { platform: 'node', mainFields: ['module', 'main'] })),
		...(await bundleOf('vendorPdf', require('./scripts/build/pdfBundle'))),
	];
	const notices = await Promise.all([...new Set(folders)].sort().map(notice));
	await fs.writeFile('dist/THIRD-PARTY-NOTICES.txt', `${notices.join('\n\n\n')}\n`);
}

// From these the editor shows a node's output fields before it has run.
async function schemas() {
	const { RESOURCES } = require('./dist/nodes/PayPalInvoice/operations');
	const { behavioursOf, VERSIONS } = require('./dist/nodes/PayPalInvoice/versions');
	const { EVENT_FIELDS, POLL_EVENT_FIELDS } = require('./dist/nodes/shared/events');
	const inner = { order: { properties: { system: { type: 'string' }, id: { type: 'string' } } } };
	const write = async (node, name, fields) => {
		const file = `dist/nodes/${node}/__schema__/${name}.json`;
		const properties = Object.fromEntries(
			Object.entries(fields).map(([field, type]) => [field, { type, ...inner[field] }]),
		);
		await fs.mkdir(path.dirname(file), { recursive: true });
		await fs.writeFile(file, JSON.stringify({ type: 'object', properties, version: 1 }));
	};
	for (const version of VERSIONS) {
		const behaviours = behavioursOf(version);
		for (const { choice: resource, operations } of RESOURCES)
			for (const { choice, writes, output } of operations)
				await write('PayPalInvoice', `v${version.toFixed(1)}.0/${resource.value}/${choice.value}`, {
					...(writes && behaviours.reportsResult && { result: 'string' }),
					...output(behaviours),
				});
	}
	// The editor looks for a trigger's under the first name, and the workflow builder under the second.
	for (const name of ['v1.0.0', 'v1.0.0/output']) {
		await write('PayPalInvoiceTrigger', name, EVENT_FIELDS);
		await write('PayPalInvoicePollTrigger', name, POLL_EVENT_FIELDS);
	}
}

exports.build = series(clean, compile, parallel(assets, bundle), schemas);
