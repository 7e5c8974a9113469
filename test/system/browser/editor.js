// n8n's editor in Chromium, by the test IDs that n8n gives its controls.
const fs = require('node:fs');
const path = require('node:path');
const { chromium } = require('playwright-core');
const { LOGIN } = require('../n8n/instance');
const { ensureSystemPackages, findOnPath, root } = require('../../../scripts/shell');

const SHOTS = path.join(root, 'test-results');
// The first is Chromium without its window, which takes a fifth less work.
const BROWSERS = ['chromium-headless-shell', 'chromium', 'chromium-browser'];
const findChromium = () => process.env.CHROMIUM ?? BROWSERS.map(findOnPath).find(Boolean);

class Editor {
	constructor(page, n8n) {
		Object.assign(this, { page, n8n });
	}

	byId(id) {
		return this.page.locator(`[data-test-id="${id}"]`);
	}

	field(name) {
		return this.byId(`parameter-input-${name}`).filter({ visible: true }).first();
	}

	async fill(name, text) {
		await this.field(name).locator('input, textarea').first().fill(text);
		// The editor takes a value when its field is left.
		await this.page.keyboard.press('Tab');
	}

	async choose(name, label) {
		await this.field(name).click();
		await this.page
			.getByRole('option')
			.getByText(label, { exact: true })
			.filter({ visible: true })
			.click();
	}

	async openNew() {
		await this.page.goto(`${this.n8n.url}/workflow/new`);
		await this.byId('canvas').waitFor();
	}

	/** Goes there as a link in the editor does, since loading the page takes four times as long. */
	async open(workflow) {
		const id = await this.n8n.addWorkflow(workflow);
		const { nodes } = await this.n8n.api('GET', `/workflows/${id}`);
		if (await this.byId('node-parameters').isVisible()) await this.closeNode();
		await this.page
			.locator('#app')
			.evaluate(
				(app, route) => void app.__vue_app__.config.globalProperties.$router.push(route),
				`/workflow/${id}`,
			);
		for (const node of nodes) await this.page.locator(`[data-id="${node.id}"]`).first().waitFor();
	}

	async openNode(name) {
		await this.page.locator(`[data-test-id="canvas-node"][data-node-name="${name}"]`).dblclick();
		await this.byId('node-parameters').waitFor();
	}

	async closeNode() {
		await this.byId('ndv-close-button').click();
		await this.byId('node-parameters').waitFor({ state: 'hidden' });
	}

	async expectText(id, text) {
		await this.byId(id).getByText(text).first().waitFor();
	}

	async shot(name, target = this.page, options = {}) {
		const file = path.join(SHOTS, `${name}.png`);
		await target.screenshot({ path: file, animations: 'disabled', ...options });
		return file;
	}
}

async function openEditor(n8n) {
	ensureSystemPackages([BROWSERS[0]], findChromium);
	fs.mkdirSync(SHOTS, { recursive: true });
	const browser = await chromium.launch({
		executablePath: findChromium(),
		// No name resolves, so nothing leaves loopback. Blocking by route would turn the cache off.
		args: [
			'--disable-gpu',
			'--disable-quic',
			'--no-proxy-server',
			'--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
		],
	});
	const page = await browser.newPage({ viewport: { width: 1440, height: 1000 } });
	page.setDefaultTimeout(45_000);

	page.on('dialog', (dialog) => dialog.accept());
	await page.goto(`${n8n.url}/signin`);
	await page.locator('input[type=email]').fill(LOGIN.email);
	await page.locator('input[type=password]').fill(LOGIN.password);
	await page.getByRole('button', { name: 'Sign in' }).click();
	await page.waitForURL((url) => !url.pathname.includes('signin'));
	return new Editor(page, n8n);
}

module.exports = { openEditor };
