// How what is stored on an invoice, and in a trigger, is read back. test/compatibility has the frozen forms.
const stored = (name) => require(`../../../dist/nodes/invoice/stored/${name}`);

const { isNumberOfKey, keyInNumber, numberFromKey, numberFromKeyStart } = stored('derivedNumber');
const { readLineMark, writeLineMark } = stored('lineMarks');
const { depositKey, orderInKey } = stored('orderKey');
const { SeenEvents } = stored('seenEvents');
const { hasKey, keyOf, readMemo, writeMemo } = stored('tag');
const { packState, recordedAmong, unpackState } = stored('watchState');

const tag = { kind: 'key', key: 'deal 7', fingerprint: 'AAAAAAAA' };

it.each([
	{},
	{ merchantMemo: 'Call [first]' },
	{ tag },
	{ tag, merchantMemo: 'Call', memoMark: 'adjusted' },
	{ memoMark: 'written off' },
	{ merchantMemo: writeMemo({ tag }) },
])('the memo of %j is read back', (memo) => expect(readMemo(writeMemo(memo))).toEqual(memo));

it("a tag is found behind a person's words, unless it was edited or is the user's own text", () =>
	expect(
		[
			writeMemo({ tag }),
			writeMemo({ tag }).replace('7', '8'),
			writeMemo({ merchantMemo: writeMemo({ tag }) }),
		].map((memo) => readMemo(`Hi ${memo}`).tag),
	).toEqual([{ ...tag, isMoved: true }, undefined, undefined]));

it('an invoice has a key by its tag or by its number, and a copy reports none', () => {
	const number = numberFromKey('D-7');
	expect(
		[{ tag }, { number }, { tag, isCopy: true }, { number: 'D-7-AAAAAAAA' }].map(keyOf),
	).toEqual(['deal 7', 'D-7', null, null]);
	expect([
		hasKey({ tag }, 'deal 7'),
		hasKey({ tag }, 'deal 8'),
		hasKey({ tag: { ...tag, kind: 'series' } }, 'deal 7'),
		hasKey({ number }, 'D-7'),
	]).toEqual([true, false, false, true]);
});

it("a long key's number starts with its whole words, and both of its forms are known", () => {
	const key = 'Müller und Söhne 2031';
	expect(
		[key, 'a b', 'x'.repeat(30)].map((each) => numberFromKeyStart(each).slice(0, -14)),
	).toEqual(['Mueller-und', 'a-b', 'x'.repeat(11)]);
	expect(
		[numberFromKey(key), numberFromKeyStart(key), numberFromKey('other')].map((number) =>
			isNumberOfKey(number, key),
		),
	).toEqual([true, true, false]);
	expect(keyInNumber(numberFromKeyStart('D-7'))).toBe('D-7');
});

it("a line's mark is read back, and a customer's words are none", () => {
	const mark = { kind: 'credited', keyHash: 'AAAAAAAA' };
	const returned = { amount: '5.00', day: '2031-03-01', method: 'Check' };
	for (const each of [
		mark,
		{ ...mark, onCharge: 'BBBBBBBB', paidBefore: '5.00', refundedBefore: '1.00' },
		{ ...mark, kind: 'returned', returned },
		{
			...mark,
			kind: 'returned',
			returned: { ...returned, transactionId: 'ID', keyHash: 'CCCCCCCC' },
		},
	])
		expect(readLineMark({ description: writeLineMark(each) })).toEqual(each);
	expect(
		['Delivery, ref. AAAAAAAA', writeLineMark({ ...mark, kind: 'returned' })].map((description) =>
			readLineMark({ description }),
		),
	).toEqual([undefined, undefined]);
});

it("an order's key names its shop, also for a second deposit", () =>
	expect(
		[depositKey('xero:7@uk', 2), depositKey('xero:7'), 'other:7'].map((key) => [
			key,
			orderInKey(key),
		]),
	).toEqual([
		['xero:7@uk/deposit/2', { system: 'xero', id: '7', shop: 'uk' }],
		['xero:7/deposit', { system: 'xero', id: '7' }],
		['other:7', null],
	]));

it("a trigger remembers its own events and another worker's, for a week", () => {
	const of = (id, daysAgo) =>
		Object.fromEntries(
			Object.entries(new SeenEvents().with(id).days).map(([day, marks]) => [day - daysAgo, marks]),
		);
	const seen = new SeenEvents(of('old', 9))
		.mergedWith(of('recent', 5))
		.mergedWith({ 1: 5 })
		.with('own')
		.mergedWith(of('other', 0));
	expect(['old', 'recent', 'own', 'other', 'new'].filter((id) => seen.has(id))).toEqual([
		'recent',
		'own',
		'other',
	]);
});

it("a poll's state is read back, in its own scope and format alone", () => {
	const bare = {
		status: null,
		paid: null,
		refunded: null,
		dueDate: null,
		step: 0,
		changedOn: '2031-03-01',
	};
	const read = {
		...bare,
		status: 'paid',
		paid: '5',
		refunded: '1',
		dueDate: '2031-03-09',
		isViewed: true,
		misses: 2,
		recorded: { A: '5' },
	};
	const state = {
		scope: 'own',
		since: 0,
		invoices: new Map(
			Object.entries({
				bare,
				read: { ...read, recordedRefunds: {} },
				unread: { ...read, isViewed: false },
				refunded: { ...read, recordedRefunds: { B: '1' } },
			}),
		),
		disputes: {
			from: 1000,
			known: new Map(
				Object.entries({
					open: { updatedAt: null, isUnplaced: true },
					won: { updatedAt: 'then', outcome: 'WON', isUnplaced: false },
				}),
			),
		},
	};
	expect(unpackState(packState(state), 'own')).toEqual(state);
	expect([
		unpackState(packState(state), 'other'),
		unpackState({ format: 2 }, 'own').reason,
	]).toEqual([undefined, expect.stringMatching(/newer version/)]);
});

it("a poll tells apart two recorded payments that are alike, and keeps none of PayPal's own", () =>
	expect(
		Object.values(
			recordedAmong([
				{ amount: '5' },
				{ amount: '5' },
				{ amount: '7', viaPayPal: true },
				{ amount: null },
			]),
		),
	).toEqual(['5', '5']));
