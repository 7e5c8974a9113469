import { isOwing } from '../../invoice/account';
import { adjustmentsOf } from '../../invoice/adjustments';
import { isBilled, MAYBE_OWING, showsMoney } from '../../invoice/balance';
import { todayIn } from '../../invoice/days';
import type { Dispute } from '../../invoice/disputes';
import { Problems } from '../../invoice/input/problems';
import type { DayRange, Invoice, InvoiceFilter } from '../../invoice/model';
import { saleOf } from '../../invoice/sale/fromInvoice';
import { DEDUCTION_LINE } from '../../invoice/stored/lineMarks';
import { filterPaced, forEachPaced, mapPaced } from '../../pace';
import { type Gateway, isRest, type Search } from '../../paypal/gateway';
import { listInvoices, listWithin, readEach } from '../../paypal/listing';
import { addDays, type Day, today } from '../../reading/calendar';
import { KeyLookup } from '../find';
import { inFull } from '../invoiceReader';
import { compareEntry } from './compare/differences';
import {
	compareBooks,
	type ComparisonContext,
	type Finding,
	type Pairing,
} from './compare/findings';
import { NumberIndex, withoutLeadingZeros } from './compare/matching';
import { standingsOf } from './compare/standings';
import { findLayout, type Known, type Source } from './layout/findLayout';
import type { LedgerEntry, LedgerSettings, Matcher, MatcherFor } from './model';
import { type Ledger, readLedger } from './rows/ledger';

/** PayPal's own numbering starts at 0001. */
const PAYPAL_NUMBER_WIDTH = 4;
const MOST_SYSTEMS = 5;

export interface Reconciliation {
	/** Emptied once they are read, as they take much memory. */
	sources: Source[];
	how: LedgerSettings;
	range: DayRange;
	includeUnbilled: boolean;
	/** Whether every invoice in the range needs its balance, as for a summary. */
	needsAllBalances: boolean;
	reportsKeys: boolean;
	isForPage: boolean;
	/** The day on which the books may have been closed. */
	asOf?: Day;
	disputesOf?: (invoices: Invoice[]) => Promise<Map<string, Dispute[]> | undefined>;
}

export interface Compared {
	ledger: Ledger;
	view: ComparisonContext;
	findings: Finding[];
	inRange: Invoice[];
	/** Older than the range, and still owed. */
	earlier: Invoice[];
	range: DayRange;
	/** Those in the range, and those outside it that the books name. */
	invoices: Invoice[];
}

/** Only what a comparison needs, in less than half the memory. Invoices share most of their amounts and days. */
function trimmer(): (invoice: Invoice) => Invoice {
	const known = new Map<string | null, string | null>();
	const shared = (text: string | null): string | null =>
		known.get(text) ?? (known.set(text, text), text);
	return (invoice) => ({
		invoiceId: invoice.invoiceId,
		number: invoice.number,
		tag: invoice.tag,
		memoMark: invoice.memoMark,
		createdAt: invoice.tag && invoice.createdAt,
		status: invoice.status,
		unknownStatus: invoice.unknownStatus,
		payerEmail: invoice.payerEmail,
		payerName: invoice.payerName,
		currencyCode: invoice.currencyCode,
		total: shared(invoice.total),
		amountPaid: shared(invoice.amountPaid),
		amountRefunded: shared(invoice.amountRefunded),
		amountDue: shared(invoice.amountDue),
		invoiceDate: shared(invoice.invoiceDate),
		dueDate: shared(invoice.dueDate),
		payerViewUrl: null,
		merchantViewUrl: invoice.merchantViewUrl,
		correlationId: null,
		warnings: invoice.warnings,
		raw: undefined,
	});
}

