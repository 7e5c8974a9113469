const assert = require('node:assert/strict');
const { dashboardOf } = require('../simulator/dashboard');
const { NEWEST, runNode } = require('./engine');
const { seedInvoice } = require('./seed');

const LINE = { name: 'Design', quantity: 2, unitPrice: '70.00' };
const INVOICE = { payerEmail: 'payer@example.com', currencyCode: 'USD', items: [LINE] };

const locator = (mode, value) => ({ __rl: true, mode, value });
const on = (invoice) => ({ invoiceId: locator('id', invoice.invoiceId ?? invoice.id) });
const asJson = (invoice) => ({ inputMode: 'json', invoiceJson: JSON.stringify(invoice) });
const FROM_ITEM = { inputMode: 'json', invoiceJson: '={{ $json }}' };

/** A fresh merchant at the simulator, and the node set up for it. */
function openShop(simulator, api, credentialChanges, typeVersion = NEWEST) {
	const account = simulator.addAccount();
	const credential = { ...simulator.credentials(account)[api], ...credentialChanges };
	const shop = {
		api,
		typeVersion,
		account,
		credential,
		dashboard: dashboardOf(account),
		/** The simulator's own record of an invoice that the node put out. */
		stored: ({ invoiceId }) => account.find(invoiceId),
		seed: (details) => seedInvoice(account, details),
		run: (operation, parameters, options) =>
			runNode(
				{ authentication: api, operation, ...parameters },
				{
					credential: shop.credential,
					...options,
					settings: { typeVersion: shop.typeVersion, ...options?.settings },
				},
			),
		/** The output items; an error fails the test. */
		async all(...args) {
			const { json, text } = await shop.run(...args);
			assert.equal(text, undefined);
			return json;
		},
		one: async (...args) => (await shop.all(...args))[0],
		/** The error's words; a success fails the test. */
		async error(...args) {
			const { text, json } = await shop.run(...args);
			assert.ok(text, `It succeeded with ${JSON.stringify(json)}`);
			return text;
		},
		create: (fields, parameters) =>
			shop.one('create', { ...asJson({ ...INVOICE, ...fields }), ...parameters }),
		bill: (fields, parameters) =>
			shop.one('createAndSend', { ...asJson({ ...INVOICE, ...fields }), ...parameters }),
		get: (invoice) => shop.one('get', on(invoice)),
		/** The calls made so far, the token's aside. */
		calls: () => account.calls.filter(({ operation }) => operation !== 'token'),
		/** Strikes the next calls that match with these faults, one each. */
		strike(operation, ...faults) {
			account.fault = (call) => (operation.test(call.operation) ? faults.shift() : undefined);
		},
	};
	return shop;
}

module.exports = { openShop, INVOICE, LINE, locator, on, asJson, FROM_ITEM };
