// Recurring invoices, from PayPal's documentation alone.
const { fromUnits, totals } = require('../amounts');
const { instant } = require('./view');
const { pacificDay } = require('../calendar');
const { begins, code, insist, payerOf } = require('../account');

const ALL = '/v2/invoicing/recurring-invoices';
const ONE = `${ALL}/{id}`;
const SEARCH_REACH_MS = 3 * 365 * 864e5;

function nextDate({ plan, completed }) {
	const { interval_unit: unit, interval_count: count } = plan.frequency;
	const date = new Date(plan.start_series_date);
	const [months, days] = { DAY: [0, 1], WEEK: [0, 7], MONTH: [1, 0], YEAR: [12, 0] }[unit].map(
		(each) => each * count * completed,
	);
	date.setUTCMonth(date.getUTCMonth() + months, date.getUTCDate() + days);
	return date.toISOString().slice(0, 10);
}

/** Sends the series' next invoice, as PayPal does when its day has come. */
function billSeries(account, series) {
	const invoice = Object.assign(account.create(structuredClone(series.content)), {
		seriesId: series.id,
	});
	account.send(invoice);
	if (++series.completed === series.plan.total_cycles) series.status = 'EXPIRED';
	return invoice;
}

function view(series) {
	const { id, status, plan, content, completed, createdAt } = series;
	const currency = content.detail.currency_code;
	return {
		id,
		status,
		plan_detail: {
			...plan,
			completed_cycles: completed,
			next_occurrence_date: status === 'ACTIVE' ? nextDate(series) : undefined,
		},
		recurring_info: {
			...content,
			amount: {
				...content.amount,
				currency_code: currency,
				value: fromUnits(totals(content).total + (series.surcharge ?? 0n), currency),
			},
		},
		metadata: { create_time: instant(createdAt) },
	};
}

function fill(series, { plan_detail: plan, recurring_info: content }) {
	const start = plan.start_series_date ?? pacificDay();
	insist(content.items?.length > 0, 'noItems');
	insist(!(plan.start_series_date < pacificDay()), 'startInPast');
	return Object.assign(series, { plan: { ...plan, start_series_date: start }, content });
}

function create({ account, body, links }) {
	const createdAt = Date.now();
	const series = fill(
		{
			id: `RI-${code(17)}`,
			status: 'DRAFT',
			completed: 0,
			createdAt,
			showsAt: createdAt + (account.unevenLag?.() ?? 0),
		},
		body,
	);
	account.series.set(series.id, series);
	account.emit('series', series);
	return { status: 201, json: account.answersWithLinksOnly ? links.series(series) : view(series) };
}

function search({ account, body, query }) {
	const [page, size] = [Number(query.get('page') ?? 1), Number(query.get('page_size') ?? 20)];
	const textsOf = (series) => ({
		MERCHANT_MEMO: series.content.detail.memo,
		BILLING_EMAIL: payerOf(series).email_address,
	});
	const found = [...account.series.values()]
		.filter((series) => Date.now() >= series.showsAt + account.searchLagMs)
		.filter((series) => Date.now() - series.createdAt <= SEARCH_REACH_MS)
		.filter((series) => body.search_filters?.status.includes(series.status) ?? true)
		.filter(
			(series) =>
				!body.search_text ||
				body.search_fields.some((field) => begins(textsOf(series)[field], body.search_text)),
		)
		.reverse();
	// As thin as an invoice's listing, and without its memo, which nothing promises.
	const listed = found
		.slice((page - 1) * size, page * size)
		.map(view)
		.map(({ recurring_info: { primary_recipients, amount }, ...series }) => ({
			...series,
			recurring_info: {
				detail: { currency_code: amount.currency_code },
				primary_recipients,
				amount,
			},
		}));
	return { json: { recurring_invoices: listed.length > 0 ? listed : undefined } };
}

const on = (statuses, work) => (call) => {
	const series = call.account.series.get(call.ids[0]);
	insist(series, 'noSuchThing');
	insist(!statuses || statuses.includes(series.status), 'seriesStatus');
	return work(series, call) ?? { status: 204 };
};

const routes = [
	['create series', 'POST', ALL, 'series', create],
	['search series', 'POST', '/v2/invoicing/search-recurring-invoices', 'seriesSearch', search],
	['get series', 'GET', ONE, null, on(null, (series) => ({ json: view(series) }))],
	[
		'update series',
		'PUT',
		ONE,
		'series',
		on(['DRAFT', 'ACTIVE'], (series, { account, body, links }) => ({
			json: links.series(fill(account.ignoresRecurringUpdates ? { ...series } : series, body)),
		})),
	],
	[
		'delete series',
		'DELETE',
		ONE,
		null,
		on(['DRAFT'], ({ id }, { account }) => void account.series.delete(id)),
	],
	[
		'activate series',
		'POST',
		`${ONE}/activate`,
		null,
		on(['DRAFT'], (series, { account }) => {
			series.status = 'ACTIVE';
			if (series.plan.start_series_date <= pacificDay()) billSeries(account, series);
		}),
	],
	[
		'cancel series',
		'POST',
		`${ONE}/cancel`,
		null,
		on(['ACTIVE'], (series) => void (series.status = 'CANCELLED')),
	],
];

module.exports = { routes, billSeries };