/** Adds to the index whatever invoices outside the range these numbers could mean. */
async function lookOutside(
	gateway: Gateway,
	{ range, how }: Reconciliation,
	numbers: string[],
	index: NumberIndex,
	inRange: Invoice[],
): Promise<void> {
	const searches = (filter: InvoiceFilter): Search[] =>
		gateway.searches(filter, how.settings.timezone);
	const outside = [
		...(range.from ? searches({ invoiceDate: { to: addDays(range.from, -1) } }) : []),
		...(range.to ? searches({ invoiceDate: { from: addDays(range.to, 1) } }) : []),
	];
	if (outside.length === 0) return;
	const unfound = [
		...new Set(await filterPaced(numbers, (number) => index.candidates(number).length === 0)),
	];
	if (unfound.length === 0) return;
	// With many numbers to find, listing all the rest takes fewer calls than asking for each. It also shows those that PayPal decorates.
	const match = how.findsColumns ? index.looseMatcher(numbers) : () => [];
	const isDecorated = unfound.some((number) => match(number).length > 0);
	const calls = isDecorated ? Infinity : unfound.length;
	const rest = await listWithin(calls, outside, { trim: trimmer() });
	if (rest) return await index.add(rest);

	const widths = [
		...new Set([
			PAYPAL_NUMBER_WIDTH,
			...inRange.flatMap(({ number }) => (number && /^0\d+$/.test(number) ? number.length : [])),
		]),
	];
	const spellingsOf = how.findsColumns ? index.spellings(numbers) : (number: string) => [number];
	const padded = (number: string): string[] =>
		/^\d+$/.test(number)
			? widths.map((width) => withoutLeadingZeros(number).padStart(width, '0'))
			: [];
	await readEach(unfound, async (number) => {
		for (const spelling of new Set(
			spellingsOf(number).flatMap((each) => [each, ...padded(each)]),
		)) {
			const invoice = await gateway.findByNumber(spelling);
			if (invoice) await index.add([invoice]);
			if (invoice && spelling === number) return;
		}
	});
}

/** Reads the books and finds each entry's invoice. Books whose columns are all named are read before any call. */
async function pair(
	gateway: Gateway,
	job: Reconciliation,
	lookup: KeyLookup,
): Promise<{ ledger: Ledger; inRange: Invoice[]; pairings: Pairing[] }> {
	const { sources, how, range } = job;
	const read = async (known?: Known): Promise<Ledger> =>
		await readLedger(await findLayout(sources.splice(0), how, known));
	const early = how.findsColumns || how.repeatedRows === 'auto' ? undefined : await read();
	const inRange = await listInvoices(
		gateway.searches({ invoiceDate: range }, how.settings.timezone),
		{ trim: trimmer() },
	);
	if (range.from || range.to) lookup.index.add(inRange);
	else lookup.takeAccount(inRange);

	const index = new NumberIndex();
	const isLoose = how.matchBy === 'number' && how.findsColumns;
	if (how.matchBy === 'number') await index.add(inRange);
	if (isLoose) await index.indexParts();
	// A CRM's export has a deal's bare ID, and our key names the system before it.
	const systems =
		how.matchBy === 'key' && how.comparesAll
			? new Set(await mapPaced(inRange, ({ tag }) => /^[a-z]+:/i.exec(tag?.key ?? '')?.[0]))
			: [];
	const withSystems = (key: string): string[] =>
		[...systems].slice(0, MOST_SYSTEMS).map((system) => system + key);
	const byKey: Matcher = (key) =>
		[
			lookup.index.invoiceOf(key) ??
				withSystems(key).flatMap((each) => lookup.index.invoiceOf(each) ?? []),
		].flat();
	const matcherFor: MatcherFor = (names) =>
		how.matchBy === 'key'
			? byKey
			: how.findsColumns
				? index.looseMatcher(names)
				: (number) => index.candidates(number);
	const ledger = early ?? (await read({ matcherFor, inRange }));

	const names = ledger.entries.flatMap(({ number, isUnissued }) => (isUnissued ? [] : number));
	if (how.matchBy === 'number') await lookOutside(gateway, job, names, index, inRange);
	else
		await lookup.prefetchUnknownKeys(
			names.flatMap((key) =>
				byKey(key).length > 0 ? [] : [key, ...(key.includes(':') ? [] : withSystems(key))],
			),
		);

	if (isLoose && (range.from ?? range.to)) await index.indexParts();
	const match = matcherFor(names);
	// A draft or a voided row is compared only where it is all that the books have of an invoice at PayPal.
	const unissued = ledger.entries.filter(({ isUnissued }) => isUnissued);
	const claimed = new Set(
		unissued.length > 0 ? await mapPaced(names, (name) => match(name)[0]) : [],
	);
	await forEachPaced(unissued, (entry) => {
		entry.isUnissued = match(entry.number).every((invoice) => claimed.has(invoice));
		if (entry.isUnissued) ledger.skipped.push({ row: entry.rows[0], reason: 'notIssued' });
	});
	ledger.entries = ledger.entries.filter(({ isUnissued }) => !isUnissued);

	const problems = new Problems();
	const pairings = await mapPaced(ledger.entries, (entry): Pairing => {
		const candidates = match(entry.number);
		const currencyCode =
			entry.currencyCode && entry.currencyCode === candidates[0]?.currencyCode
				? undefined
				: candidates[0]?.currencyCode;
		return {
			candidates,
			entry: currencyCode
				? Object.assign(entry, ledger.inCurrency(entry, currencyCode, problems))
				: entry,
		};
	});
	problems.throwIfAny();
	return { ledger, inRange, pairings };
}

