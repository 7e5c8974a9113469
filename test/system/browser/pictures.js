// The manual's pictures. They are taken anew on each run; `--check` leaves the ones in docs/ as they are.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { exampleNames, loadExample } = require('../../../scripts/demo/examples');
const { fillShop } = require('../../../scripts/demo/orders');
const { root } = require('../../../scripts/shell');
const { chain, manual } = require('../n8n/workflows');

const FOLDER = path.join(root, 'docs/pictures');
const MARGIN = 56;
// `npm run test:documents` draws this one, as short-1.png.
const taken = ['invoice-pdf.png'];

async function picture(editor, name, target, options) {
	const file = await editor.shot(name, target, options);
	taken.push(`${name}.png`);
	if (!process.argv.includes('--check')) fs.copyFileSync(file, path.join(FOLDER, `${name}.png`));
}

function assertAllTaken() {
	assert.deepEqual(fs.readdirSync(FOLDER).sort(), taken.toSorted());
}

/** The part of the page that the nodes take up, with room for their names. */
async function areaOfNodes(editor) {
	const nodes = await editor.byId('canvas-node').all();
	const boxes = await Promise.all(nodes.map((node) => node.boundingBox()));
	const [x, y] = ['x', 'y'].map((axis) => Math.min(...boxes.map((box) => box[axis])) - MARGIN);
	const width = Math.max(...boxes.map((box) => box.x + box.width)) + 2 * MARGIN - x;
	const height = Math.max(...boxes.map((box) => box.y + box.height)) + 1.5 * MARGIN - y;
	return { x, y, width, height };
}

async function photographExamples(editor, shop) {
	for (const name of exampleNames) {
		const workflow = loadExample(name, shop);
		workflow.nodes = workflow.nodes.filter(({ type }) => !type.endsWith('stickyNote'));
		await editor.open(workflow);
		await editor.page.waitForFunction('[...document.images].every((image) => image.complete)');
		await picture(editor, name, editor.page, { clip: await areaOfNodes(editor) });
	}
}

/** Three nodes that bill a shop's orders, and below them what came out. */
async function photographFirstScreen(editor, shop) {
	const { page } = editor;
	const [, fetch, bill] = loadExample('woocommerce-orders', shop).nodes.map(
		({ position, onError, ...node }) => node,
	);
	bill.parameters.options.outputFields = [
		'number',
		'payerEmail',
		'total',
		'currencyCode',
		'status',
	];
	fillShop(shop.office);
	shop.office.orders = shop.office.orders.filter(({ id }) => id === 727 || id === 728);
	await page.setViewportSize({ width: 1280, height: 640 });
	await editor.open({ ...chain(manual(), fetch, bill), name: 'Bill my orders' });
	await editor.byId('execute-workflow-button').click();
	await editor.byId('logs-overview-header').click();
	await editor.byId('logs-panel').getByText('46.49').first().waitFor();
	await editor.byId('zoom-to-fit').click();
	await page.mouse.move(0, 0);
	await page.getByText('Workflow executed successfully').waitFor({ state: 'hidden' });
	await picture(editor, 'first-screen');
	await editor.byId('logs-overview-header').click();
	await page.setViewportSize({ width: 1440, height: 1000 });
}

module.exports = { picture, assertAllTaken, photographExamples, photographFirstScreen };
