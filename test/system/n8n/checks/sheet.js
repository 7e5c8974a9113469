// The sheet's example, with files as people save and mistype them.
const assert = require('node:assert/strict');
const { upload } = require('../../../../scripts/demo/plays');
const { workbookOf } = require('../../../support/workbook');

const HEADER = 'Customer,Period,Email,Currency,Item,Quantity,Price';
const ACME = [
	'Acme,2031-01,a@example.com,USD,Design,2,70',
	'ACME,2031-01,a@example.com,USD,Print,1,$5.50',
];
const BOLT = 'Bolt,2031-01,b@example.com,eur,Hosting,1,9.90';
const GOOD = [HEADER, ACME[0], BOLT, ',,,,,,', ACME[1]];
const BOTH =
	/Billed before Acme 2031-01, line \d+, \d+ 145.50 USD.*Billed before Bolt 2031-01, line \d+ 9.90 EUR/;

const SAVED_OTHERWISE = [
	GOOD.map((line) => line.replaceAll(',', ';').replace('9.90', '9,90')).join('\r\n'),
	Buffer.from(
		`\ufeffOrders\n\n${GOOD.join('\n')
			.replaceAll(',', '\t')
			.replace(/^.*/, (header) => header.toLowerCase())}`,
		'utf16le',
	),
	workbookOf(GOOD.map((line) => line.split(','))),
];

/** The rows below the header, how many invoices they send, and what the page says. */
const AWKWARD = [
	[[], 0, /has no rows below its header/],
	[
		[
			'Crux,2031-02,c@example.com,USD,A,1,9,90',
			'Crux,2031-02,c@example.com,USD,B,1,5',
			'Dyna,2031-02,d@example.com,USD,24" monitor,1,5',
		],
		1,
		/Line 2 \(Crux 2031-02\) has more cells.*Line 3 \(Crux 2031-02\) is held back.*Sent Dyna/,
	],
	[['Crux,2031-02,c@example.com,USD,A,1'], 0, /Line 2 \(Crux 2031-02\) has fewer cells/],
	[
		['Echo,2031-01,e@example.com,USD,A,1,5', 'Echo,2031-02,e@example.com,USD,A,1,6'],
		2,
		/Sent Echo 2031-01.*Sent Echo 2031-02/,
	],
	[
		['', 'Fir,,f@example.com,USD,A,1,5', 'Golf,2031-01,g@example.com,,A,1,5'],
		0,
		/Line 3 \(Fir\) has nothing in the column "Period".*Not sent Golf 2031-01, line 4 .*Currency/,
	],
	[
		['Hill,2031-01,h@example.com,USD,A,0,5'],
		1,
		/Hill 2031-01, line 2 0.00 USD The invoice is for nothing/,
	],
];

module.exports = async ({ n8n, account, api }, workflow) => {
	const pageOf = async (file, own = workflow) =>
		(await upload(n8n, own, file, 'orders.csv'))
			.replace(/<(style|script)>.*?<\/\1>|<[^>]*>/gs, ' ')
			.replace(/\s+/g, ' ');
	const sent = () => account.emails.filter(({ kind }) => kind === 'invoice').length;
	const tried = structuredClone(workflow);
	for (const node of tried.nodes) node.webhookId &&= `${node.webhookId.slice(0, -4)}0000`;
	tried.nodes[0].parameters.options.path += '-tried';
	tried.nodes.find(({ name }) => name === 'Send Invoices').parameters.options.dryRun = true;
	for (const each of [workflow, tried]) await n8n.deploy(each);

	assert.match(await pageOf(GOOD.join('\n'), tried), /Dry run: 2 would be sent, 0 to correct/);
	assert.equal(sent(), 0);
	assert.match(
		await pageOf(`\ufeff${GOOD.join('\n')}`),
		/2 sent, 0 to correct.*Upload another file/,
	);
	if (api === 'rest')
		assert.deepEqual([...account.numbers.keys()].sort(), ['2031-0001', '2031-0002']);
	for (const file of SAVED_OTHERWISE) assert.match(await pageOf(file), BOTH);
	for (const [rows, count, words] of AWKWARD) {
		const before = sent();
		const page = await pageOf([HEADER, ...rows].join('\n'));
		assert.match(page, words);
		assert.doesNotMatch(page, /\[item/);
		assert.equal(sent() - before, count);
	}
	account.cancel([...account.invoices.values()].find(({ totals }) => totals.total === 990n));
	assert.match(await pageOf([HEADER, BOLT].join('\n')), /canceled at PayPal Bolt/);
};
