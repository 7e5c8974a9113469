// A Salesforce opportunity: its products if the query asked for them, and otherwise one line.
import { percentOf } from '../invoice/money';
import type { Sale } from '../invoice/sale/model';
import { type Fields, flagAt, isRecord, listAt, textAt } from '../reading/json';
import {
	amountAt,
	contactAt,
	cutShort,
	dealNumber,
	figureAt,
	type OrderReader,
	requiredAt,
} from './facts';
import { canceled, OPEN_DEAL, OWED, unknownWithout } from './states';

const CONTACT = {
	businessName: 'Name',
	line1: 'BillingStreet',
	city: 'BillingCity',
	state: 'BillingState',
	postalCode: 'BillingPostalCode',
	countryCode: 'BillingCountry',
};

const COMPOUND_CONTACT = {
	businessName: 'Name',
	line1: 'BillingAddress.street',
	city: 'BillingAddress.city',
	state: 'BillingAddress.state',
	postalCode: 'BillingAddress.postalCode',
	countryCode: 'BillingAddress.country',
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
	const account = isRecord(deal.Account) ? deal.Account : {};
	return {
		billing: contactAt(
			account,
			isRecord(account.BillingAddress)
				? COMPOUND_CONTACT
				: {
						...CONTACT,
						...('BillingCountryCode' in account && { countryCode: 'BillingCountryCode' }),
					},
		),
		lines:
			products.length > 0 ? products : [{ name: textAt(deal, 'Name') ?? 'Deal', amount: total }],
		total,
	};
}

export const salesforce: OrderReader = {
	label: 'Salesforce',
	isDeal: true,
	knows: (order) => textAt(order, 'attributes', 'type') === 'Opportunity',
	idOf: (deal) => textAt(deal, 'Id') ?? /\w+$/.exec(textAt(deal, 'attributes', 'url') ?? '')?.[0],
	summary: (deal) => ({
		number: dealNumber(salesforce.idOf(deal)),
		email: textAt(
			listAt(deal, 'OpportunityContactRoles', 'records').find((role) => flagAt(role, 'IsPrimary')),
			'Contact',
			'Email',
		),
		currencyCode: textAt(deal, 'CurrencyIsoCode'),
		since: textAt(deal, 'CloseDate'),
		// Without the flag, only the stage's name says that it is won.
		status:
			flagAt(deal, 'IsWon') || (flagAt(deal, 'IsClosed') && figureAt(deal, 'Probability')?.eq(100))
				? undefined
				: textAt(deal, 'StageName'),
	}),
	owedStatuses: ['closed won', 'won'],
	orderState(deal) {
		if (flagAt(deal, 'IsDeleted')) return canceled('deleted');
		const [isWon, isClosed, stage = ''] = [
			flagAt(deal, 'IsWon'),
			flagAt(deal, 'IsClosed'),
			textAt(deal, 'StageName'),
		] as const;
		const chance = figureAt(deal, 'Probability');
		if (isWon ?? (/\bwon\b/i.test(stage) || (isClosed && chance?.eq(100)))) return OWED;
		if (isClosed === false) return OPEN_DEAL;
		if ((isClosed && isWon === false) || /\blost\b/i.test(stage) || chance?.eq(0))
			return canceled('lost');
		return isWon === false || (stage && !isClosed)
			? OPEN_DEAL
			: unknownWithout('"IsWon" and "IsClosed"');
	},
	read,
	sources: {
		payer: 'OpportunityContactRoles, Account',
		currency: 'CurrencyIsoCode',
		lines: 'OpportunityLineItems, or Name',
		total: 'Amount',
	},
};
