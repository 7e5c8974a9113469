import { readAmount, readQuantity, readRate, readUnsignedAmount } from '../../reading/amounts';
import { readCountry, readLanguage } from '../../reading/contacts';
import { readCurrency } from '../../reading/currency';
import { readDay } from '../../reading/dates';
import type { Decimal } from '../../reading/decimals';
import { decodeEntities } from '../../reading/entities';
import { parseNumeral } from '../../reading/numeral';
import { type Reader, Refusal } from '../../reading/reader';
import { listOf, oneOf, readBoolean, readEmail, readText, readUrl } from '../../reading/texts';
import {
	type Address,
	type Contact,
	type InvoiceFields,
	type LineItem,
	PAYMENT_METHODS,
	PAYMENT_TERMS,
	type PaymentTerms,
	UNITS,
} from '../model';
import type { Field } from './shape';

/** Classic states no limit, so past REST's 100 it is PayPal that decides; this bounds the work. */
export const MAX_LINE_ITEMS = 1000;

const text: Field = { read: readText };
const readWords: Reader<string> = (value, { readsShopValues }) =>
	readText(readsShopValues && typeof value === 'string' ? decodeEntities(value) : value);
const classicText: Field = { read: readText, only: 'classic' };

export const readPaymentMethod = oneOf(PAYMENT_METHODS, { cheque: 'Check', wire: 'WireTransfer' });

const ADDRESS: Record<keyof Address, Field> = {
	line1: text,
	line2: text,
	city: text,
	state: text,
	postalCode: text,
	countryCode: { read: readCountry },
	type: classicText,
};

const CONTACT: Record<keyof Contact, Field> = {
	firstName: { read: readWords },
	lastName: { read: readWords },
	businessName: { read: readWords },
	phone: text,
	fax: text,
	website: text,
	language: { read: readLanguage },
	taxId: text,
	customValue: text,
	address: { shape: ADDRESS },
};

/** The contact details that REST has no place for. */
export const CLASSIC_ONLY_DETAILS = {
	merchantInfo: ['language'],
	billingInfo: ['website', 'taxId'],
	shippingInfo: ['phone', 'fax', 'website', 'language', 'taxId', 'customValue'],
} satisfies Record<string, Array<keyof Contact>>;

export type Party = keyof typeof CLASSIC_ONLY_DETAILS;
export const PARTIES = Object.keys(CLASSIC_ONLY_DETAILS) as Party[];

function contact(party: Party): Field {
	const shape = { ...CONTACT };
	for (const key of CLASSIC_ONLY_DETAILS[party]) shape[key] = { ...shape[key], only: 'classic' };
	return { shape };
}

/** Some systems give a discount with a minus, for being taken off. */
const withoutSign =
	(read: Reader<Decimal>): Reader<Decimal> =>
	(value, settings) => {
		const numeral = settings.readsShopValues ? parseNumeral(value) : undefined;
		const isNegative = numeral && !(numeral instanceof Refusal) && numeral.value.lt(0);
		if (!isNegative) return read(value, settings);
		return read(
			typeof value === 'number' ? -value : String(value).replace(/[-−–()]/g, ''),
			settings,
		);
	};

/** An amount, or a percentage that stays one until the total is known. */
const readMinimum: Reader<string> = (value, settings) => {
	if (!settings.readsShopValues || typeof value !== 'string' || !value.includes('%'))
		return readUnsignedAmount(value, settings);
	const rate = readRate(value, settings);
	return rate instanceof Refusal ? rate : `${rate}%`;
};

export const LINE_ITEM: Record<keyof LineItem, Field> = {
	name: { read: readWords, required: true },
	description: { read: readText },
	date: { read: readDay },
	quantity: { read: readQuantity, required: true },
	unitPrice: { read: readAmount, required: true },
	discountPercent: { read: withoutSign(readRate) },
	discountAmount: { read: withoutSign(readUnsignedAmount) },
	taxName: text,
	taxRate: { read: readRate },
	taxNote: { read: readText, only: 'rest' },
	imageUrl: { read: readUrl, only: 'classic' },
	unitOfMeasure: { read: oneOf(UNITS, { hour: 'hours' }), only: 'rest' },
};

const readNamedTerms = oneOf(PAYMENT_TERMS, {
	dueuponreceipt: 'DueOnReceipt',
	onreceipt: 'DueOnReceipt',
});

const readTerms: Reader<PaymentTerms> = (value, { readsAnyNetTerms }) => {
	const days =
		readsAnyNetTerms && typeof value === 'string'
			? /^\s*net[\s_-]*(\d{1,4})(\s*days?)?\s*$/i.exec(value)?.[1]
			: undefined;
	return days ? `Net${Number(days)}` : readNamedTerms(value);
};

export const INVOICE: Record<
	Exclude<keyof InvoiceFields, 'tag' | 'memoMark' | 'saveItems'>,
	Field
> = {
	merchantEmail: { read: readEmail },
	payerEmail: { read: readEmail },
	number: text,
	currencyCode: { read: readCurrency },
	items: { rows: LINE_ITEM, max: MAX_LINE_ITEMS },
	invoiceDate: { read: readDay },
	dueDate: { read: readDay },
	paymentTerms: { read: readTerms },
	discountPercent: { read: withoutSign(readRate) },
	discountAmount: { read: withoutSign(readUnsignedAmount) },
	taxCalculatedAfterDiscount: { read: readBoolean },
	taxInclusive: { read: readBoolean },
	shippingAmount: { read: readUnsignedAmount },
	shippingTaxName: text,
	shippingTaxRate: { read: readRate },
	customAmountLabel: text,
	customAmountValue: { read: readAmount },
	allowPartialPayments: { read: readBoolean },
	minimumAmountDue: { read: readMinimum, only: 'rest' },
	allowTip: { read: readBoolean, only: 'rest' },
	payByBank: { read: readBoolean, only: 'rest' },
	note: text,
	terms: text,
	merchantMemo: text,
	receiptDetails: classicText,
	reference: { read: readText, only: 'rest' },
	referrerCode: classicText,
	logoUrl: { read: readUrl },
	ccEmails: { read: listOf(readEmail), only: 'rest' },
	templateId: { read: readText, only: 'rest' },
	merchantInfo: contact('merchantInfo'),
	billingInfo: contact('billingInfo'),
	shippingInfo: contact('shippingInfo'),
};
