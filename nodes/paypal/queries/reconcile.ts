import { isBilled } from '../../invoice/balance';
import { Problems } from '../../invoice/input/problems';
import type { DayRange, Invoice, InvoiceFilter } from '../../invoice/model';
import { type Finding, findingsOf, type Pairing } from '../../invoice/reconcile/findings';
import { type Ledger, type LedgerRow, readRow } from '../../invoice/reconcile/ledger';
import { type InvoiceIndex, NumberIndex } from '../../invoice/reconcile/matching';
import { addDays, today } from '../../reading/calendar';
import type { Gateway } from '../gateway';
import { listInvoices, PAGE_SIZE, readEach } from './listing';

/** PayPal's own numbering starts at 0001. */
const PAYPAL_NUMBER_WIDTH = 4;

export interface Reconciliation {
	ledger: Ledger;
	rows: LedgerRow[];
	range: DayRange;
	includeUnbilled: boolean;
	/** Whether every invoice in the range needs its balance, as for a summary. */
	needsAllBalances: boolean;
}

/** Adds to the index whatever invoices outside the range these numbers could mean. */
async function lookOutside(
	gateway: Gateway,
	{ range, ledger }: Reconciliation,
	numbers: string[],
	index: InvoiceIndex,
	widths: number[],
): Promise<void> {
	const searches = (filter: InvoiceFilter) => gateway.searches(filter, ledger.settings.timezone);
	const outside = [
		...(range.from ? searches({ invoiceDate: { to: addDays(range.from, -1) } }) : []),
		...(range.to ? searches({ invoiceDate: { from: addDays(range.to, 1) } }) : []),
	];

	// With many numbers to find, listing all the rest takes fewer calls than asking for each.
	if (numbers.length > 2 * outside.length && outside.length > 0) {
		const probes = await Promise.all(outside.map(async (search) => await search.read(1, 1)));
		const total = probes.reduce((count, probe) => count + (probe.total ?? Infinity), 0);
		if (total <= Math.min(numbers.length * PAGE_SIZE, outside[0].reach)) {
			index.add(await listInvoices(outside));
			return;
		}
	}

	await readEach(numbers, async (number) => {
		const padded = /^\d+$/.test(number) ? widths.map((width) => number.padStart(width, '0')) : [];
		for (const spelling of new Set([number, ...padded])) {
			const invoice = await gateway.findByNumber(spelling);
			if (invoice) index.add([invoice]);
			if (invoice && spelling === number) return;
		}
	});
}

/** Compares the ledger with PayPal. It only reads. */
export async function reconcile(
	gateway: Gateway,
	job: Reconciliation,
): Promise<{ findings: Finding[]; inRange: Invoice[] }> {
	const { ledger, rows, range } = job;
	const inRange = await listInvoices(
		gateway.searches({ invoiceDate: range }, ledger.settings.timezone),
	);
	const index = new NumberIndex();
	index.add(inRange);

	const unfound = new Set(
		rows.map((row) => row.number).filter((number) => index.candidates(number).length === 0),
	);
	const widths = inRange.flatMap(({ number }) =>
		number && /^0\d+$/.test(number) ? [number.length] : [],
	);
	await lookOutside(gateway, job, [...unfound], index, [
		...new Set([PAYPAL_NUMBER_WIDTH, ...widths]),
	]);

	const problems = new Problems();
	const pairings = rows.map((row): Pairing => {
		const candidates = index.candidates(row.number);
		const currencyCode =
			ledger.columns.currencyField && row.currencyCode ? undefined : candidates[0]?.currencyCode;
		return {
			candidates,
			row: currencyCode ? readRow(row.cells, row.index, ledger, problems, currencyCode) : row,
		};
	});
	problems.throwIfAny();

	const needed = new Set([
		...(job.needsAllBalances ? inRange : []),
		...pairings.flatMap(({ row, candidates }) => (row.amountPaid ? candidates : [])),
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
	return { findings: findingsOf(pairings, expected, today(ledger.settings.timezone)), inRange };
}
