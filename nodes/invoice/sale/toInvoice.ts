// From a sale to the invoice that shows it.
import { today } from '../../reading/calendar';
import { readCountry } from '../../reading/contacts';
import { readDay } from '../../reading/dates';
import { formatMoney, roundMoney } from '../../reading/decimals';
import { decodeEntities } from '../../reading/entities';
import { compact, overlay } from '../../reading/json';
import { readWith, Refusal } from '../../reading/reader';
import { listOf, readEmail, readText } from '../../reading/texts';
import { Big } from '../../vendor';
import { PAYPAL_ZONE } from '../days';
import { describeTotals } from '../expectedTotal';
import { MOST_LINES, REST_LINE_LENGTHS } from '../input/limits';
import type { Problems } from '../input/problems';
import type { InputSettings } from '../input/shape';
import type { Api, Contact, InvoiceFields, LineItem } from '../model';
import type { Sale } from './model';
import { paidLine, showCharges } from './show';

const MOST = { ...REST_LINE_LENGTHS, personName: 140, addressPart: 60, reference: 120 };

/** Another system's text as PayPal takes it: printable, and no longer than this. */
function cut(text: string | undefined, most: number): string | undefined {
	const characters = [...(text?.replace(/[^\P{Cc}\n]|[\p{Cs}\ufffe\uffff]/gu, ' ') ?? '')];
	return (
		(characters.length > most
			? `${characters.slice(0, most - 1).join('')}…`
			: characters.join('')
		).trim() || undefined
	);
}

const nameIn = (text: string | undefined, most = MOST.personName): string | undefined =>
	decodeEntities(cut(text, most) ?? '').trim() || undefined;

/** An address that PayPal would refuse is left out, as the bill does not depend on it. */
function usableContact(
	{ firstName, lastName, businessName, address = {} }: Contact = {},
	api: Api,
): Contact | undefined {
	const countryCode = readCountry(address.countryCode);
	const isUsable =
		(api === 'rest' || (address.line1 && address.city)) &&
		!(countryCode instanceof Refusal) &&
		(address.postalCode?.length ?? 0) <= MOST.addressPart;
	const parts = Object.entries(address).map(
		([part, text]) => [part, cut(text as string, Infinity)] as const,
	);
	return compact({
		firstName: nameIn(firstName),
		lastName: nameIn(lastName),
		businessName: nameIn(businessName),
		address: isUsable ? { ...Object.fromEntries(parts), countryCode } : undefined,
	});
}

/** What does not fit a line's name goes on in its description, so the two share that room. */
function usableLine(item: LineItem): LineItem {
	const half = MOST.description / 2;
	return {
		...item,
		name: nameIn(item.name, item.description ? half : MOST.description) ?? 'Item',
		description: cut(
			item.description && decodeEntities(item.description),
			MOST.description - Math.min(item.name.length, half) - 1,
		),
		taxName: cut(item.taxName, MOST.taxName),
	};
}

/** Where the smallest piece of cash is larger than PayPal's, shops round a total to it. */
const CASH_STEPS: Record<string, string | undefined> = {
	CHF: '0.05',
	NZD: '0.1',
	DKK: '0.5',
	CZK: '1',
	NOK: '1',
	SEK: '1',
	HUF: '5',
};
/** Accounting packages let a person overwrite a total by this much. */
const FEW_CENTS = new Big('0.04');

/** How far the rounding of its total alone can have moved a sale. */
function totalRoundingOf(total: Big, currencyCode: string): Big {
	const step = CASH_STEPS[currencyCode];
	const half = new Big(step && total.mod(step).eq(0) ? step : 0).div(2);
	return half.gt(FEW_CENTS) ? half : FEW_CENTS;
}

/** An order's invoice, before its rounding is added. */
export interface OrderInvoice {
	fields: InvoiceFields;
	roundingGap: Big;
}

