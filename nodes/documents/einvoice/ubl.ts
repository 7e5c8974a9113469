// The Universal Business Language, which is the syntax of Peppol BIS 3.
import type { RateSum } from '../../invoice/sale/fromInvoice';
import type { Day } from '../../reading/calendar';
import { formatMoney } from '../../reading/decimals';
import type { Big } from '../../vendor';
import type { DocumentLine } from '../model';
import { registrationOf, type DocumentParty } from '../parties';
import type { EInvoice } from './model';
import {
	BILLING_PROCESS,
	elementsOf,
	EN_16931,
	meansCodeOf,
	paymentReferenceOf,
	precedingOf,
	remarksOf,
	typeCodeOf,
	unitCodeOf,
	xmlFile,
	type Markup,
} from './xml';

const [root, cac, cbc] = ['', 'cac:', 'cbc:'].map(elementsOf);
const STANDARD = 'urn:oasis:names:specification:ubl:schema:xsd';

const schemeOf = (id: string): Markup => cac('TaxScheme', [cbc('ID', id)]);

const addressOf = (name: string, party: DocumentParty): Markup =>
	cac(name, [
		cbc('StreetName', party.line1),
		cbc('AdditionalStreetName', party.line2),
		cbc('CityName', party.city),
		cbc('PostalZone', party.postalCode),
		cbc('CountrySubentity', party.state),
		cac('Country', [cbc('IdentificationCode', party.countryCode)]),
	]);

function partyElement(name: string, party: DocumentParty, id?: string): Markup {
	const { peppolId = '', vatId, taxNumber } = party;
	return cac(name, [
		cac('Party', [
			cbc('EndpointID', peppolId.slice(5), { schemeID: peppolId.slice(0, 4) }),
			cac('PartyIdentification', [cbc('ID', id)]),
			addressOf('PostalAddress', party),
			vatId && cac('PartyTaxScheme', [cbc('CompanyID', vatId), schemeOf('VAT')]),
			name === 'AccountingSupplierParty' &&
				taxNumber &&
				cac('PartyTaxScheme', [cbc('CompanyID', taxNumber), schemeOf('FC')]),
			cac('PartyLegalEntity', [
				cbc('RegistrationName', party.name),
				cbc('CompanyID', registrationOf(party)[0], registrationOf(party)[1]),
				name === 'AccountingSupplierParty' && cbc('CompanyLegalForm', party.remark),
			]),
			cac('Contact', [
				cbc('Name', party.contactName),
				cbc('Telephone', party.phone),
				cbc('ElectronicMail', party.email),
			]),
		]),
	]);
}

const money = ({ currencyCode }: EInvoice, name: string, amount: Big): Markup =>
	cbc(name, formatMoney(amount, currencyCode), { currencyID: currencyCode });

const periodOf = (start?: Day, end?: Day): Markup =>
	cac('InvoicePeriod', [cbc('StartDate', start), cbc('EndDate', end)]);

function taxElement(invoice: EInvoice, rate: RateSum): Markup {
	const { category, percent = '0', reason, reasonCode } = invoice.vatOf(rate);
	return cac('TaxSubtotal', [
		money(invoice, 'TaxableAmount', rate.net),
		money(invoice, 'TaxAmount', rate.charged),
		cac('TaxCategory', [
			cbc('ID', category),
			cbc('Percent', percent),
			cbc('TaxExemptionReasonCode', reasonCode),
			cbc('TaxExemptionReason', reason),
			schemeOf('VAT'),
		]),
	]);
}