type Details = Pick<ComparisonContext, 'prepaid' | 'adjustments' | 'standings'>;

/** Reads in full the invoices whose sums alone do not explain their entries, and those that lack a sum. */
async function readDetails(
	gateway: Gateway,
	{ asOf }: Reconciliation,
	{ how }: Ledger,
	pairings: Pairing[],
	needed: Invoice[],
): Promise<Details> {
	const {
		amountIsBalance = false,
		settings: { timezone },
	} = how;
	const day = asOf && asOf < today(timezone) ? asOf : undefined;
	const isUnexplained = (entry: LedgerEntry, invoice: Invoice): unknown => {
		const { total, tag, memoMark, status } = invoice;
		const mayHaveChanged = day && (memoMark ?? (showsMoney(invoice) || status === 'canceled'));
		// Only an invoice's lines show what was paid before it, and how it was adjusted.
		return (
			(memoMark && !entry.amount.eq(total ?? 0)) ||
			(!amountIsBalance &&
				entry.amount.gt(total ?? 0) &&
				(tag ||
					!isRest(gateway) ||
					entry.amountPaid?.gt(0) ||
					entry.amountDue?.lt(entry.amount))) ||
			(mayHaveChanged && compareEntry(entry, invoice, amountIsBalance)[0].kind !== 'matched')
		);
	};
	const wanted = await mapPaced(pairings, ({ entry, candidates }) => {
		const needsSums = amountIsBalance || (entry.amountPaid ?? entry.amountDue ?? entry.credited);
		return candidates.filter(
			(invoice) => (needsSums && lacksSums(invoice)) || isUnexplained(entry, invoice),
		);
	});
	const details: Details = { prepaid: new Map(), adjustments: new Map(), standings: new Map() };
	await readEach([...new Set([...needed.filter(lacksSums), ...wanted.flat()])], async (invoice) => {
		const full = await gateway.get(invoice.invoiceId);
		const { amountPaid, amountRefunded, amountDue, status, total, tag, memoMark, fields } = full;
		// Pairings know each invoice as the object that was listed.
		Object.assign(invoice, { amountPaid, amountRefunded, amountDue, status, total, tag, memoMark });
		const sale = saleOf(fields);
		details.prepaid.set(invoice, sale.total.minus(sale.owed));
		details.adjustments.set(invoice, adjustmentsOf(fields));
		const deducted = fields.items.find(
			({ name }) => how.comparesAll && name.startsWith(DEDUCTION_LINE),
		);
		const listed =
			deducted && (await gateway.findByNumber(deducted.name.slice(DEDUCTION_LINE.length)));
		details.standings.set(
			invoice,
			standingsOf(invoice, full, listed && (await inFull(gateway, listed)), timezone, day),
		);
	});
	return details;
}

const lacksSums = ({ amountPaid, amountRefunded }: Invoice): boolean =>
	amountPaid === null || amountRefunded === null;

/** Compares the ledger with PayPal. It only reads. */
export async function reconcile(gateway: Gateway, job: Reconciliation): Promise<Compared> {
	const lookup = new KeyLookup(gateway);
	const { range, how } = job;
	const listEarlier = async (): Promise<Invoice[]> =>
		job.needsAllBalances && how.comparesAll && range.from
			? await listInvoices(
					gateway.searches(
						{ status: MAYBE_OWING, invoiceDate: { to: addDays(range.from, -1) } },
						'UTC',
					),
					{ trim: trimmer() },
				)
			: [];
	const [{ ledger, inRange, pairings }, earlier] = await Promise.all([
		pair(gateway, job, lookup),
		listEarlier(),
	]);
	const { matchBy, settings, openItemsOnly, amountIsBalance = false } = ledger.how;

	const details = await readDetails(
		gateway,
		job,
		ledger,
		pairings,
		job.needsAllBalances ? [...inRange, ...earlier] : [],
	);

	const invoices = [...new Set([...inRange, ...pairings.flatMap(({ candidates }) => candidates)])];
	if (job.reportsKeys) await lookup.markCopies(invoices);
	const expected = inRange.filter((invoice) =>
		isBilled(invoice.status) ? !openItemsOnly || isOwing(invoice) : job.includeUnbilled,
	);
	const view = {
		today: todayIn(settings.timezone),
		matchBy,
		amountIsBalance,
		...details,
		isForPage: job.isForPage,
		disputes: await job.disputesOf?.(invoices),
	};
	return {
		ledger,
		view,
		earlier: earlier.filter(isOwing),
		range,
		findings: await compareBooks(pairings, expected, inRange, view),
		inRange,
		invoices,
	};
}
