// Each refusal's advice, followed to its end.
const { actsOn, gives, orderOf, PAID_IN_SHOP } = require('../../../support/acts');
const { useSimulator } = require('../../../support/jest');
const { locator, on } = require('../../../support/shop');

const { onOne } = useSimulator();
const testOn = (api, key) => (name, work) =>
	onOne(api, name, (shop) => {
		const acts = actsOn(shop, key);
		acts.on('03-10');
		return work(acts, shop);
	});
const [deal, order, classic] = [
	testOn('rest'),
	testOn('rest', 'wooCommerce:703'),
	testOn('classic'),
];
const [ADJUST, REVISE] = [{ whenChanged: 'adjust' }, { whenChanged: 'revise' }];

order('a changed order is told to revise, and never to take another key', async (acts, shop) => {
	await acts.order(orderOf(2));
	const { error } = await acts.order(orderOf(3));
	expect(error).toMatch(/^The order has changed.*set When Changed to Revise/);
	expect(error).not.toMatch(/new Deduplication Key|another period|Shop Name|Number Series/);
	await gives(acts.order(orderOf(3), REVISE), { result: 'revised', total: '330.00' });
	expect([...shop.account.invoices.values()].map(({ content }) => content.items.length)).toEqual([
		1,
	]);
});

order(
	'an order that grew after a part payment is told to adjust, and that works',
	async (acts, shop) => {
		await acts.order(orderOf(2));
		await acts.pay('50.00');
		await gives(acts.order(orderOf(3)), { error: /set When Changed to Adjust/ });
		shop.typeVersion = 1.3;
		await gives(acts.order(orderOf(3), REVISE), {
			error: /was not revised, as it has a payment.*When Changed to Adjust/,
		});
		await gives(acts.order(orderOf(3), ADJUST), {
			result: 'revised',
			total: '330.00',
			amountDue: '280.00',
			warnings: [],
		});
		await gives(acts.order(orderOf(3), ADJUST), { result: 'alreadyBilled' });
		await gives(acts.order(orderOf(4)), {
			error: /the sale is 330.00 at PayPal, with its changes, and 440.00 here/,
		});
	},
);

order("another shop's order with the same ID is told to name its shop", async (acts) => {
	await acts.order(orderOf(2));
	const theirs = orderOf(3, { billing: { email: 'other@example.com' } });
	await gives(acts.order(theirs), {
		error: /belongs to another invoice.*for another payer.*set Shop Name/,
	});
	await gives(acts.order({ ...theirs, status: 'cancelled' }), { warning: /for another payer/ });
	await gives(acts.order(theirs, { shopName: 'uk' }), {
		result: 'sent',
		deduplicationKey: 'wooCommerce:703@uk',
	});
});

order("a canceled order's next key still names the order", async (acts) => {
	await acts.order(orderOf(2));
	await acts.onIt('cancel');
	await gives(acts.order(orderOf(2)), { warning: /such as "wooCommerce:703@2"/ });
	await gives(acts.order(orderOf(3), REVISE), { error: /its status is canceled.*703@2/ });
	await gives(acts.order(orderOf(2), {}, { deduplicationKey: 'wooCommerce:703@2' }), {
		result: 'sent',
		order: { id: '703' },
	});
});

order('an order whose number a recurring invoice has taken gets another', async (acts, shop) => {
	await acts.order(orderOf(1, {}, 702));
	await acts.run('create', {
		resource: 'recurringInvoice',
		deduplicationKey: 'plan',
		inputMode: 'json',
		invoiceJson: JSON.stringify({
			payerEmail: 'payer@example.com',
			currencyCode: 'USD',
			items: [{ name: 'Plan', quantity: 1, unitPrice: 5 }],
		}),
	});
	expect(shop.account.numbers.has('703')).toBe(true);
	await gives(acts.order(orderOf(2)), { result: 'sent', total: '220.00' });
});

order(
	'an order that grew and was paid between two runs is settled at its new total, or warns',
	async (acts) => {
		await acts.order(orderOf(2));
		await gives(acts.order(orderOf(3, PAID_IN_SHOP), ADJUST), {
			result: 'paymentRecorded',
			revised: true,
			amountPaid: '330.00',
		});
		await acts.order(orderOf(2, {}, 704));
		await gives(acts.order(orderOf(3, PAID_IN_SHOP, 704)), {
			amountPaid: '220.00',
			warning: /110.00 more as paid/,
		});
	},
);

