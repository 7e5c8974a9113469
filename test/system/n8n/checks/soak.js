const assert = require('node:assert/strict');
const { setTimeout: delay } = require('node:timers/promises');
const { pLimit } = require('../../../../dist/nodes/vendor');
const { startOffice } = require('../../../../scripts/demo/office');
const { ipnParameters, ipnPayment } = require('../../../support/ipnCases');
const { check } = require('../../../support/checks');
const { QUICK_EXPRESSIONS } = require('../instance');
const { base, chain, executionsOf, triggerNode, triggerUrl } = require('../workflows');

const EVENTS = 500;
const AT_ONCE = 20;
const OUTAGE_MS = 4000;

/** Each event twice side by side and once after all others, with a forgery for every fifth. */
function deliveriesFor(ipn, url) {
	const genuine = Array.from({ length: EVENTS }, (_, index) => ({
		id: `T${index}`,
		...ipn.issue(ipnPayment({ txn_id: `T${index}` }), url),
	}));
	const forged = (delivery) => ({
		...delivery,
		id: undefined,
		body: ipnPayment({ txn_id: `FORGED-${delivery.id}` }),
	});
	return [
		...genuine.flatMap((delivery, index) => [
			delivery,
			delivery,
			...(index % 5 ? [] : [forged(delivery)]),
		]),
		...genuine,
	];
}

module.exports = async ({ n8n, simulator: { courier, ipn }, simulator }) => {
	await check(`${EVENTS} events, three times each, survive a restart and an outage`, async () => {
		await n8n.restart(QUICK_EXPRESSIONS);
		const node = triggerNode(ipnParameters(simulator));
		// Runs are counted where they have their effect. While booting, n8n may start an execution
		// twice, and then keep only the record of the start that ended at the trigger.
		const office = await startOffice();
		const report = base('Report', 'httpRequest', 4.2, {
			method: 'POST',
			url: `${office.url}/payments`,
			sendBody: true,
			bodyParameters: { parameters: [{ name: 'id', value: '={{ $json.transactionId }}' }] },
		});
		const id = await n8n.deploy(chain(node, report));
		const deliveries = deliveriesFor(ipn, triggerUrl(n8n, node));
		const underWay = new Set();
		const statuses = [];
		// The events that were being delivered between the signal to stop and n8n's exit.
		const caughtInRestart = new Set();
		let isStopping = false;
		let restarted;

		await pLimit(AT_ONCE).map(deliveries, async (delivery, index) => {
			if (index === 300) {
				ipn.outage = 'http500Before';
				delay(OUTAGE_MS).then(() => (ipn.outage = undefined));
			}
			if (index === 700) {
				for (const each of underWay) caughtInRestart.add(each.id);
				isStopping = true;
				restarted = n8n.stop().then(() => {
					isStopping = false;
					return n8n.start();
				});
			}
			if (isStopping) caughtInRestart.add(delivery.id);
			const trip = { ...delivery };
			underWay.add(trip);
			statuses.push(...(await courier.deliver(trip)));
			underWay.delete(trip);
		});
		await restarted;

		const executions = await executionsOf(n8n, id);
		const runs = office.payments.map((payment) => payment.id);
		const inHistory = executions
			.flatMap(({ output }) => output('PayPal'))
			.map(({ transactionId }) => transactionId);
		const repeats = runs.filter((each, index) => runs.indexOf(each) !== index);
		const counts = {
			deliveries: deliveries.length,
			answered503: statuses.filter((status) => status === 503).length,
			unanswered: statuses.filter((status) => status === 0).length,
			runs: runs.length,
			cutOff: executions.filter(({ status }) => status !== 'success').length,
			lost: EVENTS - new Set(runs.filter((each) => each.startsWith('T'))).size,
			missingFromHistory: EVENTS - new Set(inHistory).size,
			forged: runs.filter((each) => each.startsWith('FORGED')).length,
			caughtInRestart: caughtInRestart.size,
			repeatsAtRestart: repeats.filter((each) => caughtInRestart.has(each)).length,
			otherRepeats: repeats.filter((each) => !caughtInRestart.has(each)).length,
		};
		console.log(`     ${JSON.stringify(counts)}`);
		assert.ok(
			counts.answered503 > 0 && counts.unanswered > 0,
			'The outage and the restart must both have been felt',
		);
		assert.deepEqual([counts.lost, counts.forged, counts.otherRepeats], [0, 0, 0]);
	});
};
