// A Pipedrive deal, as one line. Only version 1 of its API has the person's email address in a deal,
// and a search gives the pipeline, the stage, the person and the organisation as objects.
import type { Address } from '../invoice/model';
import { flagAt, isRecord, listAt, textAt } from '../reading/json';
import { dealNumber, type OrderReader, requiredAt } from './facts';
import { canceled, OPEN_DEAL, OWED, stateAmong, unknownWithout } from './states';

const STATES = { won: OWED, open: OPEN_DEAL, lost: canceled('lost'), deleted: canceled('deleted') };

/** Pipedrive writes an address on one line, which ends with the city and the country. */
function addressIn(text = ''): Address {
	const parts = text.split(',').map((part) => part.trim());
	const [city, countryCode] = parts.length > 2 ? parts.splice(-2) : [];
	return { line1: parts.join(', ') || undefined, city, countryCode };
}

export const pipedrive: OrderReader = {
	label: 'Pipedrive',
	isDeal: true,
	knows: (order) =>
		'value' in order &&
		['pipeline', 'stage'].every((name) => `${name}_id` in order || isRecord(order[name])),
	idOf: (deal) => textAt(deal, 'id'),
	summary(deal) {
		const emails = listAt(deal, 'person_id', 'email').filter((email) => textAt(email, 'value'));
		return {
			number: dealNumber(textAt(deal, 'id')),
			email: textAt(emails.find((email) => flagAt(email, 'primary')) ?? emails[0], 'value'),
			currencyCode: textAt(deal, 'currency'),
			since: textAt(deal, 'won_time') ?? textAt(deal, 'close_time'),
		};
	},
	orderState: (deal) =>
		(flagAt(deal, 'deleted') ?? flagAt(deal, 'is_deleted'))
			? STATES.deleted
			: (stateAmong(STATES, textAt(deal, 'status')) ?? unknownWithout('"status"')),
	read(deal) {
		const total = requiredAt(deal, 'value');
		const [person, company] = [deal.person ?? deal.person_id, deal.organization ?? deal.org_id];
		const [firstName, ...others] =
			(textAt(person, 'name') ?? textAt(deal, 'person_name'))?.split(' ') ?? [];
		return {
			billing: {
				firstName,
				lastName: others.join(' '),
				businessName: textAt(company, 'name') ?? textAt(deal, 'org_name'),
				address: addressIn(textAt(company, 'address') ?? textAt(company, 'address', 'value')),
			},
			lines: [{ name: textAt(deal, 'title') ?? 'Deal', amount: total }],
			total,
		};
	},
	sources: { payer: 'person_id, org_id', currency: 'currency', lines: 'title', total: 'value' },
};