order(
	"the shop's money settles neither a late fee nor a payment that is pending or came back",
	async (acts, shop) => {
		await acts.order(orderOf(2));
		await acts.adjust('charge', '40');
		await gives(acts.order(orderOf(2, PAID_IN_SHOP)), {
			amountPaid: '220.00',
			amountDue: '40.00',
			warnings: [],
		});
		await acts.bounce();
		await gives(acts.order(orderOf(2, PAID_IN_SHOP)), {
			amountDue: '260.00',
			warning: /came back/,
		});
		shop.account.promisePayment(shop.stored(await acts.order(orderOf(2, {}, 704))));
		await gives(acts.order(orderOf(2, PAID_IN_SHOP, 704)), { warning: /still pending/ });
		await gives(acts.order(orderOf(2, { status: 'cancelled' }, 704)), {
			warning: /has money on it/,
		});
	},
);

order(
	'a shop that takes off what we credited changes nothing, and any other shrinking is asked about',
	async (acts) => {
		await acts.order(orderOf(5));
		await acts.adjust('credit', '110.00');
		await gives(acts.order(orderOf(4), ADJUST), {
			result: 'alreadyBilled',
			total: '440.00',
			warning: /has shrunk by what was credited/,
		});
		await gives(acts.order(orderOf(3), ADJUST), { error: /it has a credit.*it bills 440.00/ });
		await gives(acts.order(orderOf(6), ADJUST), {
			total: '550.00',
			warning: /Check that this change is not in it twice/,
		});
	},
);

deal('what cannot be revised says why', async (acts) => {
	await acts.deal(3);
	await acts.pay('300.00');
	await gives(acts.deal(2, ADJUST), { error: /only 57.00 is still due/ });
	await gives(acts.deal(4, ADJUST, { currencyCode: 'USD' }), { error: /another currency/ });
	await gives(acts.deal(4, ADJUST, { payerEmail: 'other@example.com' }), {
		error: /another payer/,
	});
	await gives(
		acts.deal(3, ADJUST, {
			items: [{ name: 'Layout', quantity: 3, unitPrice: '100.00', taxName: 'VAT', taxRate: 19 }],
		}),
		{ result: 'alreadyBilled', warning: /only in its words/ },
	);
	await acts.pay();
	await gives(acts.deal(4, ADJUST), {
		error: /^The sale has changed.*its status is marked as paid.*bill only the difference/,
	});
});

deal(
	'a deal that has changed is told how to correct it, to replace it, or to bill another period',
	async (acts) => {
		await acts.deal(3);
		const { error } = await acts.deal(4);
		expect(error).toMatch(/When Changed to Revise.*first cancel it.*"deal-2"/);
		expect(error).not.toContain('another period');
		acts.on('03-16');
		await gives(acts.deal(4), { error: /put the period in the key, such as "deal 2031-03"/ });
		await acts.pay('10.00');
		await gives(acts.deal(4), { error: /For a further bill, use a new Deduplication Key/ });
	},
);

deal(
	"Revise takes a corrected name, but not into a closed month, and leaves the customer's other details",
	async (acts, shop) => {
		const named = (businessName) => ({ billingInfo: { businessName, firstName: 'Ann' } });
		const invoice = shop.stored(await acts.deal(3, {}, named('Alder')));
		const nameOf = () => invoice.content.primary_recipients[0].billing_info.business_name;
		await gives(acts.deal(3, ADJUST, named('Alder Tools')), { result: 'alreadyBilled' });
		await gives(acts.deal(3, REVISE, named('Alder Tools')), { result: 'revised' });
		await gives(acts.deal(3, REVISE, named('Alder Tools')), { result: 'alreadyBilled' });
		acts.on('04-10');
		await gives(acts.deal(3, REVISE, named('Birch')), {
			result: 'alreadyBilled',
			warning: /closed month/,
		});
		await gives(acts.deal(4, REVISE, named('Birch')), {
			result: 'revised',
			total: '476.00',
			warning: /closed month/,
		});
		expect([nameOf(), invoice.content.items.length]).toEqual(['Alder Tools', 2]);
	},
);

deal(
	'an invoice that was partly paid and refunded is closed by the steps that the error gives',
	async (acts, shop) => {
		const invoice = shop.stored(await acts.deal(1));
		await acts.pay('50.00');
		await acts.refund();
		for (const step of [acts.adjust('writeOff'), acts.onIt('cancel')])
			await gives(step, {
				error: /Delete Recorded Refund, then Adjust with Write Off, and then Mark as Refunded/,
			});
		await acts.onIt('deleteRefund', { transactionId: invoice.refunds[0].id });
		await acts.adjust('writeOff');
		await gives(acts.refund(), { amountDue: '0.00', amountRefunded: '50.00' });
	},
);

