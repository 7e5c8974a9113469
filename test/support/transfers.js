// Seeded invoices and transfers, each transfer with the invoices that its payer meant.
const fc = require('fast-check');
const { on } = require('./shop');

const SYLLABLES = ['ba', 'ko', 'mi', 'ru', 'te', 'lo', 'sa', 'vi', 'no', 'de', 'fu', 'ga'];
const nameOf = (id) =>
	`${[...id.toString(12).padStart(4, '0')].map((digit) => SYLLABLES[parseInt(digit, 12)]).join('')} Trading GmbH`;
const SERIES = [
	(n) => `RE-${String(n).padStart(3, '0')}`,
	(n) => `2031-${String(n).padStart(4, '0')}`,
	(n) => String(n).padStart(4, '0'),
];
const SPELLINGS = [
	(number) => `Invoice ${number}`,
	(number) => `rechnung ${number.toLowerCase()} vom 01.02.2031`,
	(number) => `Rechnung Nr. ${number.replace('-', ' ')} danke`,
	(number) => `Rechnung${number.replace('-', '')}Kundennr 88123`,
	(number) => `Payment for invoice ${number.slice(0, -2)}\n${number.slice(-2)} thanks`,
	(number) => number,
];
const KINDS = [
	'exact',
	'exact',
	'exact',
	'exact',
	'exact',
	'part',
	'two',
	'slip',
	'slipPart',
	'unrelated',
	'nameOnly',
];

function seededTransfers(count, seed = 20311) {
	const draws = fc.sample(fc.noBias(fc.array(fc.nat(999_999), { minLength: 6, maxLength: 6 })), {
		numRuns: count,
		seed,
	});
	// Most invoices have one of four amounts, and each customer has two that follow each other.
	const invoices = draws.map(([price], index) => ({
		number: SERIES[index % 3](1 + Math.floor(index / 3)),
		name: nameOf(Math.floor(index / 6) * 3 + (index % 3)),
		cents: price % 3 > 0 ? [4900, 9900, 11_900, 25_000][price % 4] : 1000 + (price % 200_000),
	}));
	const taken = new Set();
	const transfers = draws.map(([, kindDraw, spelling, place, digit, payer], index) => {
		const own = invoices[index];
		const second = index % 6 < 3 && invoices[index + 3];
		let kind = taken.has(index) ? 'unrelated' : KINDS[kindDraw % KINDS.length];
		if (kind === 'two' && !second) kind = 'exact';
		if (kind === 'two') taken.add(index + 3);
		const write = SPELLINGS[spelling % SPELLINGS.length];
		const at = own.number.length - 1 - (place % 3);
		const slipped =
			own.number.slice(0, at) +
			((Number(own.number[at]) + 1 + (digit % 9)) % 10) +
			own.number.slice(at + 1);
		const [text, cents, meant] = {
			exact: [write(own.number), own.cents, [own]],
			part: [write(own.number), own.cents >> 1, [own]],
			two: [`Invoices ${own.number}, ${second?.number}`, own.cents + second?.cents, [own, second]],
			slip: [write(slipped), own.cents, [own]],
			slipPart: [write(slipped), own.cents >> 1, [own]],
			unrelated: [
				`Rent ${String(1 + (digit % 400)).padStart(4, '0')} flat 12 from 01.03.2031`,
				own.cents,
				[],
			],
			nameOnly: ['Thank you', own.cents, [own]],
		}[kind];
		// One in ten who get the number right pays from an account in another name.
		const isStranger = kind === 'unrelated' || (kind === 'exact' && payer % 10 === 0);
		return {
			kind,
			day: '2031-03-01',
			text,
			amount: (cents / 100).toFixed(2),
			name: isStranger ? `Stranger ${index}` : own.name.toUpperCase(),
			meant: meant.map(({ number }) => number),
		};
	});
	return { invoices, transfers };
}

const seedOpen = (seed, invoices) =>
	invoices.forEach(({ number, name, cents }) =>
		seed({
			number,
			currency: 'EUR',
			date: '2031-02-01',
			amount: (cents / 100).toFixed(2),
			billing: { business_name: name },
		}),
	);

const MANGLINGS = [
	({ firm }) => firm.toUpperCase(),
	({ firm }) => `${firm} Berlin`.toUpperCase(),
	({ firm }) => firm.slice(0, 14),
	({ firm }) => firm.replace(' GmbH', ''),
	({ contact }) => contact.join(' '),
	({ contact }) => contact.toReversed().join(', '),
];
const STORIES = [
	'exact',
	'exact',
	'exact',
	'exact',
	'part',
	'part',
	'parent',
	'nameOnly',
	'nameOnly',
	'mistyped',
	'settled',
	'supplier',
	'returned',
	'byHand',
];

/** One story for each customer, who has two equal invoices. `due` is what the story pays on them in all. */
function seededStories(count, seed = 20312) {
	const draws = fc.sample(fc.noBias(fc.array(fc.nat(999_999), { minLength: 4, maxLength: 4 })), {
		numRuns: count,
		seed,
	});
	const numberOf = (index, place) => `RE-${place + 1}${String(index * 7).padStart(5, '0')}`;
	return draws.map(([story, mangling, spelling, price], index) => {
		const kind = STORIES[story % STORIES.length];
		const customer = { firm: nameOf(index), contact: ['Ann', `${nameOf(index).split(' ')[0]}son`] };
		const cents = [4900, 9900, 25_000][price % 3];
		const [own, other] = [numberOf(index, 0), numberOf((index + 1) % count, 1)];
		const credit = (number, more) => ({
			day: '2031-03-01',
			text: SPELLINGS[spelling % SPELLINGS.length](number),
			amount: (cents / 100).toFixed(2),
			name: MANGLINGS[mangling % MANGLINGS.length](customer),
			...more,
		});
		const entries = {
			part: [credit(own, { amount: '20.00' })],
			parent: [credit(own, { name: 'Holding AG' })],
			nameOnly: [credit(own, { text: 'Thank you' })],
			mistyped: [credit(other)],
			settled: [credit(other)],
			supplier: [credit(own, { name: 'Office Supplies', amount: '35.90' })],
			returned: [
				credit(own),
				credit(own, { day: '2031-03-02', amount: (-cents / 100 - 3).toFixed(2), isReturn: true }),
			],
		}[kind] ?? [credit(own)];
		const due =
			{ part: 2000, mistyped: 0, supplier: 0, returned: 0, settled: 2 * cents, byHand: cents >> 1 }[
				kind
			] ?? cents;
		if (kind === 'byHand') entries[0].amount = (due / 100).toFixed(2);
		return { kind, customer, cents, due, entries, numbers: [own, numberOf(index, 1)] };
	});
}

/** Passes every suggestion to Mark as Paid, as the example's form does with those that are ticked. */
async function confirm(shop, matches) {
	const parts = matches.flatMap(({ result, allocations }) =>
		result === 'suggested' ? allocations : [],
	);
	for (const { invoiceId, amount, date, deduplicationKey } of parts)
		await shop.run('markAsPaid', {
			...on({ invoiceId }),
			deduplicationKey,
			additionalFields: { amount, date },
		});
}

module.exports = { confirm, seededStories, seededTransfers, seedOpen };
