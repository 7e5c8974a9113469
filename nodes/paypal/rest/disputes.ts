// No reply is recorded: this follows PayPal's specification alone.
import { wireInstant } from '../../invoice/days';
import { DISPUTES_REACH_MS, type Dispute, type ReadDispute } from '../../invoice/disputes';
import type { Receipt } from '../../invoice/model';
import { listAt, textAt } from '../../reading/json';
import { refusedError } from '../errors';
import type { Disputes } from '../gateway';
import { anyPage, having, segment, type RestClient } from './client';
import { linkOf } from './links';
import { money } from './replies';

const DISPUTES = '/v1/customer/disputes';
const DISPUTES_PER_PAGE = 50;
const MAX_PAGES = 200;

/** With a payout, PayPal's protection has paid and neither side has lost. */
const WINNERS = new Map<string | undefined, Dispute['wonBy']>([
	['RESOLVED_BUYER_FAVOUR', 'payer'],
	['ACCEPTED', 'payer'],
	['RESOLVED_SELLER_FAVOUR', 'merchant'],
	['CANCELED_BY_BUYER', 'merchant'],
	['DENIED', 'merchant'],
]);

export function readDispute(node: unknown): ReadDispute {
	const status = textAt(node, 'status') === 'RESOLVED' ? 'resolved' : 'open';
	// An appeal opens a dispute again, and its old outcome then counts no longer.
	const outcome =
		status === 'resolved' ? textAt(node, 'dispute_outcome', 'outcome_code') : undefined;
	const wonBy = WINNERS.get(outcome?.replace('FAVOR', 'FAVOUR')) ?? null;
	const amount = money(node, 'dispute_amount') ?? null;
	return {
		dispute: {
			disputeId: textAt(node, 'dispute_id') ?? '',
			status,
			reason: textAt(node, 'reason') ?? null,
			amount,
			currencyCode: textAt(node, 'dispute_amount', 'currency_code') ?? null,
			wonBy,
			outcome: outcome ?? null,
			amountReturned:
				wonBy === 'payer' ? (money(node, 'dispute_outcome', 'amount_refunded') ?? amount) : null,
			openedAt: wireInstant(textAt(node, 'create_time')),
			updatedAt: wireInstant(textAt(node, 'update_time')),
		},
		payments: listAt(node, 'disputed_transactions').map((transaction) => ({
			paymentId: textAt(transaction, 'seller_transaction_id') ?? '',
			invoiceNumber: textAt(transaction, 'invoice_number'),
			amount: money(transaction, 'gross_amount'),
			currencyCode: textAt(transaction, 'gross_amount', 'currency_code'),
		})),
		raw: node as object,
	};
}

export class RestDisputes implements Disputes {
	constructor(private readonly client: RestClient) {}

	async changedSince(instant: number): Promise<Dispute[]> {
		return await this.list({
			update_time_after: new Date(Math.max(instant, Date.now() - DISPUTES_REACH_MS)).toISOString(),
		});
	}

	async ofPayment(paymentId: string): Promise<Dispute[]> {
		return await this.list({ disputed_transaction_id: paymentId });
	}

	async get(disputeId: string): Promise<ReadDispute> {
		const { raw } = await this.client.read({
			method: 'GET',
			path: `${DISPUTES}/${segment(disputeId)}`,
			accept: having('dispute_id'),
		});
		return readDispute(raw);
	}

	private async list(filter: Record<string, string>): Promise<Dispute[]> {
		const found = new Map<string, Dispute>();
		let query: string | undefined = new URLSearchParams({
			...filter,
			page_size: String(DISPUTES_PER_PAGE),
		}).toString();
		for (let page = 0; page < MAX_PAGES; page++) {
			const { raw }: Receipt = await this.client.read({
				method: 'GET',
				path: `${DISPUTES}?${query}`,
				accept: anyPage,
			});
			for (const { dispute } of listAt(raw, 'items').map(readDispute))
				found.set(dispute.disputeId, dispute);
			// Only the link's query is taken, so that no call goes to another address.
			const next = linkOf(raw, 'next')?.split('?')[1]?.replaceAll('+', '%2B');
			query =
				next &&
				new URLSearchParams({
					...filter,
					...Object.fromEntries(new URLSearchParams(next)),
				}).toString();
			if (!query) return [...found.values()];
		}
		throw refusedError(
			`PayPal lists more than ${MAX_PAGES * DISPUTES_PER_PAGE} disputes`,
			'Leave disputes out of this run.',
		);
	}
}
