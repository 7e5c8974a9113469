// The operations that only REST has, beyond templates: for the sandbox check, and the test of outputs.
const { asJson, INVOICE, locator, on } = require('./shop');
const { daysFromNow } = require('./seed');

/** As `playLifecycle`. Only a person can pay an invoice through PayPal, so the steps on one need its ID. */
async function playGettingPaid(
	run,
	{
		payerEmail = 'payer@example.com',
		prefix = '',
		settle = async () => undefined,
		paidInvoiceId,
	} = {},
) {
	const steps = {};
	/** `pick` keeps what does not depend on the account's history. */
	async function step(name, operation, parameters, pick = ([first]) => first) {
		const { json, text } = await run(operation, parameters, { timezone: 'America/Los_Angeles' });
		return (steps[name] = text ? { error: text } : pick(json));
	}
	const invoice = asJson({ ...INVOICE, payerEmail });
	const succeeds = () => ({ succeeds: true });

	const resource = 'recurringInvoice';
	const monthly = {
		resource,
		...invoice,
		deduplicationKey: `${prefix}series`,
		startDate: daysFromNow(20),
		totalCycles: 2,
		activate: false,
	};
	const series = {
		resource,
		seriesId: locator('id', (await step('create a series', 'create', monthly)).seriesId),
	};
	await settle();
	await step('create the series again', 'create', monthly);
	await step('update the series', 'update', { ...series, schedule: { intervalCount: 2 } });
	await step('activate the series', 'activate', series);
	await step('get the series', 'get', series);
	await step('list series', 'getAll', { resource, limit: 1 });
	await step('cancel the series', 'cancel', series);
	const { seriesId } = await step('create another series', 'create', {
		...monthly,
		deduplicationKey: `${prefix}draft`,
	});
	await step('delete the series', 'delete', { resource, seriesId: locator('id', seriesId) });

	const rule = { resource: 'reminderRule', days: 5, repetitions: 2 };
	await step('set a reminder rule', 'set', rule, succeeds);
	await step('list reminder rules', 'getAll', rule, (rules) =>
		rules.find(({ ruleType }) => ruleType === 'afterDue'),
	);
	const reminded = on(
		await step('bill', 'createAndSend', { ...invoice, deduplicationKey: `${prefix}reminded` }),
	);
	await step('stop reminders', 'stopReminders', reminded);
	await step('turn the reminder rule off', 'set', { ...rule, enabled: false }, succeeds);
	await step('refund an unpaid invoice', 'refund', {
		...reminded,
		deduplicationKey: prefix || 'refund',
		amount: 1,
	});

	// Does PayPal take a line for nothing, and an update after a payment is removed?
	await step('record a cheque', 'markAsPaid', reminded);
	await step('note that the cheque came back', 'markAsUnpaid', { ...reminded, reason: 'returned' });
	// Does PayPal count on from a number that was made from a key? A recurring invoice would then carry that key.
	await step('ask for the next number', 'generateNumber', {}, ([{ number }]) => ({
		followsKey: /remi/i.test(number),
	}));

	if (paidInvoiceId) {
		const refund = {
			...on({ id: paidInvoiceId }),
			deduplicationKey: prefix || 'refund',
			amount: 1,
		};
		const outcome = ([{ status, amount, alreadyExisted, raw }]) => ({
			status,
			amount,
			alreadyExisted,
			raw,
		});
		await step(
			'get fees',
			'get',
			{ ...on({ id: paidInvoiceId }), options: { includeFees: true } },
			([{ fee, net }]) => ({ isKnown: fee !== null && net !== null }),
		);
		await step('refund', 'refund', refund, outcome);
		await step('refund again', 'refund', refund, outcome);
	}
	await step(
		'list transactions',
		'getAll',
		{ resource: 'transaction', dateFrom: daysFromNow(-40) },
		succeeds,
	);
	return steps;
}

module.exports = { playGettingPaid };
