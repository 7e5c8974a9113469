// A gateway that reads PayPal and only pretends to write, so that every job runs as it really would.
// What keeps a write from reaching PayPal is not this file, but a sender that refuses all writes.
import { randomUUID } from 'node:crypto';
import { accountOf } from '../invoice/account';
import { PAYPAL_ZONE } from '../invoice/days';
import { draftOf } from '../invoice/draft';
import type { FullInvoice, Receipt } from '../invoice/model';
import { numberKey } from '../invoice/numbers';
import { breakdownOf, totalOf } from '../invoice/totals';
import { today } from '../reading/calendar';
import { formatMoney } from '../reading/decimals';
import { Big } from '../vendor';
import { refusedError } from './errors';
import { isRest, type Gateway } from './gateway';

const RECEIPT: Receipt = { correlationId: null, warnings: [], raw: null };
const PRETENDED = 'DRY-RUN-';

export const isPretended = (invoiceId: unknown): boolean => String(invoiceId).startsWith(PRETENDED);

/** The invoice with the total, the balance and the status that PayPal would work out for it. */
function settled(invoice: FullInvoice, total = invoice.total): FullInvoice {
	const paid = accountOf(invoice).paid;
	const due = new Big(invoice.amountDue ?? 0)
		.plus(total ?? 0)
		.minus(invoice.total ?? 0)
		.minus(paid.minus(invoice.amountPaid ?? 0));
	const status = paid.eq(0) ? invoice.status : due.gt(0) ? 'partiallyPaid' : 'markedAsPaid';
	return {
		...invoice,
		total,
		status,
		amountPaid: formatMoney(paid, invoice.currencyCode),
		amountDue: formatMoney(due, invoice.currencyCode),
	};
}

export function pretending(real: Gateway): Gateway {
	const changed = new Map<string, FullInvoice>();
	const byNumber = new Map<string, string>();
	const get = async (invoiceId: string): Promise<FullInvoice> =>
		changed.get(invoiceId) ?? (await real.get(invoiceId));
	const keep = (invoice: FullInvoice): Receipt => (
		changed.set(invoice.invoiceId, invoice),
		RECEIPT
	);
	const findByNumber = async (number: string): Promise<FullInvoice | undefined> => {
		const invoiceId =
			byNumber.get(numberKey(number)) ?? (await real.findByNumber(number))?.invoiceId;
		return invoiceId ? await get(invoiceId) : undefined;
	};
	const own: Partial<Gateway> = {
		// What the process remembers of the real account must not learn of pretended invoices.
		accountId: `${PRETENDED}${randomUUID()}`,
		get,
		findByNumber,
		pause: async () => undefined,
		async create(fields) {
			if (fields.number && (await findByNumber(fields.number)))
				throw refusedError(`The number ${fields.number} is in use`, 'Use another Invoice Number.', {
					kind: 'numberTaken',
				});
			const invoice = {
				...draftOf({ invoiceDate: today(PAYPAL_ZONE), ...fields }),
				invoiceId: `${PRETENDED}${changed.size}`,
				fields,
				payments: [],
				refunds: [],
				createdAt: null,
				updatedAt: null,
			};
			if (fields.number) byNumber.set(numberKey(fields.number), invoice.invoiceId);
			keep(invoice);
			return invoice;
		},
		async send(invoiceId) {
			const invoice = await get(invoiceId);
			const isScheduled = isRest(real) && (invoice.invoiceDate ?? '') > today(PAYPAL_ZONE);
			return { ...keep({ ...invoice, status: isScheduled ? 'scheduled' : 'sent' }), isScheduled };
		},
		update: async (current, fields) =>
			keep(
				settled(
					{
						...current,
						fields,
						tag: fields.tag,
						memoMark: fields.memoMark,
						tax: breakdownOf(fields).tax,
					},
					totalOf(fields),
				),
			),
		cancel: async (invoiceId) =>
			keep({ ...(await get(invoiceId)), status: 'canceled', amountDue: '0' }),
		remind: async () => RECEIPT,
		delete: async () => RECEIPT,
		async recordPayment(
			invoice,
			{ amount = invoice.amountDue, method = null, date = today(PAYPAL_ZONE), note = null },
		) {
			const payment = { transactionId: null, viaPayPal: false, method, amount, date, note };
			return keep(settled({ ...invoice, payments: [...invoice.payments, payment] }));
		},
	};
	const members = Object.entries(own).map(([name, value]) => [name, { value }] as const);
	return Object.create(real, Object.fromEntries(members)) as Gateway;
}