deal('money after a write-off, and too much money, are told how to be booked', async (acts) => {
	await acts.deal(1);
	await gives(acts.pay('119.01'), { error: /more than the 119.00.*Record no refund/ });
	await acts.adjust('writeOff');
	await gives(acts.adjust('writeOff'), { warning: /already written off/ });
	await gives(acts.pay('119.00'), { error: /was written off.*create an invoice for it/ });
});

deal('a credit is refused past what is due, past its rate, and for everything', async (acts) => {
	await acts.deal(1);
	await gives(acts.adjust('credit', '119.01'), { error: /more than the 119.00 that is due/ });
	await gives(acts.adjust('credit', '119.00'), { error: /Use Cancel instead/ });
	await gives(acts.adjust('credit', '10', 'a', { taxRate: 7 }), {
		error: /only 0.00 at 7%.*its rates: 19/,
	});
	await gives(acts.adjust('charge', '0.001%'), { error: /comes to nothing/ });
	await gives(acts.adjust('waive'), { warning: /no open charge/ });
	await acts.adjust('charge', '40');
	await gives(acts.adjust('charge', '41'), { error: /belongs to the adjustment/ });
	await gives(acts.adjust('credit', '119.00', 'b', { taxRate: 19 }), { total: '40.00' });
});

deal("a waived charge's key is not charged again", async (acts) => {
	await acts.deal(1);
	await acts.adjust('charge', '40');
	await gives(acts.adjust('waive'), { total: '119.00' });
	await gives(acts.adjust('charge', '40'), { total: '119.00', warning: /already been made/ });
});

deal(
	'Update with lines keeps the adjustments, and up to 1.3 warns of losing them',
	async (acts, shop) => {
		await acts.deal(1);
		await acts.adjust('charge', '40');
		const update = (unitPrice) =>
			acts.onIt('update', {
				inputMode: 'json',
				invoiceJson: JSON.stringify({ items: [{ name: 'Design', quantity: 1, unitPrice }] }),
			});
		await gives(update('200.00'), { total: '240.00' });
		await acts.pay('100.00');
		await gives(update('50.00'), { error: /below the 100.00 that has been paid/ });
		shop.typeVersion = 1.3;
		await gives(update('300.00'), { total: '300.00', warning: /40.00/ });
	},
);

deal(
	'a draft of an earlier month warns when it is sent, and a kept date warns only if another was given',
	async (acts) => {
		await acts.run('create', {
			inputMode: 'json',
			deduplicationKey: 'deal',
			invoiceJson: JSON.stringify({
				payerEmail: 'payer@example.com',
				currencyCode: 'EUR',
				items: [{ name: 'Design', quantity: 1, unitPrice: '100.00', taxName: 'VAT', taxRate: 19 }],
			}),
		});
		await gives(acts.adjust('charge', '5'), { error: /change it with Update/ });
		acts.on('04-02');
		await gives(acts.onIt('send'), { warning: /dated 2031-03-10, so it counts in that month/ });
		await gives(acts.deal(1), { warnings: [] });
		await gives(acts.deal(1, {}, { invoiceDate: '2031-04-02' }), {
			warning: /keeps its invoice date, 2031-03-10/,
		});
	},
);

classic(
	'on Classic, a change that would move a sale into another month is refused, also in a dry run',
	async (acts, shop) => {
		await acts.deal(1, {}, { paymentTerms: 'Net45' });
		acts.on('03-12');
		await gives(acts.adjust('credit', '5', 'a', { dryRun: true }), { result: 'adjusted' });
		acts.on('04-02');
		for (const dryRun of [true, false])
			await gives(acts.adjust('credit', '5', 'a', { dryRun }), {
				error: /move its sale out of 2031-03.*use the REST API/,
			});
		await gives(acts.bounce(), { error: /Classic API cannot keep a returned payment/ });
		shop.typeVersion = 1.3;
		await gives(acts.adjust('credit', '5', 'a'), { warning: /can move the sale out of 2031-03/ });
		acts.on('06-02');
		await gives(acts.adjust('credit', '5', 'b'), { error: /after its due date/ });
		await gives(acts.adjust('writeOff'), { warning: /only canceled/ });
	},
);

