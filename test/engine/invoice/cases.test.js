// Invoices over months, and who collects an order, with figures that were worked out on paper.
const { useSimulator } = require('../../support/jest');
const { playCase } = require('../../support/playedCases');

const { onOne } = useSimulator();

for (const name of ['histories', 'collecting'])
	describe(name, () => {
		for (const each of require(`../../cases/${name}.json`).cases)
			onOne('rest', each.why, (merchant) => playCase(merchant, each));
	});
