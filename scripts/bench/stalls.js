// How long hard input keeps other workflows waiting. The simulator shares the process, so its work counts too.
const { startSimulator } = require('../../test/simulator');
const { HARD_BOOKS, prepareHardBooks } = require('../../test/support/hardBooks');
const { openShop } = require('../../test/support/shop');
const { stallOf } = require('./harness');

async function figuresOf() {
	const simulator = await startSimulator({ keepsRequests: false });
	const hardBooks = {};
	for (const [name, make] of Object.entries(HARD_BOOKS))
		hardBooks[name] = await stallOf(prepareHardBooks(openShop(simulator, 'rest'), make));
	await simulator.close();
	return {
		longestStallMs: Math.max(...Object.values(hardBooks).map(({ stallMs }) => stallMs)),
		hardBooks,
	};
}

module.exports = { apis: ['rest'], figuresOf, atMost: { longestStallMs: 500 } };