describe('a deposit', () => {
	const [THIRTY, FINAL] = [{ depositPercent: 30 }, { deductDeposit: true }];
	const onDeposit = (acts, operation, parameters, key = 'wooCommerce:703/deposit') =>
		acts.run(operation, { invoiceId: locator('key', key), ...parameters });

	order("takes its order's number, and lifts Max Age", async (acts, shop) => {
		const sale = orderOf(10);
		await gives(acts.order(sale, THIRTY), { number: '703-D', total: '330.00' });
		await gives(acts.order(sale), { error: /Turn on Deduct Deposit/ });
		acts.on('06-20');
		shop.typeVersion = 1.3;
		await gives(acts.order(sale, FINAL), {
			warning: /still stands. Its final invoice has not been sent/,
		});
		shop.typeVersion = 1.4;
		await gives(acts.order(sale, FINAL), {
			number: '703',
			total: '770.00',
			warning: /330.00 of it is not paid yet/,
		});
		await gives(acts.order(orderOf(10), REVISE), { error: /Turn on Deduct Deposit/ });
		await gives(acts.order(orderOf(11), { ...THIRTY, ...REVISE }), { error: /has taken it off/ });
		await gives(onDeposit(acts, 'cancel'), {
			warning: /final invoice 703 .* still takes this deposit off/,
		});
		await gives(acts.order(orderOf(10), FINAL), {
			result: 'alreadyBilled',
			warning: /it is canceled/,
		});
	});

	order(
		'is canceled with its lost order if it is unpaid, and otherwise warns',
		async (acts, shop) => {
			const lost = (id) => orderOf(10, { status: 'cancelled' }, id);
			for (const id of [703, 704]) await acts.order(orderOf(10, {}, id), THIRTY);
			await onDeposit(acts, 'markAsPaid');
			await gives(acts.order(lost(703)), { warning: /deposit, 703-D, has money on it/ });
			shop.typeVersion = 1.3;
			await gives(acts.order(lost(704)), { status: 'sent', warning: /still stands. Cancel it/ });
			shop.typeVersion = 1.4;
			await gives(acts.order(lost(704)), { result: 'canceled', number: '704-D' });
		},
	);

	order(
		'that was canceled or refunded leaves the sale to be billed, whole or with a new deposit',
		async (acts) => {
			await acts.order(orderOf(10), THIRTY);
			await onDeposit(acts, 'cancel');
			await gives(acts.order(orderOf(10), FINAL), { error: /has the status Canceled/i });
			await gives(acts.order(orderOf(10), THIRTY), { warning: /another Deposit Percent/ });
			await gives(acts.order(orderOf(10), { depositPercent: 50 }), {
				number: '703-D-2',
				total: '550.00',
			});
			for (const operation of ['markAsPaid', 'markAsRefunded'])
				await onDeposit(acts, operation, {}, 'wooCommerce:703/deposit/2');
			await gives(acts.order(orderOf(10)), { result: 'sent', total: '1100.00' });
			await gives(acts.order(orderOf(10), { depositPercent: 20 }), {
				error: /whole sale is already billed/,
			});
		},
	);

	deal('warns when it is deducted although it was partly refunded or written off', async (acts) => {
		await acts.deal(10, THIRTY);
		await onDeposit(acts, 'markAsPaid', { additionalFields: { amount: '100' } }, 'deal/deposit');
		await onDeposit(acts, 'adjust', { adjustment: 'writeOff' }, 'deal/deposit');
		await onDeposit(acts, 'markAsRefunded', { additionalFields: { amount: '10' } }, 'deal/deposit');
		await gives(acts.deal(10, FINAL), {
			total: '833.00',
			warning: /257.00 of it was written off, and 10.00 of it was refunded\./,
		});
	});

	deal('of less than one percent is refused from 1.4', async (acts, shop) => {
		await gives(acts.deal(10, { depositPercent: 0.3 }), { error: /If you mean 30%, enter 30/ });
		shop.typeVersion = 1.3;
		await gives(acts.deal(10, { depositPercent: 0.3 }), { total: '3.57' });
	});
});

deal(
	"an order that is not its customer's billed draft is billed under a key of its own",
	async (acts) => {
		const [{ input: draft, parameters }, , { input: other }] =
			require('../../../cases/collecting.json').cases.find(({ why }) =>
				why.includes('billed draft'),
			).steps;
		await acts.order(draft, parameters.options);
		await gives(acts.order(other), { result: 'alreadyBilled', warning: /Deduplication Key/ });
		await gives(acts.order(other, {}, { deduplicationKey: 'shopify:1001@2' }), {
			result: 'sent',
			order: { id: '1001' },
		});
	},
);

