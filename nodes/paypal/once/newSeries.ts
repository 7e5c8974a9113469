// Nothing about a series has to be unique, but a draft bills nobody. So a draft is activated only
// once a search shows it, and after every other draft that the search shows with its key is deleted.
// Of two runs in a race the later to look sees both drafts, and what it deletes cannot be activated.
import { billingDifferences } from '../../invoice/compare';
import { sameAmount } from '../../invoice/money';
import { rhythmOf, type Series, type SeriesDraft } from '../../invoice/series';
import { totalOf } from '../../invoice/totals';
import type { Decimal } from '../../reading/decimals';
import { quote } from '../../reading/reader';
import { attempt, PayPalError, refusal } from '../errors';
import type { RestGateway } from '../gateway';
import { seriesWithKey } from '../queries/series';
import { CREATE_ROUNDS, isMadeSince, lookFor } from './numbered';
import { withWarning } from './results';
import { activateSeriesOnce, deleteSeriesOnce } from './series';

export interface SeriesOrder extends SeriesDraft {
	expectedTotal?: Decimal;
	activate: boolean;
}

export interface CreatedSeries {
	series: Series;
	alreadyExisted: boolean;
}

const SAME_KEY_AGAIN =
	'Run this again with the same Deduplication Key: it will not start a second series.';

function requireSame({ fields, plan }: SeriesOrder, existing: Series): void {
	if (fields.tag?.fingerprint === existing.fields.tag?.fingerprint) return;
	const [asked, found] = [plan, existing.plan].map(rhythmOf);
	const differences = [
		...billingDifferences(fields, existing.fields),
		...(asked === found ? [] : [`it repeats ${found} there and ${asked} here`]),
	];
	if (differences.length === 0) return;
	throw refusal(
		`The Deduplication Key ${quote(fields.tag?.key)} belongs to another recurring invoice, ${existing.seriesId}`,
		`Nothing was started. They differ: ${differences.slice(0, 5).join('; ')}. To change that series use Update; for a second one use a new key.`,
		{ field: 'deduplicationKey' },
	);
}

async function finish(
	gateway: RestGateway,
	{ expectedTotal, activate }: SeriesOrder,
	series: Series,
): Promise<Series> {
	if (series.status !== 'draft') return series;
	const total = series.total ?? totalOf(series.fields);
	if (expectedTotal && !sameAmount(total, expectedTotal))
		throw refusal(
			`PayPal's total for the draft series ${series.seriesId} is ${total}, and the Expected Total is ${expectedTotal}, so it was not activated`,
			'Check the draft in PayPal, and correct or delete it.',
			{ field: 'expectedTotal' },
		);
	return activate ? await activateSeriesOnce(gateway, series) : series;
}

function withCautions(series: Series, { plan: { startDate } }: SeriesOrder): Series {
	if (series.status === 'canceled' || series.status === 'expired')
		return withWarning(
			series,
			`This series is ${series.status}, so it bills nobody. To start one again, use a new Deduplication Key.`,
		);
	return startDate && startDate !== series.plan.startDate
		? withWarning(
				series,
				`The series starts on ${series.plan.startDate}, rather than ${startDate}.`,
			)
		: series;
}

/** Deletes the drafts that share a key with the series that is to count. Fails if one is a draft no longer. */
export async function clearRivals(
	gateway: RestGateway,
	chosen: Series,
	all: Series[],
): Promise<void> {
	const rivals = all.filter(({ seriesId }) => seriesId !== chosen.seriesId);
	const active = rivals.find(({ status }) => status === 'active');
	if (active)
		throw refusal(
			`The recurring invoice ${active.seriesId} is active under the same Deduplication Key as ${chosen.seriesId}`,
			'Cancel one of them, or the customer is billed twice.',
		);
	for (const rival of rivals) if (rival.status === 'draft') await deleteSeriesOnce(gateway, rival);
}

async function createKeyed(
	gateway: RestGateway,
	order: SeriesOrder,
	key: string,
): Promise<CreatedSeries> {
	const startedAt = Date.now();
	const ours = new Set<string>();
	let lost: PayPalError | undefined;
	let setback: PayPalError | undefined;

	for (let round = 0; round < CREATE_ROUNDS; round++) {
		let all = await seriesWithKey(gateway, key);
		if (all.length === 0) {
			const made = await attempt(async () => await gateway.recurring.create(order));
			if (!(made instanceof PayPalError)) ours.add(made.seriesId);
			else if (made.facts.outcome === 'unknown') lost = setback = made;
			else throw made;

			const shown = await lookFor(gateway, async () => {
				const found = await seriesWithKey(gateway, key);
				return found.length > 0 ? found : undefined;
			});
			if (!shown && made instanceof PayPalError) continue;
			if (!shown)
				throw refusal(
					'A draft series was made, but PayPal does not show it yet, so it was not activated and may exist as a draft',
					SAME_KEY_AGAIN,
				);
			all = shown;
		}

		const [chosen] = all;
		requireSame(order, chosen);
		const series = await attempt(async () => {
			await clearRivals(gateway, chosen, all);
			return await finish(gateway, order, chosen);
		});
		if (!(series instanceof PayPalError)) {
			const isOurs =
				ours.has(series.seriesId) || (lost !== undefined && isMadeSince(series, startedAt));
			return { series: withCautions(series, order), alreadyExisted: !isOurs };
		}
		// Another run may have deleted the chosen draft, or activated a rival.
		if (all.length === 1 && series.facts.kind !== 'notFound') throw series;
		setback = series;
		await gateway.pause(round);
	}
	throw setback!.retold('The recurring invoice may exist', {
		fix: `${setback!.facts.fix} ${SAME_KEY_AGAIN}`,
	});
}

async function createUnkeyed(gateway: RestGateway, order: SeriesOrder): Promise<CreatedSeries> {
	let seriesId: string | undefined;
	const series = await attempt(async () => {
		({ seriesId } = await gateway.recurring.create(order));
		return await finish(gateway, order, await gateway.recurring.get(seriesId));
	});
	if (!(series instanceof PayPalError))
		return { series: withCautions(series, order), alreadyExisted: false };
	if (!seriesId && series.facts.outcome !== 'unknown') throw series;
	throw series.retold(
		`The recurring invoice ${seriesId ? `${seriesId} was made, and may not have been activated` : 'may exist as a draft'}`,
		{
			fix: 'It was not tried again. Check with Get Many, and use Activate. With a Deduplication Key the node settles this by itself.',
			mustNotRepeat: true,
		},
	);
}

/** Starts a recurring invoice; with a key, at most one. */
export async function createSeriesOnce(
	gateway: RestGateway,
	order: SeriesOrder,
): Promise<CreatedSeries> {
	const key = order.fields.tag?.key;
	return await (key ? createKeyed(gateway, order, key) : createUnkeyed(gateway, order));
}
