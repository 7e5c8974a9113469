// A Pipedrive deal, as one line. Only version 1 of its API has the person's email address in a deal.
import { flagAt, listAt, textAt } from '../reading/json';
import { dealNumber, requiredAt, type OrderReader, stateAmong } from './facts';

export const pipedrive: OrderReader = {
	label: 'Pipedrive',
	knows: (order) => ['pipeline_id', 'stage_id', 'value'].every((name) => name in order),
	idOf: (deal) => textAt(deal, 'id'),
	stateToSkip: (deal) =>
		(flagAt(deal, 'deleted') ?? flagAt(deal, 'is_deleted'))
			? 'deleted'
			: stateAmong({ lost: 'lost', deleted: 'deleted' }, textAt(deal, 'status')),
	read(deal) {
		const total = requiredAt(deal, 'value');
		const emails = listAt(deal, 'person_id', 'email').filter((email) => textAt(email, 'value'));
		const [firstName, ...others] =
			(textAt(deal, 'person_id', 'name') ?? textAt(deal, 'person_name'))?.split(' ') ?? [];
		return {
			number: dealNumber(textAt(deal, 'id')),
			email: textAt(emails.find((email) => flagAt(email, 'primary')) ?? emails[0], 'value'),
			billing: {
				firstName,
				lastName: others.join(' '),
				businessName: textAt(deal, 'org_id', 'name') ?? textAt(deal, 'org_name'),
			},
			currencyCode: textAt(deal, 'currency'),
			lines: [{ name: textAt(deal, 'title') ?? 'Deal', amount: total }],
			total,
		};
	},
	sources: { payer: 'person_id, org_id', currency: 'currency', lines: 'title', total: 'value' },
};
