const { parseArgs } = require('node:util');
const { close } = require('./harness');

const PARTS = [
	'throughput',
	'roundTrips',
	'orders',
	'books',
	'workbooks',
	'polling',
	'slowSearch',
	'stalls',
	'reports',
	'bank',
	'documents',
];

/** These have no target of their own, and stay in the JSON. */
const UNJUDGED = ['shareOfLimit', 'shareOfBare', 'speedupOverSequential', 'bestSpeedup'];

/** Each target with the worse API's figure. */
function judged({ apis, atLeast = {}, atMost = {} }, figures) {
	const rows = (targets, worseOf) =>
		Object.entries(targets).map(([key, target]) => {
			const worse = worseOf(...apis.map((api) => figures[api][key]));
			return { key, worse, target, met: worseOf(worse, target) === target };
		});
	return [...rows(atLeast, Math.min), ...rows(atMost, Math.max)];
}

async function main() {
	const { values, positionals } = parseArgs({
		allowPositionals: true,
		options: { json: { type: 'boolean' } },
	});
	const figures = { classic: {}, rest: {} };
	const rows = [];
	for (const name of positionals.length > 0 ? positionals : PARTS) {
		const part = require(`./${name}`);
		for (const api of part.apis) {
			const own = await part.figuresOf(api);
			console.log(name, api, own);
			Object.assign(figures[api], own);
		}
		rows.push(...judged(part, figures));
	}
	console.table(rows);
	const leastOf = (key) =>
		Object.values(figures)
			.flatMap((each) => each[key] ?? [])
			.sort((a, b) => a - b)[0];
	const worst = {
		...Object.fromEntries(UNJUDGED.map((key) => [key, leastOf(key)])),
		...Object.fromEntries(rows.map(({ key, worse }) => [key, worse])),
	};
	if (values.json) console.log(JSON.stringify({ ...worst, ...figures }));
	close();
}

main();
