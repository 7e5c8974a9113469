import { wireInstant } from '../../invoice/days';
import { type Fees, fullName, type Receipt } from '../../invoice/model';
import { sum, ZERO } from '../../invoice/money';
import { invoiceIdIn } from '../../invoice/numbers';
import type {
	AccountBalance,
	Refund,
	RefundRequest,
	AccountTransaction,
	HistoryPage,
} from '../../invoice/payments';
import { unknownStatusWarning } from '../../invoice/status';
import { type Decimal, formatMoney } from '../../reading/decimals';
import { at, compact, countAt, flagAt, listAt, nameFinder, textAt } from '../../reading/json';
import { ifFound } from '../errors';
import type { Payments } from '../gateway';
import { type Answer, anyPage, having, type RestClient, segment } from './client';
import { paymentLinkedBy } from './links';
import { money } from './replies';

const PAYMENTS = '/v2/payments';
const ENTRIES_PER_PAGE = 500;
const ENTRY_STATUSES = new Map(
	Object.entries({ S: 'completed', P: 'pending', D: 'denied', V: 'reversed' }),
);
const refundStatusNamed = nameFinder(['completed', 'pending', 'failed', 'canceled'] as const, {
	cancelled: 'canceled',
});

/** By the start of PayPal's event code. The first that fits counts. */
const ENTRY_KINDS: Array<[RegExp, AccountTransaction['kind']]> = [
	[/^T00/, 'payment'],
	[/^T01/, 'fee'],
	[/^T02/, 'currencyConversion'],
	[/^T1107/, 'refund'],
	[/^T(1106|120[125])/, 'chargeback'],
	[/^T(0[347]|17|20|22)/, 'transfer'],
	[/^T(111[01]|1105|15|21)/, 'hold'],
];

function refundOf({ raw, correlationId, status: httpStatus }: Answer): Refund {
	const spelling = textAt(raw, 'status');
	const status = refundStatusNamed(spelling) ?? null;
	const [fee, net] = ['paypal_fee', 'net_amount'].map((name) => {
		const node = at(raw, 'seller_payable_breakdown', name);
		const currencyCode = textAt(node, 'currency_code');
		return money(node) && currencyCode === (textAt(raw, 'amount', 'currency_code') ?? currencyCode)
			? formatMoney(ZERO.minus(money(node) ?? 0), currencyCode)
			: null;
	});

	return {
		raw,
		correlationId,
		warnings: status ? [] : [unknownStatusWarning(spelling)],
		refundId: textAt(raw, 'id') ?? '',
		status,
		amount: money(raw, 'amount') ?? money(raw, 'seller_payable_breakdown', 'gross_amount') ?? null,
		fee,
		net,
		paymentId: paymentLinkedBy(raw),
		mark: textAt(raw, 'custom_id'),
		createdAt: wireInstant(textAt(raw, 'create_time')),
		isReplay: httpStatus === 200,
	};
}

function entryOf({ correlationId }: Receipt, node: unknown): AccountTransaction {
	const [info, payer] = [at(node, 'transaction_info'), at(node, 'payer_info')];
	const currencyCode = textAt(info, 'transaction_amount', 'currency_code') ?? null;
	const code = textAt(info, 'transaction_status') ?? '';
	// The transaction history gives a fee as money going out, and none where it has charged none so far.
	const [amount, charge] = [money(info, 'transaction_amount'), money(info, 'fee_amount')];
	const isSettled = charge
		? textAt(info, 'fee_amount', 'currency_code') === currencyCode
		: code !== 'P';
	return {
		transactionId: textAt(info, 'transaction_id') ?? '',
		parentTransactionId: textAt(info, 'paypal_reference_id') ?? null,
		eventCode: textAt(info, 'transaction_event_code') ?? null,
		kind:
			ENTRY_KINDS.find(([start]) =>
				start.test(textAt(info, 'transaction_event_code') ?? ''),
			)?.[1] ?? 'other',
		status: ENTRY_STATUSES.get(code) ?? (code || null),
		occurredAt: wireInstant(textAt(info, 'transaction_initiation_date')),
		amount: amount ?? null,
		fee: charge && isSettled ? formatMoney(ZERO.minus(charge), currencyCode) : null,
		net: amount && isSettled ? formatMoney(sum([amount, charge ?? ZERO]), currencyCode) : null,
		currencyCode,
		payerEmail: textAt(payer, 'email_address') ?? null,
		payerName: fullName(
			textAt(payer, 'payer_name', 'given_name'),
			textAt(payer, 'payer_name', 'surname'),
			textAt(payer, 'payer_name', 'alternate_full_name'),
		),
		// On the account's other sales, `invoice_id` is a shop's own number.
		invoiceId:
			textAt(node, 'cart_info', 'paypal_invoice_id') ??
			invoiceIdIn(textAt(info, 'invoice_id') ?? '') ??
			null,
		correlationId,
		warnings: [],
		raw: node,
	};
}