deal('a discount that cannot be moved to the lines stops an adjustment', async (acts) => {
	const items = [
		{ name: 'Design', quantity: 1, unitPrice: '100.00' },
		{ name: 'Voucher', quantity: 1, unitPrice: '-10.00' },
	];
	await acts.deal(1, {}, { items, discountAmount: '5.00' });
	await gives(acts.adjust('charge', '40'), { error: /was not adjusted.*Do that with Update/ });
});

describe.each(['rest', 'classic'])('an order that is paid in its shop, on %s', (api) =>
	testOn(api)('warns until its open deposit is marked as paid', async (acts, shop) => {
		const paid = () => acts.order(orderOf(10, PAID_IN_SHOP));
		const warning = /deposit, 703-D, still stands.*still asked for it.*use Mark as Paid/;
		const deposit = await acts.order(orderOf(10), { depositPercent: 30 });
		await gives(paid(), { result: 'skipped', warning });
		await acts.order(orderOf(10), { deductDeposit: true });
		await gives(paid(), { result: 'paymentRecorded', amountPaid: '770.00', warning });
		await shop.one('markAsPaid', on(deposit));
		await gives(paid(), { result: 'skipped', warnings: [] });
	}),
);

deal('a final invoice is refused while a replaced deposit stands again', async (acts, shop) => {
	const first = await acts.deal(10, { depositPercent: 30 });
	for (const operation of ['markAsPaid', 'markAsRefunded']) await shop.one(operation, on(first));
	const second = await acts.deal(10, { depositPercent: 50 });
	await shop.one('deleteRefund', { ...on(first), transactionId: shop.stored(first).refunds[0].id });
	await gives(acts.deal(10, { deductDeposit: true }), {
		error: /only one of the deposits.*Cancel or refund/,
	});
	await shop.one('cancel', on(second));
	await gives(acts.deal(10, { deductDeposit: true }), { result: 'sent', total: '833.00' });
});

deal('a second deposit keeps a number that the user gives it', async (acts) => {
	const first = await acts.deal(10, { depositPercent: 30 }, { number: 'A-1' });
	await acts.run('cancel', { invoiceId: locator('id', first.invoiceId) });
	await gives(acts.deal(10, { depositPercent: 40 }, { number: 'A-2' }), {
		result: 'sent',
		number: 'A-2',
	});
});

order(
	"beside a payment that came back, no more of the shop's money is recorded than the rest of the sale",
	async (acts) => {
		await acts.order(orderOf(2));
		await acts.pay('100.00');
		await acts.bounce();
		await acts.adjust('credit', '20.00');
		await gives(acts.order(orderOf(2, PAID_IN_SHOP)), {
			amountPaid: '100.00',
			amountDue: '100.00',
		});
	},
);

deal("When Changed: Adjust leaves the customer's name as it was issued", async (acts) => {
	await acts.deal(3, {}, { billingInfo: { businessName: 'Alder' } });
	await gives(acts.deal(4, ADJUST, { billingInfo: { businessName: 'Birch' } }), {
		result: 'revised',
		payerName: 'Alder',
	});
});

deal('an invoice that only has the same number is not the one to revise', async (acts, shop) => {
	shop.seed({ number: '7' });
	const { error } = await acts.deal(3, REVISE, { number: '7' });
	expect([/The number 7 belongs to another invoice/.test(error), /revised/.test(error)]).toEqual([
		true,
		false,
	]);
});

deal('a short number series takes no second listing', async (acts, shop) => {
	await shop.bill({}, { deduplicationKey: 'deal', numberSeries: '2031-0001' });
	expect(shop.calls().filter(({ operation }) => /search|list/i.test(operation)).length).toBe(4);
});

deal(
	"a reminder rule's new timing is set although its first request was lost",
	async (acts, shop) => {
		await acts.run('set', { resource: 'reminderRule', days: 2 });
		const faults = ['dropBefore'];
		shop.account.fault = ({ operation }) =>
			/^(list|get|token)/.test(operation) ? undefined : faults.shift();
		await gives(acts.run('set', { resource: 'reminderRule', days: 5 }), { days: 5 });
		expect([
			faults,
			shop.account.reminderRules.some(({ interval }) => interval.value === 5),
		]).toEqual([[], true]);
	},
);
