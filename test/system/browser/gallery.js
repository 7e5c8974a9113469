const { chain, invoiceNode } = require('../n8n/workflows');
const { onlyOn, operations } = require('../../support/descriptions');

// Nobody looks at the pictures of a check, and the second scheme doubles their time.
const SCHEMES = process.argv.includes('--check') ? ['light'] : ['light', 'dark'];
const PER_SHEET = 8;
const NOTICES = {
	markAsRefunded: 'This moves no money',
	refund: 'This moves real money',
	set: 'the whole PayPal account',
};

/** Opens each of these operations, and gives the pictures of their panels by scheme. */
async function panelsOf(editor, shown, { api, credentials }) {
	const nodes = shown.map(({ resource, value }, index) => ({
		...invoiceNode({ authentication: api, resource, operation: value }, credentials),
		name: `${resource} ${value}`,
		position: [(index % 4) * 220, Math.floor(index / 4) * 200],
	}));
	await editor.open({ ...chain(...nodes), connections: {} });

	const panels = { light: [], dark: [] };
	for (const [index, { name }] of nodes.entries()) {
		await editor.openNode(name);
		await editor.expectText('node-parameters', NOTICES[shown[index].value] ?? 'Options');
		// Each panel starts in the scheme that the last one ended in, as changing it is slow.
		for (const colorScheme of index % 2 ? SCHEMES.toReversed() : SCHEMES) {
			await editor.page.emulateMedia({ colorScheme });
			panels[colorScheme].push(
				await editor.byId('node-parameters').screenshot({ animations: 'disabled' }),
			);
		}
		await editor.closeNode();
	}
	return panels;
}

/** Opens every operation, and saves its panel on contact sheets: operations-<api>-<scheme>-<n>. */
async function photographOperations(editor, merchant) {
	const { page } = editor;
	const { api } = merchant;
	const shown = operations.filter(
		(operation) =>
			[undefined, api].includes(onlyOn(operation)) &&
			(api === 'rest' || ['invoice', 'report'].includes(operation.resource)),
	);
	await page.setViewportSize({ width: 1440, height: 1400 });
	const sheet = await page
		.context()
		.browser()
		.newPage({ viewport: { width: 1700, height: 600 } });

	// One workflow for each sheet, as the editor slows with every node on its canvas.
	for (let start = 0; start < shown.length; start += PER_SHEET) {
		const panels = await panelsOf(editor, shown.slice(start, start + PER_SHEET), merchant);
		for (const scheme of SCHEMES) {
			const images = panels[scheme].map(
				(png) => `<img src="data:image/png;base64,${png.toString('base64')}">`,
			);
			await sheet.setContent(
				`<body style="display:grid;grid-template-columns:repeat(4,auto);gap:4px;margin:0;background:gray">${images.join('')}`,
			);
			await editor.shot(
				`operations-${api}-${scheme}-${start / PER_SHEET + 1}`,
				sheet.locator('body'),
			);
		}
	}
	await page.emulateMedia({ colorScheme: 'light' });
	await sheet.close();
}

module.exports = { photographOperations };
