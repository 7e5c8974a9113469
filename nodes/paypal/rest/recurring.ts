// Newer than PayPal's specification, and no reply is recorded: this follows its documentation alone.
import { wireDay, wireInstant } from '../../invoice/days';
import type { Receipt } from '../../invoice/model';
import {
	INTERVAL_UNITS,
	type Plan,
	RECURRING_STATUSES,
	type RecurringDraft,
	type RecurringInvoice,
} from '../../invoice/recurring';
import { unknownStatusWarning } from '../../invoice/status';
import {
	at,
	compact,
	countAt,
	type Fields,
	isRecord,
	listAt,
	nameFinder,
	overlay,
	textAt,
} from '../../reading/json';
import type { Recurring, RecurringQuery } from '../gateway';
import { anyPage, createdId, having, namingId, type RestClient, segment } from './client';
import { putBack, replacementBody } from './replacement';
import { invoiceFields, money } from './replies';
import { constant, invoiceBody } from './requests';
import { goesOn } from './search';

const RECURRING = '/v2/invoicing/recurring-invoices';
const RECURRING_PER_PAGE = 100;
const LEAST_SEARCH_TEXT = 3;

const pathOf = (seriesId: string): string => `${RECURRING}/${segment(seriesId)}`;
const unitNamed = nameFinder(INTERVAL_UNITS);
const statusNamed = nameFinder(RECURRING_STATUSES, { cancelled: 'canceled' });

const KNOWN_OF_PLAN = {
	frequency: null,
	start_series_date: null,
	total_cycles: null,
	completed_cycles: null,
	next_occurrence_date: null,
};

function planBody({
	intervalUnit,
	intervalCount,
	startDate,
	totalCycles,
}: Plan): Fields | undefined {
	return compact({
		frequency: { interval_unit: constant(intervalUnit), interval_count: intervalCount },
		start_series_date: startDate,
		total_cycles: totalCycles,
	});
}

function recurringOf({ correlationId }: Receipt, node: unknown): RecurringInvoice {
	const [plan, info] = [at(node, 'plan_detail'), at(node, 'recurring_info')];
	const fields = invoiceFields(info);
	const spelling = textAt(node, 'status');
	const status = statusNamed(spelling) ?? null;
	const either = (...path: string[]): string | undefined =>
		textAt(plan, ...path) ?? textAt(node, ...path);
	return {
		correlationId,
		warnings: status ? [] : [unknownStatusWarning(spelling)],
		raw: node,
		seriesId: textAt(node, 'id') ?? '',
		status,
		fields,
		plan: {
			intervalUnit: unitNamed(textAt(plan, 'frequency', 'interval_unit')),
			intervalCount: countAt(plan, 'frequency', 'interval_count'),
			startDate: wireDay(textAt(plan, 'start_series_date')),
			totalCycles: countAt(plan, 'total_cycles') || undefined,
		},
		total: money(info, 'amount') ?? null,
		nextDate: wireDay(either('next_occurrence_date')) ?? null,
		completedCycles: countAt(either('completed_cycles')) ?? null,
		createdAt: wireInstant(
			textAt(node, 'metadata', 'create_time') ?? textAt(info, 'detail', 'metadata', 'create_time'),
		),
	};
}

export class RestRecurring implements Recurring {
	constructor(private readonly client: RestClient) {}

	async create({ plan, fields }: RecurringDraft): Promise<Receipt & { seriesId: string }> {
		const merchantEmail = fields.merchantEmail ?? this.client.merchantEmail;
		const body = {
			plan_detail: planBody(plan),
			recurring_info: invoiceBody({ ...fields, merchantEmail }),
		};
		const answer = await this.client.write({
			method: 'POST',
			path: RECURRING,
			body,
			accept: namingId,
		});
		return { ...answer, seriesId: createdId(answer.raw) ?? '' };
	}

	async get(seriesId: string): Promise<RecurringInvoice> {
		const answer = await this.client.read({
			method: 'GET',
			path: pathOf(seriesId),
			accept: having('id'),
		});
		return recurringOf(answer, answer.raw);
	}

	async search(
		{ memo, payerEmail, status }: RecurringQuery,
		page: number,
	): Promise<{ recurring: RecurringInvoice[]; hasNext: boolean }> {
		// PayPal refuses to search for a shorter text, so that is matched here.
		const isShort = !memo && (payerEmail?.length ?? 0) < LEAST_SEARCH_TEXT;
		const body = compact({
			...(!isShort && {
				search_text: memo ?? payerEmail,
				search_fields: [memo ? 'MERCHANT_MEMO' : 'BILLING_EMAIL'],
			}),
			search_filters: {
				status: status?.map((name) => (name === 'canceled' ? 'CANCELLED' : constant(name))),
			},
		});
		const answer = await this.client.read({
			method: 'POST',
			path: `/v2/invoicing/search-recurring-invoices?page=${page}&page_size=${RECURRING_PER_PAGE}`,
			body: body ?? {},
			accept: anyPage,
		});
		const recurring = listAt(answer.raw, 'recurring_invoices').map((node) =>
			recurringOf(answer, node),
		);
		const start = (isShort && payerEmail?.toLowerCase()) || '';
		return {
			recurring: recurring.filter(({ fields }) =>
				(fields.payerEmail ?? '').toLowerCase().startsWith(start),
			),
			hasNext: goesOn(answer.raw, page, RECURRING_PER_PAGE, recurring.length),
		};
	}

	async update(
		{ seriesId, raw }: RecurringInvoice,
		{ plan, fields }: RecurringDraft,
	): Promise<Receipt> {
		const stored = at(raw, 'plan_detail');
		const body = {
			plan_detail: { ...overlay(isRecord(stored) ? stored : {}, KNOWN_OF_PLAN), ...planBody(plan) },
			recurring_info: replacementBody(at(raw, 'recurring_info'), fields),
		};
		return await putBack(this.client, { path: pathOf(seriesId), body });
	}

	async activate(seriesId: string): Promise<Receipt> {
		return await this.client.write({ method: 'POST', path: `${pathOf(seriesId)}/activate` });
	}

	async cancel(seriesId: string): Promise<Receipt> {
		return await this.client.write({ method: 'POST', path: `${pathOf(seriesId)}/cancel` });
	}

	async delete(seriesId: string): Promise<Receipt> {
		return await this.client.write({ method: 'DELETE', path: pathOf(seriesId) });
	}
}
