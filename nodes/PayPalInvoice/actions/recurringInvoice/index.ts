import { activateSeries } from './activate';
import { cancelSeries } from './cancel';
import { createSeries } from './create';
import { deleteSeries } from './delete';
import { getSeries } from './get';
import { getManySeries } from './getAll';
import { updateSeries } from './update';

export const seriesOperations = [
	activateSeries,
	cancelSeries,
	createSeries,
	deleteSeries,
	getSeries,
	getManySeries,
	updateSeries,
];
