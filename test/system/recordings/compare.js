const assert = require('node:assert/strict');

/** Fails unless `actual` has each of the fields of `expected`, with its value. */
function assertHas(actual, expected) {
	assert.deepEqual(
		Object.fromEntries(Object.keys(expected).map((key) => [key, actual[key]])),
		expected,
	);
}

/** The error that a call ends in. */
const failureOf = (call) =>
	call.then(
		(result) => assert.fail(`It succeeded with ${JSON.stringify(result)}`),
		(error) => error,
	);

/** An invoice of 2,135.40, to send with any call that needs one. */
const FIELDS = {
	payerEmail: 'payer@example.com',
	currencyCode: 'USD',
	paymentTerms: 'Net30',
	items: [{ name: 'Work', quantity: '1', unitPrice: '2135.40' }],
};
const CURRENT = { invoiceId: 'INV2-1', currencyCode: 'USD', fields: FIELDS, raw: {} };

module.exports = { assertHas, failureOf, FIELDS, CURRENT };
