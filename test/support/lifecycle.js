// The life of a few invoices through every operation that both APIs have. It is the behavioural
// suite of the two APIs, of Classic's formats, of the conformance check and of the sandbox check.
const { daysFromNow } = require('./seed');
const { asJson, locator, on } = require('./shop');

const AWKWARD = 'R&D <b> "x" 100% 日本';

const party = (name) => ({
	firstName: name,
	lastName: "O'Example",
	businessName: AWKWARD,
	address: {
		line1: '1 Example Street',
		line2: 'Floor 2',
		city: 'Exampleton',
		state: 'CA',
		postalCode: '01234',
		countryCode: 'US',
	},
});

/** Every field that both APIs can hold. */
const richInvoice = (payerEmail, number) => ({
	payerEmail,
	number,
	currencyCode: 'USD',
	invoiceDate: daysFromNow(0),
	paymentTerms: 'Net30',
	items: [
		{
			name: AWKWARD,
			description: 'Two\r\nlines &amp; ]]> +',
			date: '2026-03-08',
			quantity: '1',
			unitPrice: '50.00',
			taxName: 'Sales',
			taxRate: '7.25',
			discountPercent: '5',
		},
		{
			name: '0151',
			quantity: '1',
			unitPrice: '10.00',
			taxName: 'Sales',
			taxRate: '7.25',
			discountAmount: '5.00',
		},
	],
	taxCalculatedAfterDiscount: true,
	taxInclusive: false,
	discountPercent: '5',
	allowPartialPayments: true,
	shippingAmount: '10.00',
	shippingTaxName: 'Sales',
	shippingTaxRate: '7.25',
	customAmountLabel: 'Packing',
	customAmountValue: '10.00',
	note: AWKWARD,
	terms: 'true',
	merchantMemo: '1e3',
	logoUrl: 'https://example.com/logo.png?a=1&b=2',
	merchantInfo: {
		...party('Merchant'),
		phone: '+1 4085550100',
		fax: '+1 4085550101',
		website: 'https://example.com',
		taxId: '007',
		customValue: 'Mon–Fri',
	},
	billingInfo: {
		...party('Payer'),
		phone: '+49 30901820',
		language: 'de_DE',
		customValue: 'Dept. 7',
	},
	shippingInfo: party('Receiver'),
});

/**
 * Gives each step's output, or its error, by name. `run` is a shop's; `prefix` starts the numbers;
 * `settle` waits until a search can be expected to find what was just written.
 */
async function playLifecycle(
	run,
	{ payerEmail = 'payer@example.com', prefix = '', settle = async () => undefined } = {},
) {
	const steps = {};
	async function step(name, operation, parameters) {
		const { json, text } = await run(operation, parameters, { timezone: 'America/Los_Angeles' });
		steps[name] = text ? { error: text } : operation === 'getAll' ? json : json[0];
		return steps[name];
	}
	const today = daysFromNow(0);
	const rich = richInvoice(payerEmail, `${prefix}0151`);
	const plain = (number) =>
		asJson({
			payerEmail,
			number: prefix + number,
			currencyCode: 'JPY',
			invoiceDate: today,
			dueDate: daysFromNow(20),
			items: [{ name: 'Tea', quantity: 3, unitPrice: 333 }],
		});
	const amount = (value) => ({ additionalFields: { amount: value, date: today } });

	const first = on(await step('create', 'create', asJson(rich)));
	await step('get', 'get', first);
	await step('cancel a draft', 'cancel', first);
	await step('update', 'update', {
		...first,
		updateFields: { note: 'Changed' },
		clearFields: ['customAmountLabel', 'customAmountValue'],
	});
	await step('send', 'send', first);
	await step('send again', 'send', first);
	await step('remind', 'remind', { ...first, options: { subject: AWKWARD, note: AWKWARD } });
	await step('pay part', 'markAsPaid', {
		...first,
		method: 'Check',
		additionalFields: { amount: '20', date: today, note: AWKWARD },
	});
	await step('pay the rest', 'markAsPaid', first);
	await step('pay again', 'markAsPaid', first);
	await step('mark as unpaid', 'markAsUnpaid', first);
	await step('pay all', 'markAsPaid', first);
	await step('refund part', 'markAsRefunded', { ...first, ...amount('4.21') });
	await step('refund the rest', 'markAsRefunded', first);
	await settle();
	await step('get by number', 'get', { invoiceId: locator('number', rich.number) });

	const second = on(await step('create and send', 'createAndSend', plain('0152')));
	await settle();
	await step('create and send again', 'createAndSend', plain('0152'));
	await step('get many', 'getAll', {
		returnAll: true,
		filters: { number: `${prefix}015` },
		options: { fullDetails: true },
	});
	await step('delete a sent one', 'delete', second);
	await step('cancel', 'cancel', {
		...second,
		options: { subject: AWKWARD, note: AWKWARD, copyMerchant: true },
	});

	const third = on(await step('create another', 'create', plain('0153')));
	await step('generate number', 'generateNumber');
	await step('delete', 'delete', third);
	await step('get a deleted one', 'get', third);
	return steps;
}

const PARTICULAR =
	/^(invoiceId|seriesId|ruleId|transactionId|correlationId|payerViewUrl|merchantViewUrl|createdAt|merchantEmail)$/;

const byAmount = (a, b) => a.amount.localeCompare(b.amount);

/** The steps without IDs, URLs, instants or the order of transactions, and with errors only as the fact of one. */
function comparable(steps) {
	const plain = (key, value) => {
		if (/^(payments|refunds)$/.test(key) && Array.isArray(value)) return value.toSorted(byAmount);
		return PARTICULAR.test(key) ? 'particular' : key === 'error' ? true : value;
	};
	return JSON.parse(JSON.stringify(steps, plain));
}

module.exports = { playLifecycle, comparable, richInvoice, AWKWARD };
