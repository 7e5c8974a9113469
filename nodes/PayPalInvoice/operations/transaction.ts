import { DateTime } from 'luxon';
import { missing } from '../../invoice/input/problems';
import { requireField } from '../../invoice/input/rules';
import { keyOf } from '../../invoice/stored/tag';
import { readTransactionHistory } from '../../jobs/payments/history';
import { findByIds } from '../../jobs/search';
import { instantOn } from '../../reading/calendar';
import { typed } from '../../shared/outputFields';
import { day } from '../fields/build';
import { dateFormatOption, limitFields } from '../fields/options';
import { readLimit, readRange } from '../input/filters';
import type { RestOperation } from '../run/operation';
import { receiptOutput } from '../run/output';
import { gives } from '../run/shapes';

const YEARS_KEPT = 3;

export const getTransactions: RestOperation = {
	choice: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many transactions',
		description: "List the account's payments, refunds and fees, with their invoices",
	},
	output: gives(
		typed(
			'string',
			'transactionId parentTransactionId eventCode kind status occurredAt amount fee net currencyCode payerEmail payerName invoiceId number deduplicationKey',
		),
	),
	fields: [
		{
			...day('dateFrom', `The first day to include, up to ${YEARS_KEPT} years back`),
			required: true,
		},
		day('dateTo', 'The last day to include, which is today unless you set it'),
		...limitFields,
	],
	options: [dateFormatOption],
	isRestOnly: true,
	prepare(input) {
		const {
			shape,
			settings: { timezone },
			problems,
		} = input;
		const { from, to } = readRange(input, 'date', {
			dateFrom: input.value('dateFrom'),
			dateTo: input.value('dateTo'),
		});
		const limit = readLimit(input);
		requireField(from, 'dateFrom', problems, missing('dateFrom'));
		const start = Date.parse(instantOn(from ?? '', '00:00', timezone));
		const end = Math.min(
			to ? Date.parse(instantOn(to, '23:59:59', timezone)) : Infinity,
			Date.now(),
		);
		if (start < DateTime.now().minus({ years: YEARS_KEPT }).toMillis())
			problems.add(
				'dateFrom',
				`${from} is more than ${YEARS_KEPT} years ago, and PayPal lists nothing older. Enter a later day.`,
			);

		return {
			async run(gateway) {
				const { entries, completeUntil, isBehind } = await readTransactionHistory(
					gateway,
					start,
					end,
					limit,
				);
				const endsEarly = completeUntil !== null && Date.parse(completeUntil) < end;
				const reach = endsEarly
					? `ends at ${completeUntil}`
					: 'does not reach the end of this period yet';
				const late =
					endsEarly || isBehind
						? [
								`PayPal's list of transactions ${reach}. It runs three to five hours behind, so the newest ones show later.`,
							]
						: [];
				for (const warning of late) input.run.hints.add(warning);
				const invoices = await findByIds(gateway, [
					...new Set(entries.flatMap(({ invoiceId }) => invoiceId ?? [])),
				]);
				return entries.map(({ correlationId, warnings, raw, ...entry }) => {
					const invoice = invoices.get(entry.invoiceId);
					return receiptOutput(
						{
							...entry,
							number: invoice?.number ?? null,
							deduplicationKey: invoice ? keyOf(invoice) : null,
						},
						{ correlationId, warnings: [...warnings, ...late], raw },
						shape,
					);
				});
			},
		};
	},
};
