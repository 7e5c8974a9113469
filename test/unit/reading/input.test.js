const { DateTime } = require('luxon');
const { fc } = require('../../support/jest');
const { readAmount, readQuantity, readRate } = require('../../../dist/nodes/reading/amounts');
const { readDay } = require('../../../dist/nodes/reading/dates');
const { readEmail } = require('../../../dist/nodes/reading/texts');
const { numberFromKey } = require('../../../dist/nodes/invoice/stored/derivedNumber');

const settings = (more) => ({ api: 'rest', timezone: 'America/New_York', ...more });
const outcome = (result) => result.reason ?? result;
const expectOutcome = (result, expected) =>
	expected instanceof RegExp
		? expect(result.reason).toMatch(expected)
		: expect(outcome(result)).toBe(expected);

describe('amounts', () => {
	it.each([
		["1'234.50", 'CHF', '1234.50'],
		['CHF 1’234.50', 'CHF', '1234.50'],
		['1\u00a0234,50\u00a0€', 'EUR', '1234.50'],
		['1\u202f234,50', 'EUR', '1234.50'],
		['1,23,456.00', 'USD', '123456.00'],
		['12,-', 'EUR', '12.00'],
		['12.50-', 'USD', '-12.50'],
		['−12.50', 'USD', '-12.50'],
		['-$5', 'USD', '-5.00'],
		['$-5', 'USD', '-5.00'],
		['$(5.00)', 'USD', '-5.00'],
		['($1,234.50)', 'USD', '-1234.50'],
		['.5', 'USD', '0.50'],
		['$.50', 'USD', '0.50'],
		['R$ 9,90', 'BRL', '9.90'],
		['kr. 100', 'DKK', '100.00'],
		['100 kr.', 'DKK', '100.00'],
		['$5 USD', 'USD', '5.00'],
		['１２３円', 'JPY', '123'],
		['1.234.567', 'EUR', '1234567.00'],
		['1.234', 'JPY', '1234'],
		["'12.50", 'USD', '12.50'],
		['0.30000000000000004', 'USD', '0.30'],
		[100.1 - 100, 'USD', '0.10'],
		['-0', 'USD', '0.00'],
		['1.234', 'USD', /1234 or 1.234/],
		['1.500', 'EUR', /1500 or 1.5/],
		['500.000', 'JPY', /500000 or 500/],
		['0.125', 'USD', /two decimals/],
		['1234.567', 'USD', /two decimals/],
		['12 EUR', 'USD', /contradicts/],
		['C$5', 'USD', /contradicts/],
		[1e21, 'USD', /too large/],
		[1e-7, 'USD', /two decimals/],
		...[
			'1,2,3',
			'12,34.5',
			'1.2.3',
			'1 2',
			'1e3',
			'5k',
			'10%',
			'--5',
			'(-5)',
			'5-10',
			'Infinity',
			NaN,
			true,
			{},
			[5],
			'9'.repeat(100),
		].map((input) => [input, 'USD', /not a number/]),
	])('%j in %s gives %s', (input, currencyCode, expected) =>
		expectOutcome(readAmount(input, settings({ currencyCode })), expected),
	);

	it('reads back any amount as any locale prints it, or refuses it', () => {
		const locales = [
			'en-US',
			'de-DE',
			'fr-FR',
			'de-CH',
			'en-IN',
			'sv-SE',
			'pt-BR',
			'nl-NL',
			'pl-PL',
			'ja-JP',
		];
		const styles = [
			{},
			{ minimumFractionDigits: 2 },
			{ style: 'currency', currency: 'EUR' },
			{ style: 'currency', currency: 'EUR', currencySign: 'accounting' },
			{ style: 'currency', currency: 'EUR', currencyDisplay: 'code' },
		];
		fc.assert(
			fc.property(
				fc.integer({ min: -1e9, max: 1e9 }),
				fc.constantFrom(1, 100),
				fc.constantFrom(...locales),
				fc.constantFrom(...styles),
				(units, per, locale, style) => {
					const text = new Intl.NumberFormat(locale, style).format(units / per);
					const numberFormat = new Intl.NumberFormat(locale).format(0.5).includes(',')
						? '1.234,56'
						: '1,234.56';
					const right = (units / per).toFixed(2);
					expect(outcome(readAmount(text, settings({ currencyCode: 'EUR', numberFormat })))).toBe(
						right,
					);
					const unaided = outcome(readAmount(text, settings({ currencyCode: 'EUR' })));
					if (unaided !== right) expect(unaided).toMatch(/Set Number Format/);
				},
			),
			{ numRuns: 1500 },
		);
	});

	it.each([
		['1.125', undefined, '1.125'],
		['1,5', undefined, '1.5'],
		['1,125', undefined, /1125 or 1.125/],
		['1,125', '1,234.56', '1125'],
		['1,125', '1.234,56', '1.125'],
		['1.000', '1.234,56', /1000 or 1/],
		[1 / 3, undefined, /more than 5 decimals/],
		['2 pcs', undefined, /not a number/],
	])('the quantity %j with the format %s gives %s', (input, numberFormat, expected) =>
		expectOutcome(readQuantity(input, settings({ numberFormat })), expected),
	);

	it.each([
		['19%', '19'],
		['19 %', '19'],
		['9,975', '9.975'],
		['1.125', '1.125'],
		[7.25, '7.25'],
		['101', /0 to 100/],
		['-1', /0 to 100/],
		['$5', /percentage/],
	])('the rate %j gives %s', (input, expected) =>
		expectOutcome(readRate(input, settings()), expected),
	);
});

