// A Salesforce opportunity: its products if the query asked for them, and otherwise one line.
import { percentOf } from '../invoice/money';
import type { Sale } from '../invoice/sale/model';
import { type Fields, flagAt, listAt, textAt } from '../reading/json';
import {
	amountAt,
	contactAt,
	cutShort,
	dealNumber,
	figureAt,
	type OrderReader,
	requiredAt,
} from './facts';

const CONTACT = {
	businessName: 'Name',
	line1: 'BillingStreet',
	city: 'BillingCity',
	state: 'BillingState',
	postalCode: 'BillingPostalCode',
	countryCode: 'BillingCountry',
};

function read(deal: Fields): Sale {
	if (flagAt(deal, 'OpportunityLineItems', 'done') === false)
		throw cutShort(
			'OpportunityLineItems',
			'Fetch the rest of them, or leave them out of the query.',
		);
	const total = requiredAt(deal, 'Amount');
	const products = listAt(deal, 'OpportunityLineItems', 'records').map((item) => ({
		name:
			textAt(item, 'Product2', 'Name') ??
			textAt(item, 'PricebookEntry', 'Name') ??
			textAt(item, 'Name') ??
			'Item',
		description: textAt(item, 'Description'),
		quantity: figureAt(item, 'Quantity'),
		unitPrice: figureAt(item, 'UnitPrice'),
		amount:
			figureAt(item, 'TotalPrice') ??
			percentOf(
				requiredAt(item, 'UnitPrice').times(requiredAt(item, 'Quantity')),
				amountAt(item, 'Discount').neg().plus(100),
			),
	}));
	const primary = listAt(deal, 'OpportunityContactRoles', 'records').find((role) =>
		flagAt(role, 'IsPrimary'),
	);
	return {
		number: dealNumber(salesforce.idOf(deal)),
		email: textAt(primary, 'Contact', 'Email'),
		billing: contactAt(deal.Account, CONTACT),
		currencyCode: textAt(deal, 'CurrencyIsoCode'),
		lines:
			products.length > 0 ? products : [{ name: textAt(deal, 'Name') ?? 'Deal', amount: total }],
		total,
	};
}

export const salesforce: OrderReader = {
	label: 'Salesforce',
	knows: (order) => textAt(order, 'attributes', 'type') === 'Opportunity',
	idOf: (deal) => textAt(deal, 'Id') ?? /\w+$/.exec(textAt(deal, 'attributes', 'url') ?? '')?.[0],
	stateToSkip(deal) {
		if (flagAt(deal, 'IsDeleted')) return 'deleted';
		const isWon = flagAt(deal, 'IsWon');
		const isLost =
			isWon === undefined
				? /lost/i.test(textAt(deal, 'StageName') ?? '') || figureAt(deal, 'Probability')?.eq(0)
				: flagAt(deal, 'IsClosed') && !isWon;
		return isLost ? 'lost' : undefined;
	},
	read,
	sources: {
		payer: 'OpportunityContactRoles, Account',
		currency: 'CurrencyIsoCode',
		lines: 'OpportunityLineItems, or Name',
		total: 'Amount',
	},
};
