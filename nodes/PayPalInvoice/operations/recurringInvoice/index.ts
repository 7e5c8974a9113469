import { activateRecurring } from './activate';
import { cancelRecurring } from './cancel';
import { createRecurring } from './create';
import { deleteRecurring } from './delete';
import { getRecurring } from './get';
import { getManyRecurring } from './getAll';
import { updateRecurring } from './update';

export const recurringOperations = [
	activateRecurring,
	cancelRecurring,
	createRecurring,
	deleteRecurring,
	getRecurring,
	getManyRecurring,
	updateRecurring,
];
