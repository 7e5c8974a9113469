const { setImmediate: tick } = require('node:timers/promises');
const iconv = require('iconv-lite');
const { fc } = require('../../support/jest');
const { decodeIpn } = require('../../../dist/nodes/paypal/classic/ipn/decode');
const { ipnEvent } = require('../../../dist/nodes/paypal/classic/ipn/event');
const { deliveredIn } = require('../../../dist/nodes/paypal/rest/webhooks/event');
const { withoutRepeats } = require('../../../dist/nodes/PayPalInvoiceTrigger/repeats');
const { SeenEvents } = require('../../../dist/nodes/invoice/stored/seenEvents');

describe('IPN', () => {
	const escaped = (bytes) => bytes.toString('hex').replace(/../g, '%$&');

	it.each([
		['windows-1252', '€ Zoë’s'],
		['UTF-8', '日本 😀'],
		['windows-1251', 'Иван'],
		['Shift_JIS', '表示ソ'],
		['Big5', '許功蓋'],
		['EUC-KR', '한국'],
		['ISO-8859-2', 'Łódź'],
		['UTF-16BE', 'é日'],
		['UTF-16', 'é日'],
	])('reads %s', (charset, name) =>
		expect(
			decodeIpn(
				Buffer.from(`first_name=${escaped(iconv.encode(name, charset))}&charset=${charset}`),
			).first_name,
		).toBe(name),
	);

	it('keeps a payment with an unknown character set or a broken escape', () => {
		expect(decodeIpn(Buffer.from('charset=nonsense&a=Ren%E9&b=100%&c=%zz%u12&d=x=y&e'))).toEqual({
			charset: 'nonsense',
			a: 'René',
			b: '100%',
			c: '%zz%u12',
			d: 'x=y',
			e: '',
		});
	});

	it.each([
		['15:57:39 Jan 12, 2031 PST', '2031-01-12T23:57:39.000Z'],
		['01:30:00 Nov. 2, 2031 PDT', '2031-11-02T08:30:00.000Z'],
		['Tue Sep 05 2017 09:06:37 GMT-0400 (EDT)', '2017-09-05T13:06:37.000Z'],
		['2031-01-12T10:00:00Z', '2031-01-12T10:00:00.000Z'],
		['Fri Aug 19 2016 09:25:00 GMT 0100 (GMT Daylight Time)', '2016-08-19T08:25:00.000Z'],
		['02:51:03 22 Mar 2016 PDT', '2016-03-22T09:51:03.000Z'],
		['3:04:05 PM Sept. 7, 2031 PDT', '2031-09-07T22:04:05.000Z'],
		['15:57 12 Jan. 2031 PST', '2031-01-12T23:57:00.000Z'],
		['10:00:00+Jan+12,+2031+PST', '2031-01-12T18:00:00.000Z'],
		['10:00:00 Jan 12, 2031', '2031-01-12T18:00:00.000Z'],
		['10:00:00 Jan 12, 2031 XYZ', null],
		['99:00:00 Jan 12, 2031 PST', null],
		['soon', null],
	])('reads the date %s as %s, and keeps the payment', (date, occurredAt) => {
		expect(
			ipnEvent({
				txn_type: 'invoice_payment',
				payment_status: 'Completed',
				invoice_id: 'I',
				payment_date: date,
			}),
		).toMatchObject({ event: 'paid', occurredAt });
	});

	it.each([
		['INV2-AAAA-BBBB-CCCC-DDDD', 'refunded'],
		['INV-115', undefined],
	])('takes a refund with only invoice=%s for %s', (invoice, event) =>
		expect(ipnEvent({ payment_status: 'Refunded', invoice })?.event).toBe(event),
	);

	it('finds no event in random bytes', () => {
		const bit = fc.oneof(
			fc.uint8Array().map(Buffer.from),
			fc.constantFrom(
				'&',
				'=',
				'%',
				'%u',
				'%ud800',
				'charset=',
				'utf-16',
				'iso-2022-jp',
				'__proto__',
				'invoice_id=',
				'payment_status=',
			),
		);
		const body = fc
			.array(bit, { maxLength: 30 })
			.map((bits) => Buffer.concat(bits.map((each) => Buffer.from(each))));
		fc.assert(
			fc.property(body, (bytes) => ipnEvent(decodeIpn(bytes)) === undefined),
			{ numRuns: 5000 },
		);
	});
});

