// What the demo's end of the month must give.
const assert = require('node:assert/strict');
const { Archive } = require('../../../dist/nodes/reading/zip');
const { playBank, playDocument, playMonth } = require('../../../scripts/demo/monthEnd');

async function checkBank(shop) {
	assert.match(
		await playBank(shop),
		/1 recorded, 1 to look at.*Suggested.*more than the 100.00.*Recorded.*RE-101/s,
	);
	assert.deepEqual(
		['re-101', 're-102'].map((number) => shop.account.numbers.get(number).payments.length),
		[1, 0],
	);
}

async function checkMonth(shop) {
	const { mail, workbook } = await playMonth(shop);
	for (const figure of ['4,743.50', '4,787.00', '772.50'])
		assert.ok(mail.text.includes(figure), `${figure} is not in ${mail.text}`);
	const archive = new Archive(workbook);
	let xml = '';
	for (const name of archive.names) for await (const text of archive.text(name)) xml += text;
	// A name that starts like a formula is text, and an amount is a number.
	assert.match(xml, />=Sample Works</);
	assert.doesNotMatch(xml, /<f[ >]/);
	assert.match(xml, /<c r="\w+" s="\d">\s*<v>2856.00<\/v>/);
}

async function checkDocument(shop) {
	assert.equal((await playDocument(shop)).toString('latin1', 0, 5), '%PDF-');
}

module.exports = { checkBank, checkMonth, checkDocument };
