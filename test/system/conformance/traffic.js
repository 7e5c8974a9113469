// Makes the node send every kind of request that it can.
const { openDispute, resolveDispute } = require('../../simulator/rest/disputes');
const { playLifecycle, richInvoice } = require('../../support/lifecycle');
const { startListener } = require('../../support/listener');
const { daysFromNow } = require('../../support/seed');
const { asJson, INVOICE, LINE, locator, on, openShop } = require('../../support/shop');

async function searchEveryWay(shop, own) {
	const dates = ['invoiceDate', 'dueDate', 'paymentDate', 'creationDate'].flatMap((name) => [
		[`${name}From`, daysFromNow(-9)],
		[`${name}To`, daysFromNow(9)],
	]);
	const status = [
		'draft',
		'scheduled',
		'sent',
		'paymentPending',
		'partiallyPaid',
		'paid',
		'markedAsPaid',
		'canceled',
		'refunded',
		'partiallyRefunded',
		'markedAsRefunded',
	];
	const all = {
		payerEmail: 'a@example.com',
		recipientName: 'A B',
		businessName: 'C',
		number: '9'.repeat(30),
		memo: 'M',
		currencyCode: 'USD',
		lowerAmount: 1,
		upperAmount: 2,
		status,
		...Object.fromEntries(dates),
		...own,
	};
	for (const filters of [
		{},
		all,
		{ overdue: true },
		{ currencyCode: 'JPY', lowerAmount: 1, creationDateTo: daysFromNow(0) },
	])
		await shop.all('getAll', { filters });
}

async function payThroughPayPal(shop) {
	const invoice = shop.seed();
	shop.account.pay(invoice, { viaPayPal: true });
	shop.account.refund(invoice, { viaPayPal: true, amount: '1.00' });
	await shop.get(invoice);
	await shop.error('cancel', on(invoice));
}

async function moveMoney(shop) {
	const invoice = shop.seed();
	shop.account.pay(invoice, { viaPayPal: true });
	await shop.one('get', { ...on(invoice), options: { includeFees: true } });
	const part = {
		...on(invoice),
		deduplicationKey: 'R 1',
		amount: 10,
		options: { note: 'Two\nlines' },
	};
	await shop.one('refund', part);
	await shop.one('refund', part);
	await shop.error('refund', { ...part, deduplicationKey: 'R 2', amount: 1000 });
	await shop.one('refund', { ...on(invoice), deduplicationKey: 'R 3', refundScope: 'all' });
	await shop.all('getAll', { resource: 'transaction', dateFrom: daysFromNow(-40) });
	await shop.all('getAll', { resource: 'balance' });
	resolveDispute(shop.account, openDispute(shop.account, invoice), 'payer');
	await shop.one('get', { ...on(invoice), options: { includeDisputes: true } });
	await shop.all('getAll', { options: { includeDisputes: true } });
}

async function classicTraffic(simulator) {
	for (const format of ['JSON', 'NV', 'XML', 'SOAP']) {
		const shop = openShop(simulator, 'classic', {
			requestFormat: format,
			responseFormat: format === 'SOAP' ? 'XML' : format,
		});
		// So that a partly refunded invoice and a second refund are among the traffic.
		shop.account.takesPartialRefunds = true;
		await playLifecycle((operation, parameters, options) =>
			shop.run(operation, parameters, { ...options, settings: { typeVersion: 1 } }),
		);
		await payThroughPayPal(shop);
		await searchEveryWay(shop, { origin: 'Web' });
		shop.account.warning = 'A warning';
		const address = { line1: 'A', city: 'B', countryCode: 'US', type: 'Work' };
		await shop.get(
			await shop.create({
				receiptDetails: 'R',
				referrerCode: 'C',
				items: [{ ...LINE, imageUrl: 'https://example.com/a.png' }],
				shippingInfo: { fax: '1', address },
			}),
		);
		shop.typeVersion = 1;
		await shop.error('create', asJson({ ...INVOICE, items: [{ ...LINE, name: 'x'.repeat(61) }] }));
	}
}

async function restTraffic(simulator) {
	const shop = openShop(simulator, 'rest');
	const listener = await startListener(
		{ source: 'webhook', events: ['canceled'] },
		{ credential: shop.credential },
	);
	await listener.activate();
	listener.parameters.events = ['paid', 'disputeOpened', 'disputeResolved', 'reversed'];
	await listener.activate();
	listener.parameters.events = [];
	await listener.activate();

	await playLifecycle(shop.run);
	await payThroughPayPal(shop);
	await searchEveryWay(shop, { reference: 'R', archived: false });

	const { number, invoiceDate, ...reusable } = richInvoice('payer@example.com');
	const own = {
		...reusable,
		reference: 'R',
		ccEmails: ['cc@example.com'],
		allowTip: true,
		minimumAmountDue: 5,
		paymentTerms: 'Net60',
		items: [{ ...LINE, unitOfMeasure: 'hours' }],
	};
	const { templateId } = await shop.one('create', {
		resource: 'template',
		name: 'T',
		...asJson(own),
		options: { isDefault: true },
	});
	const invoice = on(
		await shop.bill(
			{ ...own, templateId },
			{ options: { subject: 'S', note: 'N', copyMerchant: true, notifyPayer: false } },
		),
	);
	await shop.bill({ invoiceDate: daysFromNow(5) });
	await shop.bill(
		{ items: [{ ...LINE, taxName: 'VAT', taxRate: 0 }] },
		{ options: { payByBank: true, taxNote: 'Reverse charge' } },
	);
	await shop.one('update', {
		...invoice,
		notifyPayer: true,
		updateFields: { dueDate: daysFromNow(3), discountAmount: 1 },
		billingInfo: { fax: '+1 408 555 0100 ext. 5' },
	});
	await shop.one('remind', { ...invoice, options: { ccEmails: 'cc@example.com' } });
	await shop.one('generateQrCode', { ...invoice, options: { size: 150, action: 'details' } });
	await shop.one('markAsPaid', { ...invoice, method: 'PayPal' });
	await shop.one('markAsRefunded', { ...invoice, additionalFields: { method: 'WireTransfer' } });
	const { payments, refunds } = await shop.one('get', invoice);
	await shop.error('deletePayment', { ...invoice, transactionId: payments[0].transactionId });
	await shop.one('deleteRefund', { ...invoice, transactionId: refunds[0].transactionId });

	const template = { resource: 'template', templateId: locator('id', templateId) };
	await shop.one('update', { ...template, updateFields: { note: 'New' } });
	await shop.one('delete', template);
	await moveMoney(shop);
	await simulator.courier.idle();
	await listener.deactivate();
	listener.close();
}

module.exports = { classicTraffic, restTraffic };