describe('a PAID webhook', () => {
	const delivery = (invoice) => ({
		id: 'WH-1',
		event_type: 'INVOICING.INVOICE.PAID',
		resource: { id: 'INV2-1', ...invoice },
	});

	it.each([
		[{ status: 'PAID' }, 'paid'],
		[{ status: 'MARKED_AS_PAID' }, 'paid'],
		[{ status: 'PARTIALLY_PAID' }, 'partiallyPaid'],
		[{ status: 'PAYMENT_PENDING' }, 'paymentPending'],
		[{ status: 'PAID', due_amount: { value: '5.00' } }, 'partiallyPaid'],
		[{ status: 'SOMETHING_NEW' }, 'paymentPending'],

		[{}, 'paymentPending'],
	])('for %j is %s, with the invoice directly under resource', (invoice, event) =>
		expect(deliveredIn(delivery(invoice)).facts.event).toBe(event),
	);

	it('names a status that is not known', () =>
		expect(deliveredIn(delivery({ status: 'SOMETHING_NEW' })).facts.warnings[0]).toContain(
			'SOMETHING_NEW',
		));
});

describe('the memory of events', () => {
	afterEach(() => jest.useRealTimers());

	it('lasts a week and no longer', () => {
		jest.useFakeTimers({ now: Date.parse('2031-03-04T23:59:00Z') });
		const seen = new SeenEvents().with('old');
		jest.advanceTimersByTime(7 * 864e5);
		expect(seen.with('new').has('old')).toBe(true);
		jest.advanceTimersByTime(864e5);
		expect(seen.with('new').has('old')).toBe(false);
	});

	it('holds the newest 50,000', () => {
		const [[day, mark]] = Object.entries(new SeenEvents().with('oldest').days);
		const full = new SeenEvents({ [day]: mark + 'xxxxxxxxxxxx '.repeat(49_998) }).with('last');
		expect(full.has('oldest')).toBe(true);
		const over = full.with('one more');
		expect([over.has('oldest'), over.has('last'), over.has('one more')]).toEqual([
			false,
			true,
			true,
		]);
		expect(JSON.stringify(over.days).length).toBeLessThan(651_000);
	});

	it("merges another process's events, and ignores what it cannot read", () => {
		const merged = new SeenEvents()
			.with('ours')
			.mergedWith(new SeenEvents().with('theirs').days)
			.mergedWith({ 1: 5 })
			.mergedWith('junk');
		expect(['ours', 'theirs', 'other'].map((id) => merged.has(id))).toEqual([true, true, false]);
	});
});

it('of executions that start together, one runs for each event, and all are remembered', async () => {
	let recorded = [];
	const execute = (eventId) =>
		withoutRepeats({
			getInputData: () => [{ json: { eventId } }],
			getMode: () => 'webhook',
			getWorkflow: () => ({ id: 'W' }),
			getNode: () => ({ name: 'PayPal' }),
			helpers: {
				// As n8n's: it reads the whole record, and then writes it, with no lock.
				async checkProcessedAndRecord(ids) {
					const before = recorded;
					await tick();
					recorded = [...new Set([...before, ...ids])];
					return { processed: ids.filter((id) => before.includes(id)) };
				},
			},
		});
	const outputs = await Promise.all(['A', 'A', 'B'].map(execute));
	expect([outputs.map((items) => items.length), recorded]).toEqual([
		[1, 0, 1],
		['A', 'B'],
	]);
});