describe('dates', () => {
	it.each([
		'2031/3/4',
		'20310304',
		20310304,
		'2031年3月4日',
		'4. März 2031',
		'4 mars 2031',
		'4th of March, 2031',
		'Tuesday, March 4, 2031',
		'4-Mar-31',
		'4.3.2031',
		'47911',
		47911.75,
		1930348800,
		'1930348800000',
		'2031-03-04 23:59:59',
		'2031-03-04T00:00:00+00:00',
		'2031-03-04T00:00:00+09:00',
		'2031-03-05T04:59:59Z',
		'04.03.2031 11:30 PM',
		'Tue, 04 Mar 2031 00:00:00 GMT',
		'Wed Mar 05 2031 01:00:00 GMT+0100 (Central European Standard Time)',
		new Date('2031-03-04T15:00:00Z'),
		DateTime.fromISO('2031-03-04T23:00', { zone: 'America/New_York' }),
	])('%j is 4 March 2031', (input) =>
		expect(outcome(readDay(input, settings()))).toBe('2031-03-04'),
	);

	it.each([
		['03/25/31', undefined, /two-digit year/],
		['03/25/31', 'monthFirst', '2031-03-25'],
		['04/04/2031', undefined, '2031-04-04'],
		['03-04-2031', undefined, /day or month first/],
		['25/03/2031', 'monthFirst', /contradicts the Date Format/],
		['13/13/2031', undefined, /no such day/],
		['2031-02-29', undefined, /no such day/],
		['2031-03-04T25:61:00Z', undefined, /not a date/],
		...['tomorrow', 'March 2031', 2031, 0, '0001-01-01', new Date(NaN), {}].map((input) => [
			input,
			undefined,
			/not a date/,
		]),
	])('%j with the format %s gives %s', (input, dateFormat, expected) =>
		expectOutcome(readDay(input, settings({ dateFormat })), expected),
	);

	it("keeps the day of any local time in the workflow's zone", () => {
		const zones = [
			'Pacific/Auckland',
			'Pacific/Honolulu',
			'Asia/Kolkata',
			'Europe/London',
			'America/New_York',
		];
		fc.assert(
			fc.property(
				fc.integer({ min: 26e6, max: 50e6 }),
				fc.constantFrom(...zones),
				(minutes, timezone) => {
					const local = DateTime.fromMillis(minutes * 60_000, { zone: timezone });
					for (const input of [
						local.toISO(),
						local.startOf('day').toISO(),
						local.toFormat('d MMMM yyyy', { locale: 'en' }),
					]) {
						expect(readDay(input, settings({ timezone }))).toBe(local.toISODate());
					}
				},
			),
		);
	});

	it('keeps the day of a local time that happens to be midnight in UTC', () => {
		expect(readDay('2031-03-04T19:00:00.000-05:00', settings())).toBe('2031-03-04');
	});
});

it.each([
	[' Ana <ana@example.com> ', 'ana@example.com'],
	['"Paz, Ana" <ana+a@example.com>', 'ana+a@example.com'],
	['mailto:ana@example.com', 'ana@example.com'],
	['a@example.com, b@example.com', /not one email/],
	['a@example.com, B <b@example.com>', /not one email/],
	['ana@example', /not one email/],
	['a@example.com\r\nBcc: b@example.com', /not one email/],
])('the address %j gives %s', (input, expected) => expectOutcome(readEmail(input), expected));

it('never throws on arbitrary input', () => {
	const anything = fc.oneof(
		fc.anything(),
		fc.string({ unit: fc.constantFrom(...'0123456789.,-/:+ Tz$€()'), maxLength: 26 }),
	);
	fc.assert(
		fc.property(anything, (input) => {
			for (const read of [readAmount, readQuantity, readRate, readDay, readEmail])
				expect(typeof outcome(read(input, settings({ currencyCode: 'USD' })))).toBe('string');
		}),
		{ numRuns: 2000 },
	);
});

describe('a number made from a key', () => {
	it('is readable', () => {
		expect(numberFromKey('D-1042')).toMatch(/^D-1042-\w{8}$/);
		expect(numberFromKey('gid://shop/Order/5550001042')).toMatch(/^5550001042-\w{13}$/);
	});

	it('fits 25 characters, and differs for different keys whatever the letter case', () => {
		const key = fc.oneof(
			fc.string({ minLength: 1, unit: 'grapheme' }),
			fc.string({ minLength: 1, maxLength: 40, size: 'max', unit: fc.constantFrom(...'aA-_ 1') }),
		);
		fc.assert(
			fc.property(fc.uniqueArray(key, { minLength: 20 }), (keys) => {
				const numbers = keys.map(numberFromKey);
				for (const number of numbers) expect(number).toMatch(/^[A-Za-z0-9-]{1,25}$/);
				expect(new Set(numbers.map((number) => number.toLowerCase())).size).toBe(keys.length);
			}),
		);
	});
});
