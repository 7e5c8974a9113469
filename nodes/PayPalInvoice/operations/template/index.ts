import { create } from './create';
import { deleteTemplate } from './delete';
import { get } from './get';
import { getAll } from './getAll';
import { update } from './update';

export const templateOperations = [create, deleteTemplate, get, getAll, update];
