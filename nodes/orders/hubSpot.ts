// A HubSpot deal, as one line. The older API, which n8n's node uses for Get, wraps each property as `{ value }`.
import { at, type Fields, flagAt, isRecord, textAt } from '../reading/json';
import { dealNumber, figureAt, requiredAt, type OrderReader } from './facts';

function propertiesOf(deal: Fields): Fields {
	const properties = isRecord(deal.properties) ? Object.entries(deal.properties) : [];
	return Object.fromEntries(
		properties.map(([name, value]) => [name, isRecord(value) ? value.value : value]),
	);
}

export const hubSpot: OrderReader = {
	label: 'HubSpot',
	knows: (order) => at(order, 'properties', 'dealname') !== undefined,
	isMention: (message) =>
		'subscriptionType' in message || ('dealId' in message && 'portalId' in message),
	idOf: (deal) =>
		textAt(deal, 'id') ??
		textAt(deal, 'dealId') ??
		textAt(deal, 'objectId') ??
		textAt(propertiesOf(deal), 'hs_object_id'),
	stateToSkip(deal) {
		if (flagAt(deal, 'archived') ?? flagAt(deal, 'isDeleted')) return 'deleted';
		const properties = propertiesOf(deal);
		// A pipeline of the user's own has numbers for its stages.
		const isLost =
			textAt(properties, 'dealstage') === 'closedlost' ||
			flagAt(properties, 'hs_is_closed_lost') ||
			(flagAt(properties, 'hs_is_closed') &&
				(flagAt(properties, 'hs_is_closed_won') === false ||
					figureAt(properties, 'hs_deal_stage_probability')?.eq(0)));
		return isLost ? 'lost' : undefined;
	},
	read(deal) {
		const properties = propertiesOf(deal);
		const total = requiredAt({ properties }, 'properties', 'amount');
		return {
			number: dealNumber(hubSpot.idOf(deal)),
			currencyCode: textAt(properties, 'deal_currency_code'),
			lines: [{ name: textAt(properties, 'dealname') ?? 'Deal', amount: total }],
			total,
		};
	},
	sources: {
		currency: 'properties.deal_currency_code',
		lines: 'properties.dealname',
		total: 'properties.amount',
	},
};
