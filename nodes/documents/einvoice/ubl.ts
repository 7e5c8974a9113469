// The Universal Business Language, which is the syntax of Peppol BIS 3.
import { formatMoney } from '../../reading/decimals';
import type { Big } from '../../vendor';
import type { DocumentParty } from '../model';
import type { EInvoice } from './model';
import {
	BILLING_PROCESS,
	elementsOf,
	EN_16931,
	meansCodeOf,
	notesOf,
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

function partyOf(name: string, party: DocumentParty, id?: string): Markup {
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
			cac('PartyLegalEntity', [cbc('RegistrationName', party.name)]),
			cac('Contact', [
				cbc('Name', party.contactName),
				cbc('Telephone', party.phone),
				cbc('ElectronicMail', party.email),
			]),
		]),
	]);
}

export function writeUbl(invoice: EInvoice): string {
	const { currencyCode, seller, buyer, shipTo, corrects, isCreditNote, net, tax } = invoice;
	const type = isCreditNote ? 'CreditNote' : 'Invoice';
	const inCurrency = { currencyID: currencyCode };
	const money = (name: string, amount: Big): Markup =>
		cbc(name, formatMoney(amount, currencyCode), inCurrency);
	const taxes = invoice.rates.map((rate) => {
		const { category, percent = '0', reason, reasonCode } = invoice.vatOf(rate);
		return cac('TaxSubtotal', [
			money('TaxableAmount', rate.net),
			money('TaxAmount', rate.charged),
			cac('TaxCategory', [
				cbc('ID', category),
				cbc('Percent', percent),
				cbc('TaxExemptionReasonCode', reasonCode),
				cbc('TaxExemptionReason', reason),
				schemeOf('VAT'),
			]),
		]);
	});
	const lines = invoice.lines.map((line, index) => {
		const { category, percent } = invoice.vatOf(line);
		return cac(`${type}Line`, [
			cbc('ID', String(index + 1)),
			cbc(isCreditNote ? 'CreditedQuantity' : 'InvoicedQuantity', line.quantity.toFixed(), {
				unitCode: unitCodeOf(line),
			}),
			money('LineExtensionAmount', line.net),
			cac('InvoicePeriod', [cbc('StartDate', line.date), cbc('EndDate', line.date)]),
			line.discount.gt(0) &&
				cac('AllowanceCharge', [
					cbc('ChargeIndicator', 'false'),
					cbc('AllowanceChargeReasonCode', '95'),
					money('Amount', line.discount),
				]),
			cac('Item', [
				cbc('Description', line.description),
				cbc('Name', line.name),
				cac('ClassifiedTaxCategory', [
					cbc('ID', category),
					cbc('Percent', percent),
					schemeOf('VAT'),
				]),
			]),
			cac('Price', [cbc('PriceAmount', line.unitPrice.toFixed(), inCurrency)]),
		]);
	});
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
				cbc('Note', notesOf(invoice)),
				cbc('DocumentCurrencyCode', currencyCode),
				cbc('BuyerReference', buyer.reference),
				cac('BillingReference', [
					cac('InvoiceDocumentReference', [
						cbc('ID', corrects?.number),
						cbc('IssueDate', corrects?.date),
					]),
				]),
				partyOf('AccountingSupplierParty', seller, invoice.sellerId),
				partyOf('AccountingCustomerParty', buyer),
				cac('Delivery', [
					cbc('ActualDeliveryDate', invoice.deliveryDate),
					shipTo && cac('DeliveryLocation', [addressOf('Address', shipTo)]),
				]),
				cac('PaymentMeans', [
					cbc('PaymentMeansCode', meansCodeOf(invoice)),
					cbc('PaymentID', invoice.number),
					seller.iban &&
						cac('PayeeFinancialAccount', [
							cbc('ID', seller.iban),
							cac('FinancialInstitutionBranch', [cbc('ID', seller.bic)]),
						]),
				]),
				cac('PaymentTerms', [cbc('Note', invoice.paymentTerms)]),
				cac('TaxTotal', [money('TaxAmount', tax), ...taxes]),
				cac('LegalMonetaryTotal', [
					money('LineExtensionAmount', net),
					money('TaxExclusiveAmount', net),
					money('TaxInclusiveAmount', net.plus(tax)),
					invoice.prepaid.gt(0) && money('PrepaidAmount', invoice.prepaid),
					!invoice.rounding.eq(0) && money('PayableRoundingAmount', invoice.rounding),
					money('PayableAmount', invoice.due),
				]),
				...lines,
			],
			{
				xmlns: `${STANDARD}:${type}-2`,
				'xmlns:cac': `${STANDARD}:CommonAggregateComponents-2`,
				'xmlns:cbc': `${STANDARD}:CommonBasicComponents-2`,
			},
		),
	);
}
