// From an order's facts to an invoice that shows them.
import { paidLine, showCharges } from '../invoice/charges/show';
import { PAYPAL_ZONE } from '../invoice/days';
import { figuresOf, withRounding } from '../invoice/expectedTotal';
import { REST_LINE_LENGTHS } from '../invoice/input/limits';
import type { InputSettings } from '../invoice/input/shape';
import type { Api, Contact, InvoiceFields } from '../invoice/model';
import { totalOf } from '../invoice/totals';
import { today } from '../reading/calendar';
import { readCountry } from '../reading/contacts';
import { readDay } from '../reading/dates';
import { formatMoney, roundMoney } from '../reading/decimals';
import { decodeEntities } from '../reading/entities';
import { compact, type Fields } from '../reading/json';
import { isBlank, Refusal } from '../reading/reader';
import type { Big } from '../vendor';
import type { OrderFacts } from './facts';

const MAX_NAME_LENGTH = 140;
const MAX_ADDRESS_PART_LENGTH = 60;
const MAX_REFERENCE_LENGTH = 120;
const MAX_TAX_NAME_LENGTH = REST_LINE_LENGTHS.taxName;

function cut(text: string | undefined, most: number): string | undefined {
	const characters = [...(text?.replace(/[^\P{Cc}\n]/gu, ' ') ?? '')];
	return characters.length > most
		? `${characters.slice(0, most - 1).join('')}…`
		: characters.join('').trim() || undefined;
}

/** An address that PayPal would refuse is left out, as the bill does not depend on it. */
function usableContact(
	{ firstName, lastName, businessName, address = {} }: Contact = {},
	api: Api,
	notes: string[],
): Contact | undefined {
	const countryCode = readCountry(address.countryCode);
	const isWhole = api === 'rest' || (address.line1 && address.city);
	const isUsable =
		isWhole &&
		!(countryCode instanceof Refusal) &&
		(address.postalCode?.length ?? 0) <= MAX_ADDRESS_PART_LENGTH;
	if (!isUsable && address.line1)
		notes.push(
			"The order's address lacks its city or its country, so it was left off the invoice.",
		);
	return compact({
		firstName: cut(firstName, MAX_NAME_LENGTH),
		lastName: cut(lastName, MAX_NAME_LENGTH),
		businessName: cut(businessName, MAX_NAME_LENGTH),
		address: isUsable ? { ...address, countryCode } : undefined,
	});
}

function dueDateOfOrder(
	{ dueDate }: OrderFacts,
	settings: InputSettings,
	notes: string[],
): unknown {
	const day = isBlank(dueDate) ? undefined : readDay(dueDate, settings);
	if (typeof day !== 'string' || day >= today(PAYPAL_ZONE)) return dueDate;
	notes.push(`The order was due on ${day}, which has passed, so the invoice is due on receipt.`);
	return undefined;
}

/** The lines and amounts, at exactly what is owed; or why they cannot be. */
function figuresShown(
	facts: OrderFacts,
	currencyCode: string,
	notes: string[],
): InvoiceFields | Refusal {
	const { total, owed = total, differenceName } = facts;
	const money = (amount: Big): string => `${formatMoney(amount, currencyCode)} ${currencyCode}`;
	const finer = [total, owed].find((amount) => !roundMoney(amount, currencyCode).eq(amount));
	if (finer)
		return new Refusal(
			`its total of ${money(finer)} has more decimals than PayPal takes in that currency. Round it in the system that it comes from.`,
		);
	if (owed.gt(total) && differenceName !== 'Earlier balance')
		return new Refusal(
			`it says that ${money(owed)} is owed, which is more than its total of ${money(total)}. Check it in the system that it comes from.`,
		);
	const shown = showCharges(facts, currencyCode);
	if (shown instanceof Refusal) return shown;
	const { fields, allowance } = shown;
	const gap = total.minus(totalOf(fields));
	if (gap.abs().gt(allowance)) {
		const tax = facts.tax ? `, with ${formatMoney(facts.tax, currencyCode)} of tax` : '';
		return new Refusal(
			`its figures do not add up. It gives a total of ${money(total)}${tax}, but its parts come to ${totalOf(fields)} (${figuresOf(fields)}). Check whether it has a charge that is not among its lines.`,
		);
	}
	const paid = owed.eq(total) ? [] : [paidLine(total.minus(owed), currencyCode, differenceName)];
	return withRounding({ ...fields, items: [...fields.items, ...paid] }, gap, notes);
}

/** The invoice as input, to be read like any other. */
export function invoiceOfOrder(
	facts: OrderFacts,
	currencyCode: string,
	settings: InputSettings,
	notes: string[],
): Fields | Refusal {
	const { api } = settings;
	const figures = figuresShown(facts, currencyCode, notes);
	if (figures instanceof Refusal) return figures;
	if (facts.caution) notes.push(facts.caution);
	const [payerEmail, ...ccEmails] =
		facts.email?.split(/[,;]/).filter((email) => email.trim()) ?? [];
	const reference = cut(facts.reference ?? facts.number, MAX_REFERENCE_LENGTH);
	// What does not fit the name goes on in the description, so the two share its room.
	const room = (name: string): number =>
		REST_LINE_LENGTHS.description - Math.min(name.length, REST_LINE_LENGTHS.description / 2) - 1;
	return {
		...figures,
		items: figures.items.map((item) => ({
			...item,
			name:
				cut(
					item.name,
					item.description ? REST_LINE_LENGTHS.description / 2 : REST_LINE_LENGTHS.description,
				) ?? 'Item',
			description: cut(item.description && decodeEntities(item.description), room(item.name)),
			taxName: cut(item.taxName, MAX_TAX_NAME_LENGTH),
		})),
		payerEmail,
		billingInfo: usableContact(facts.billing, api, notes),
		shippingInfo: usableContact(facts.shipping, api, []),
		dueDate: dueDateOfOrder(facts, settings, notes),
		...(api === 'rest'
			? { reference, ccEmails }
			: { note: reference && `Reference: ${reference}` }),
	};
}