/** The lines and amounts, within rounding of what is owed; or why they cannot be. */
function figuresShown(sale: Sale, currencyCode: string, api: Api): OrderInvoice | Refusal {
	const { total, owed = total, settledBy } = sale;
	const money = (amount: Big): string => `${formatMoney(amount, currencyCode)} ${currencyCode}`;
	const finer = [total, owed].find((amount) => !roundMoney(amount, currencyCode).eq(amount));
	if (finer)
		return new Refusal(
			`its total of ${money(finer)} has more decimals than PayPal takes in that currency. Round it in the system that it comes from.`,
		);
	if (owed.gt(total) && settledBy !== 'earlierBalance')
		return new Refusal(
			`it says that ${money(owed)} is owed, which is more than its total of ${money(total)}. Check it in the system that it comes from.`,
		);
	// One of them may be the shipping, which has a row of its own.
	const count = sale.lines.filter(
		({ amount, quantity }) => !amount.eq(0) || !quantity?.eq(0),
	).length;
	if (count > MOST_LINES[api] + 1)
		return new Refusal(
			`has ${count} lines, and an invoice takes ${MOST_LINES[api]}. Bill it with Input Mode set to Fields, and combine some of the lines.`,
		);
	const shown = showCharges(sale, currencyCode);
	if (shown instanceof Refusal) return shown;
	const { fields, tolerance } = shown;
	const roundingGap = total.minus(shown.total).abs();
	if (roundingGap.gt(tolerance.plus(totalRoundingOf(total, currencyCode)))) {
		const tax = sale.tax ? `, with ${formatMoney(sale.tax, currencyCode)} of tax` : '';
		return new Refusal(
			`its figures do not add up. It gives a total of ${money(total)}${tax}, but its parts come to ${shown.total} (${describeTotals(fields)}). Check whether it has a charge that is not among its lines.`,
		);
	}
	const paid = owed.eq(total) ? [] : [paidLine(total.minus(owed), currencyCode, settledBy)];
	return { fields: { ...fields, items: [...fields.items.map(usableLine), ...paid] }, roundingGap };
}

/** `own` is what the user has set beside the sale, which outranks it. */
export function buildInvoice(
	sale: Sale,
	own: Partial<InvoiceFields> & { currencyCode: string },
	settings: InputSettings,
	problems: Problems,
): OrderInvoice | undefined {
	const { api } = settings;
	const figures = problems.take('order', figuresShown(sale, own.currencyCode, api));
	if (!figures) return undefined;
	const [payer, ...others] = sale.email?.split(/[,;]/).filter((email) => email.trim()) ?? [];
	const reference = cut(sale.reference ?? sale.number, MOST.reference);
	const billingInfo = usableContact(sale.billing, api);
	const dueDate =
		sale.dueDate && !own.dueDate && !own.paymentTerms
			? problems.take('dueDate', readDay(sale.dueDate, settings))
			: undefined;
	const hasPassed = dueDate !== undefined && dueDate < today(PAYPAL_ZONE);
	const fields = {
		...figures.fields,
		payerEmail: own.payerEmail ?? problems.take('payerEmail', readEmail(payer)),
		billingInfo,
		shippingInfo: usableContact(sale.shipping, api),
		dueDate: hasPassed ? undefined : dueDate,
		...(api === 'rest'
			? {
					reference,
					ccEmails: own.ccEmails ?? problems.take('ccEmails', listOf(readEmail)(others, settings)),
				}
			: { note: reference && `Reference: ${reference}` }),
	};
	const value = overlay(fields, own) as unknown as InvoiceFields;
	const garbled = JSON.stringify(value)
		.split('"')
		.find((text) => text.includes('\ufffd'));
	if (garbled) problems.take('order', readWith(readText, garbled, settings));
	if (sale.billing?.address?.line1 && !billingInfo?.address)
		problems.warn(
			"The order's address lacks its city or its country, so it was left off the invoice.",
		);
	if (hasPassed)
		problems.warn(
			`The order was due on ${dueDate}, which has passed, so the invoice is due on receipt.`,
		);
	return { ...figures, fields: value };
}
