import { isBilled } from '../../invoice/balance';
import { Problems } from '../../invoice/input/problems';
import type { DayRange, Invoice, InvoiceFilter } from '../../invoice/model';
import { type Gateway, isRest } from '../../paypal/gateway';
import { fitsInCalls, listInvoices, readEach } from '../../paypal/listing';
import { addDays, today } from '../../reading/calendar';
import { findByKeys } from '../find';
import { type Finding, findingsOf, type Pairing } from './findings';
import type { Ledger } from './ledger';
import { type InvoiceIndex, KeyIndex, NumberIndex } from './matching';
import type { LedgerSettings } from './model';

/** PayPal's own numbering starts at 0001. */
const PAYPAL_NUMBER_WIDTH = 4;

export interface Reconciliation {
	ledger: Ledger;
	how: LedgerSettings;
	range: DayRange;
	includeUnbilled: boolean;
	/** Whether every invoice in the range needs its balance, as for a summary. */
	needsAllBalances: boolean;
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
	index: InvoiceIndex,
	widths: number[],
): Promise<void> {
	const searches = (filter: InvoiceFilter) => gateway.searches(filter, how.settings.timezone);
	const outside = [
		...(range.from ? searches({ invoiceDate: { to: addDays(range.from, -1) } }) : []),
		...(range.to ? searches({ invoiceDate: { from: addDays(range.to, 1) } }) : []),
	];

	if (outside.length === 0) return;
	// With many numbers to find, listing all the rest takes fewer calls than asking for each.
	if (await fitsInCalls(outside, numbers.length))
		return index.add(await listInvoices(outside, { trim: trimmer() }));
	await readEach(numbers, async (number) => {
		const padded = /^\d+$/.test(number) ? widths.map((width) => number.padStart(width, '0')) : [];
		for (const spelling of new Set([number, ...padded])) {
			const invoice = await gateway.findByNumber(spelling);
			if (invoice) index.add([invoice]);
			if (invoice && spelling === number) return;
		}
	});
}

async function indexFor(
	gateway: Gateway,
	job: Reconciliation,
	inRange: Invoice[],
): Promise<InvoiceIndex> {
	const { ledger, how, range } = job;
	const index = how.matchBy === 'key' ? new KeyIndex() : new NumberIndex();
	index.add(inRange);
	const unfound = [
		...new Set(
			ledger.entries
				.map(({ number }) => number)
				.filter((name) => index.candidates(name).length === 0),
		),
	];
	if (how.matchBy === 'number') {
		const widths = inRange.flatMap(({ number }) =>
			number && /^0\d+$/.test(number) ? [number.length] : [],
		);
		await lookOutside(gateway, job, unfound, index, [...new Set([PAYPAL_NUMBER_WIDTH, ...widths])]);
	} else if (range.from || range.to || !isRest(gateway)) {
		// Classic's listings have no memo, so even a whole one may hide a key.
		index.add([...(await findByKeys(gateway, unfound)).values()].flat());
	}
	return index;
}

export interface Compared {
	findings: Finding[];
	inRange: Invoice[];
	/** Those in the range, and those outside it that the books name. */
	invoices: Invoice[];
}

/** Compares the ledger with PayPal. It only reads. */
export async function reconcile(gateway: Gateway, job: Reconciliation): Promise<Compared> {
	const { ledger, how, range } = job;
	const { timezone } = how.settings;
	const inRange = await listInvoices(gateway.searches({ invoiceDate: range }, timezone), {
		trim: trimmer(),
	});
	const index = await indexFor(gateway, job, inRange);

	const problems = new Problems();
	const pairings = ledger.entries.map((entry): Pairing => {
		const candidates = index.candidates(entry.number);
		const currencyCode =
			how.columns.currencyField && entry.currencyCode ? undefined : candidates[0]?.currencyCode;
		return {
			candidates,
			entry: currencyCode
				? Object.assign(entry, ledger.inCurrency(entry, currencyCode, problems))
				: entry,
		};
	});
	problems.throwIfAny();

	const needed = new Set([
		...(job.needsAllBalances ? inRange : []),
		...pairings.flatMap(({ entry, candidates }) =>
			(entry.amountPaid ?? entry.amountDue) ? candidates : [],
		),
	]);
	const lacking = [...needed].filter(
		(invoice) => invoice.amountPaid === null || invoice.amountRefunded === null,
	);
	await readEach(lacking, async (invoice) =>
		Object.assign(invoice, await gateway.get(invoice.invoiceId), { raw: undefined }),
	);

	const expected = job.includeUnbilled
		? inRange
		: inRange.filter((invoice) => isBilled(invoice.status));
	return {
		findings: findingsOf(pairings, expected, { today: today(timezone), matchBy: how.matchBy }),
		inRange,
		invoices: [...new Set([...inRange, ...pairings.flatMap(({ candidates }) => candidates)])],
	};
}
