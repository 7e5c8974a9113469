// PayPal has no lock on an invoice, and does not show all that was done to it. This is what the
// runs in one process tell each other. Other processes are met by reading back after a write.
import type { FullInvoice, Invoice } from '../invoice/model';
import { Cache } from '../paypal/cache';
import type { Gateway } from '../paypal/gateway';
import { pLimit } from '../vendor';

const MOST_INVOICES = 10_000;

interface InvoiceMemory {
	turn: ReturnType<typeof pLimit>;
	/** The count of all turns when the last one on this invoice ended. */
	lastTurn: number;
	/** The refunds made through PayPal. A pending one does not show on its invoice. */
	refundIds: Set<string>;
	/** The keys of recorded refunds by their IDs, as REST has no place for them. */
	refundKeys: Map<string | null, string>;
}

const inProcess = new Cache<InvoiceMemory>(MOST_INVOICES);
/** A gateway lasts for one run, whose memory must hold even where the process's has made room. */
const inRun = new WeakMap<Gateway, Map<string, InvoiceMemory>>();
let turns = 0;

export function memoryOf(gateway: Gateway, { invoiceId }: Invoice): InvoiceMemory {
	const own = inRun.get(gateway) ?? new Map<string, InvoiceMemory>();
	const memory =
		own.get(invoiceId) ??
		inProcess.obtain(`${gateway.accountId} ${invoiceId}`, () => ({
			turn: pLimit(1),
			lastTurn: 0,
			refundIds: new Set(),
			refundKeys: new Map(),
		}));
	inRun.set(gateway, own.set(invoiceId, memory));
	return memory;
}

/** Reads an invoice and works on it while no other run in this process does. It is read again if another was first. */
export async function inTurn<T>(
	gateway: Gateway,
	read: () => Promise<FullInvoice>,
	work: (invoice: FullInvoice) => Promise<T>,
): Promise<T> {
	const turnsBefore = turns;
	const invoice = await read();
	const memory = memoryOf(gateway, invoice);
	return await memory.turn(async () => {
		try {
			return await work(
				memory.lastTurn > turnsBefore
					? { ...invoice, ...(await gateway.get(invoice.invoiceId)) }
					: invoice,
			);
		} finally {
			memory.lastTurn = ++turns;
		}
	});
}