function lineElement(invoice: EInvoice, line: DocumentLine, index: number): Markup {
	const { category, percent } = invoice.vatOf(line);
	const isCreditNote = invoice.type === 'creditNote';
	return cac(isCreditNote ? 'CreditNoteLine' : 'InvoiceLine', [
		cbc('ID', String(index + 1)),
		cbc(isCreditNote ? 'CreditedQuantity' : 'InvoicedQuantity', line.quantity.toFixed(), {
			unitCode: unitCodeOf(line),
		}),
		money(invoice, 'LineExtensionAmount', line.net),
		// Peppol wants a line's day to lie within the period of the whole.
		!invoice.deliveryEndDate && periodOf(line.date, line.date),
		line.discount.gt(0) &&
			cac('AllowanceCharge', [
				cbc('ChargeIndicator', 'false'),
				cbc('AllowanceChargeReasonCode', '95'),
				money(invoice, 'Amount', line.discount),
			]),
		cac('Item', [
			cbc('Description', line.description),
			cbc('Name', line.name),
			cac('ClassifiedTaxCategory', [cbc('ID', category), cbc('Percent', percent), schemeOf('VAT')]),
		]),
		cac('Price', [
			cbc('PriceAmount', line.unitPrice.toFixed(), { currencyID: invoice.currencyCode }),
		]),
	]);
}

export function writeUbl(invoice: EInvoice): string {
	const { currencyCode, seller, buyer, shipTo, net, tax, deliveryDate, deliveryEndDate } = invoice;
	const type = invoice.type === 'creditNote' ? 'CreditNote' : 'Invoice';
	const preceding = precedingOf(invoice);
	return xmlFile(
		root(
			type,
			[
				cbc('CustomizationID', `${EN_16931}#compliant#urn:fdc:peppol.eu:2017:poacc:billing:3.0`),
				cbc('ProfileID', BILLING_PROCESS),
				cbc('ID', invoice.number),
				cbc('IssueDate', invoice.date),
				cbc('DueDate', invoice.dueDate),
				cbc(`${type}TypeCode`, typeCodeOf(invoice)),
				cbc('Note', remarksOf(invoice)),
				cbc('DocumentCurrencyCode', currencyCode),
				cbc('BuyerReference', buyer.reference),
				deliveryEndDate && periodOf(deliveryDate, deliveryEndDate),
				cac('BillingReference', [
					cac('InvoiceDocumentReference', [
						cbc('ID', preceding.number),
						cbc('IssueDate', preceding.date),
					]),
				]),
				partyElement('AccountingSupplierParty', seller, invoice.sellerId),
				partyElement('AccountingCustomerParty', buyer),
				cac('Delivery', [
					cbc('ActualDeliveryDate', deliveryEndDate ?? deliveryDate),
					shipTo && cac('DeliveryLocation', [addressOf('Address', shipTo)]),
				]),
				cac('PaymentMeans', [
					cbc('PaymentMeansCode', meansCodeOf(invoice)),
					cbc('PaymentID', paymentReferenceOf(invoice)),
					seller.iban &&
						cac('PayeeFinancialAccount', [
							cbc('ID', seller.iban),
							cac('FinancialInstitutionBranch', [cbc('ID', seller.bic)]),
						]),
				]),
				cac('PaymentTerms', [cbc('Note', invoice.paymentTerms)]),
				cac('TaxTotal', [
					money(invoice, 'TaxAmount', tax),
					...invoice.rates.map((rate) => taxElement(invoice, rate)),
				]),
				cac('LegalMonetaryTotal', [
					money(invoice, 'LineExtensionAmount', net),
					money(invoice, 'TaxExclusiveAmount', net),
					money(invoice, 'TaxInclusiveAmount', net.plus(tax)),
					invoice.prepaid.gt(0) && money(invoice, 'PrepaidAmount', invoice.prepaid),
					!invoice.rounding.eq(0) && money(invoice, 'PayableRoundingAmount', invoice.rounding),
					money(invoice, 'PayableAmount', invoice.due),
				]),
				...invoice.lines.map((line, index) => lineElement(invoice, line, index)),
			],
			{
				xmlns: `${STANDARD}:${type}-2`,
				'xmlns:cac': `${STANDARD}:CommonAggregateComponents-2`,
				'xmlns:cbc': `${STANDARD}:CommonBasicComponents-2`,
			},
		),
	);
}