export class RestPayments implements Payments {
	constructor(private readonly client: RestClient) {}

	async feesOf(
		paymentId: string,
		currencyCode: string | null,
	): Promise<Fees & { occurredAt: string | null }> {
		const path = `${PAYMENTS}/captures/${segment(paymentId)}`;
		const answer = await ifFound(
			async () => await this.client.read({ method: 'GET', path, accept: having('id') }),
		);
		const figure = (name: string): Decimal | null => {
			const node = at(answer?.raw, 'seller_receivable_breakdown', name);
			return textAt(node, 'currency_code') === currencyCode ? (money(node) ?? null) : null;
		};
		return {
			fee: figure('paypal_fee'),
			net: figure('net_amount'),
			occurredAt: wireInstant(textAt(answer?.raw, 'create_time')),
		};
	}

	async refund({ paymentId, mark, amount, currencyCode, note }: RefundRequest): Promise<Refund> {
		return refundOf(
			await this.client.write({
				method: 'POST',
				path: `${PAYMENTS}/captures/${segment(paymentId)}/refund`,
				requestId: mark,
				body: compact({
					amount: amount && { value: amount, currency_code: currencyCode },
					custom_id: mark,
					note_to_payer: note,
				}),
				accept: having('id'),
			}),
		);
	}

	async timeOf(kind: 'captures' | 'refunds', id: string): Promise<number> {
		const { raw } = await this.client.read({
			method: 'GET',
			path: `${PAYMENTS}/${kind}/${segment(id)}`,
			accept: having('id'),
		});
		return Date.parse(textAt(raw, 'create_time') ?? '');
	}

	async getRefund(refundId: string): Promise<Refund> {
		return refundOf(
			await this.client.read({
				method: 'GET',
				path: `${PAYMENTS}/refunds/${segment(refundId)}`,
				accept: having('id'),
			}),
		);
	}

	async history(fromMs: number, toMs: number, page: number): Promise<HistoryPage> {
		const [start, end] = [fromMs, toMs].map((instant) =>
			new Date(instant).toISOString().replace(/\.\d+/, ''),
		);
		const path = `/v1/reporting/transactions?start_date=${start}&end_date=${end}&fields=transaction_info,payer_info,cart_info&page_size=${ENTRIES_PER_PAGE}&page=${page}`;
		const read = async (): Promise<Answer> =>
			await this.client.read({ method: 'GET', path, accept: anyPage });
		// PayPal answers 404 for a time that its transaction history has not reached.
		const answer = await (page === 1 ? ifFound(read) : read());
		if (!answer) return { entries: [], pages: 1, completeUntil: null, isBehind: true };
		return {
			entries: listAt(answer.raw, 'transaction_details').map((node) => entryOf(answer, node)),
			pages: countAt(answer.raw, 'total_pages') ?? 1,
			completeUntil: wireInstant(textAt(answer.raw, 'last_refreshed_datetime')),
			isBehind: false,
		};
	}

	async balances(): Promise<AccountBalance[]> {
		const { raw, correlationId } = await this.client.read({
			method: 'GET',
			path: '/v1/reporting/balances',
			accept: anyPage,
		});
		return listAt(raw, 'balances').map((node) => ({
			currencyCode: textAt(node, 'currency') ?? null,
			isPrimary: flagAt(node, 'primary') ?? false,
			total: money(node, 'total_balance') ?? null,
			available: money(node, 'available_balance') ?? null,
			withheld: money(node, 'withheld_balance') ?? null,
			asOf: wireInstant(textAt(raw, 'as_of_time') ?? textAt(raw, 'last_refresh_time')),
			correlationId,
			warnings: [],
			raw: node,
		}));
	}
}
