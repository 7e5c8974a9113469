// A HubSpot deal, as one line. The older API, which n8n's node uses for Get, wraps each property as `{ value }`.
import { at, type Fields, flagAt, isRecord, textAt } from '../reading/json';
import { dealNumber, figureAt, type OrderReader, requiredAt, unreadableOrder } from './facts';
import { canceled, OPEN_DEAL, OWED, unknownWithout } from './states';

function propertiesOf(deal: Fields): Fields {
	const properties = isRecord(deal.properties) ? Object.entries(deal.properties) : [];
	return Object.fromEntries(
		properties.map(([name, value]) => [name, isRecord(value) ? value.value : value]),
	);
}

export const hubSpot: OrderReader = {
	label: 'HubSpot',
	isDeal: true,
	knows: (order) =>
		at(order, 'properties', 'dealname') !== undefined ||
		('dealId' in order && isRecord(order.properties)),
	isMention: (message) =>
		'subscriptionType' in message || ('dealId' in message && 'portalId' in message),
	idOf: (deal) =>
		textAt(deal, 'id') ??
		textAt(deal, 'dealId') ??
		textAt(deal, 'objectId') ??
		textAt(propertiesOf(deal), 'hs_object_id'),
	summary(deal) {
		const properties = propertiesOf(deal);
		return {
			number: dealNumber(hubSpot.idOf(deal)),
			currencyCode: textAt(properties, 'deal_currency_code'),
			since: textAt(properties, 'hs_closed_won_date') ?? textAt(properties, 'closedate'),
		};
	},
	orderState(deal, checks) {
		if (flagAt(deal, 'archived') ?? flagAt(deal, 'isDeleted')) return canceled('deleted');
		const properties = propertiesOf(deal);

		const [isClosed, isWon, isLost] = ['', '_won', '_lost'].map((end) =>
			flagAt(properties, `hs_is_closed${end}`),
		);
		// A stage that is renamed keeps its ID, so the flags outrank it wherever they tell.
		const stageId = textAt(properties, 'dealstage') ?? '';
		const isOverruled =
			isClosed === false ||
			(stageId === 'closedwon' ? isWon === false : Boolean(isWon) || isLost === false);
		const stage = checks && isOverruled ? '' : stageId;
		const chance =
			checks && (isClosed === false || isWon !== undefined)
				? undefined
				: figureAt(properties, 'hs_deal_stage_probability');
		if (stage === 'closedlost' || isLost || (isClosed && (isWon === false || chance?.eq(0))))
			return canceled('lost');
		if (!('dealname' in properties))
			throw unreadableOrder(
				'it has no "dealname". In the HubSpot node, choose the properties dealname, amount, hs_is_closed and hs_is_closed_won.',
			);
		if (stage === 'closedwon' || isWon || (isClosed && isLost === false) || chance?.eq(1))
			return OWED;
		// A pipeline of the user's own has numbers for its stages.
		return isClosed === false || isWon === false || /^[a-z]+$/.test(stage)
			? OPEN_DEAL
			: unknownWithout('"hs_is_closed" and "hs_is_closed_won"');
	},
	read(deal) {
		const properties = propertiesOf(deal);
		const total = requiredAt({ properties }, 'properties', 'amount');
		return {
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
