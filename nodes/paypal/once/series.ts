// Changing a recurring invoice that exists.
import type { Receipt } from '../../invoice/model';
import type { Series, SeriesDraft, SeriesStatus } from '../../invoice/series';
import { attempt, PayPalError, refusal } from '../errors';
import type { RestGateway } from '../gateway';
import { SAFE_TO_REPEAT, whenGone, withWarning } from './results';
import { writeOnce, type Write } from './write';

function whenSeries(
	gateway: RestGateway,
	{ seriesId }: Series,
	status: SeriesStatus,
): () => Promise<Series | undefined> {
	return async () => {
		const now = await gateway.recurring.get(seriesId);
		return now.status === status ? now : undefined;
	};
}

/** Once it is done the item must not fail, so a series that cannot be read back is given as `expected`. */
async function changeSeries(
	gateway: RestGateway,
	expected: Series,
	done: string,
	write: Pick<Write<Receipt | Series>, 'perform' | 'find'>,
): Promise<Series> {
	const { seriesId } = expected;
	const result = await writeOnce(gateway, {
		...write,
		repeat: 'harmless',
		doubt: {
			message: `The recurring invoice ${seriesId} may have been ${done}`,
			fix: SAFE_TO_REPEAT,
		},
	});
	if ('seriesId' in result) return result;
	const after = await attempt(async () => await gateway.recurring.get(seriesId));
	return after instanceof PayPalError
		? withWarning(
				{ ...expected, nextDate: null },
				`This was done, but the series could not be read afterwards: ${after.message}`,
			)
		: { ...after, warnings: [...result.warnings, ...after.warnings] };
}

export async function activateSeriesOnce(gateway: RestGateway, series: Series): Promise<Series> {
	if (series.status === 'active') return withWarning(series, 'The series was already active.');
	return await changeSeries(gateway, { ...series, status: 'active' }, 'activated', {
		perform: async () => await gateway.recurring.activate(series.seriesId),
		find: whenSeries(gateway, series, 'active'),
	});
}

export async function cancelSeriesOnce(gateway: RestGateway, series: Series): Promise<Series> {
	if (series.status === 'canceled') return withWarning(series, 'The series was already canceled.');
	return await changeSeries(gateway, { ...series, status: 'canceled' }, 'canceled', {
		perform: async () => await gateway.recurring.cancel(series.seriesId),
		find: whenSeries(gateway, series, 'canceled'),
	});
}

export async function updateSeriesOnce(
	gateway: RestGateway,
	series: Series,
	draft: SeriesDraft,
): Promise<Series> {
	return await changeSeries(gateway, { ...series, ...draft, total: null }, 'updated', {
		perform: async () => await gateway.recurring.update(series, draft),
		// Replacing a series twice is the same as once.
		find: async () => undefined,
	});
}

export async function deleteSeriesOnce(
	gateway: RestGateway,
	{ seriesId, status }: Series,
): Promise<Receipt> {
	if (status !== 'draft')
		throw refusal(
			`The recurring invoice ${seriesId} is ${status}, and only a draft can be deleted`,
			'Use Cancel to end one that is active.',
		);
	return await writeOnce(gateway, {
		perform: async () => await gateway.recurring.delete(seriesId),
		find: whenGone(async () => await gateway.recurring.get(seriesId)),
		repeat: 'harmless',
		doubt: { message: `The draft series ${seriesId} may have been deleted`, fix: SAFE_TO_REPEAT },
	});
}
