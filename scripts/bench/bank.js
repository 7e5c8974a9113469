// Matching a bank statement with the open invoices.
const { FORMATS } = require('../../test/support/bankFiles');
const { runNode } = require('../../test/support/engine');
const { seededTransfers } = require('../../test/support/transfers');
const { measure, median, rounded, stallOf } = require('./harness');

async function match(api, transfers) {
	const files = [
		FORMATS.camt(
			seededTransfers(transfers).transfers.map((each) => ({ ...each, day: '2025-03-01' })),
		),
	];
	let stallMs;
	const { json, ms, calls } = await measure(api, { transfers }, (credential) => async () => {
		let result;
		({ stallMs } = await stallOf(
			async () =>
				(result = await runNode(
					{ operation: 'matchBankPayments', authentication: api },
					{ credential, files },
				)),
		));
		return result;
	});
	const recorded = json.flatMap(({ result, allocations }) =>
		result === 'paymentRecorded' ? allocations : [],
	).length;
	return {
		seconds: rounded(ms / 1000),
		stallMs,
		recorded,
		callsBeyondListing: calls - transfers / 100,
	};
}

async function figuresOf(api) {
	const small = [];
	for (let round = 0; round < 4; round++) small.push(await match(api, 1000));
	const [bank1k, bank10k] = [
		small.find(({ seconds }) => seconds === median(small.slice(1).map((each) => each.seconds))),
		await match(api, 10_000),
	];
	return {
		bankGrowth10x: rounded(bank10k.seconds / bank1k.seconds),
		bankStallMs: bank10k.stallMs,
		bankCallsForEachPayment: rounded(bank10k.callsBeyondListing / bank10k.recorded),
		bank1k,
		bank10k,
	};
}

module.exports = {
	apis: ['rest'],
	figuresOf,
	atMost: { bankGrowth10x: 11, bankStallMs: 500, bankCallsForEachPayment: 3 },
};
