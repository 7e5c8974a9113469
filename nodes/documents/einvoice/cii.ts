// The Cross Industry Invoice, which is the syntax of Factur-X and one of XRechnung's two.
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

const [rsm, ram, udt, qdt] = ['rsm:', 'ram:', 'udt:', 'qdt:'].map(elementsOf);
const STANDARD = 'urn:un:unece:uncefact:data:standard';
const NAMESPACES = {
	'xmlns:rsm': `${STANDARD}:CrossIndustryInvoice:100`,
	'xmlns:ram': `${STANDARD}:ReusableAggregateBusinessInformationEntity:100`,
	'xmlns:udt': `${STANDARD}:UnqualifiedDataType:100`,
	'xmlns:qdt': `${STANDARD}:QualifiedDataType:100`,
};

const dated = (name: string, day?: Day, within = udt): Markup =>
	ram(name, [within('DateTimeString', day?.replaceAll('-', ''), { format: '102' })]);

const addressOf = (party: DocumentParty): Markup =>
	ram('PostalTradeAddress', [
		ram('PostcodeCode', party.postalCode),
		ram('LineOne', party.line1),
		ram('LineTwo', party.line2),
		ram('CityName', party.city),
		ram('CountryID', party.countryCode),
		ram('CountrySubDivisionName', party.state),
	]);

const partyElement = (name: string, party: DocumentParty, id?: string): Markup =>
	ram(name, [
		ram('ID', id),
		ram('Name', party.name),
		name === 'SellerTradeParty' && ram('Description', party.remark),
		ram('SpecifiedLegalOrganization', [
			ram('ID', registrationOf(party)[0], registrationOf(party)[1]),
		]),
		ram('DefinedTradeContact', [
			ram('PersonName', party.contactName),
			ram('TelephoneUniversalCommunication', [ram('CompleteNumber', party.phone)]),
			ram('EmailURIUniversalCommunication', [ram('URIID', party.email)]),
		]),
		addressOf(party),
		ram('URIUniversalCommunication', [ram('URIID', party.email, { schemeID: 'EM' })]),
		ram('SpecifiedTaxRegistration', [ram('ID', party.vatId, { schemeID: 'VA' })]),
		name === 'SellerTradeParty' &&
			ram('SpecifiedTaxRegistration', [ram('ID', party.taxNumber, { schemeID: 'FC' })]),
	]);

const moneyIn =
	(currencyCode: string) =>
	(name: string, amount: Big, attributes?: Record<string, string>): Markup =>
		ram(name, formatMoney(amount, currencyCode), attributes);

const periodOf = (start?: Day, end?: Day): Markup =>
	ram('BillingSpecifiedPeriod', [dated('StartDateTime', start), dated('EndDateTime', end)]);

function lineElement(invoice: EInvoice, line: DocumentLine, index: number): Markup {
	const money = moneyIn(invoice.currencyCode);
	const { category, percent } = invoice.vatOf(line);
	return ram('IncludedSupplyChainTradeLineItem', [
		ram('AssociatedDocumentLineDocument', [ram('LineID', String(index + 1))]),
		ram('SpecifiedTradeProduct', [ram('Name', line.name), ram('Description', line.description)]),
		ram('SpecifiedLineTradeAgreement', [
			ram('NetPriceProductTradePrice', [ram('ChargeAmount', line.unitPrice.toFixed())]),
		]),
		ram('SpecifiedLineTradeDelivery', [
			ram('BilledQuantity', line.quantity.toFixed(), { unitCode: unitCodeOf(line) }),
		]),
		ram('SpecifiedLineTradeSettlement', [
			ram('ApplicableTradeTax', [
				ram('TypeCode', 'VAT'),
				ram('CategoryCode', category),
				ram('RateApplicablePercent', percent),
			]),
			// The rules want a line's day to lie within the period of the whole.
			!invoice.deliveryEndDate && periodOf(line.date, line.date),
			line.discount.gt(0) &&
				ram('SpecifiedTradeAllowanceCharge', [
					ram('ChargeIndicator', [udt('Indicator', 'false')]),
					money('ActualAmount', line.discount),
					ram('ReasonCode', '95'),
				]),
			ram('SpecifiedTradeSettlementLineMonetarySummation', [money('LineTotalAmount', line.net)]),
		]),
	]);
}

/** The schema demands this element, and the rules forbid an empty one. With nothing else known, the buyer is who was supplied. */
function deliveryElement({ shipTo, buyer, deliveryDate, deliveryEndDate }: EInvoice): Markup {
	const supplied = shipTo ?? (deliveryDate ? undefined : buyer);
	return ram('ApplicableHeaderTradeDelivery', [
		supplied && ram('ShipToTradeParty', [ram('Name', supplied.name), addressOf(supplied)]),
		ram('ActualDeliverySupplyChainEvent', [
			dated('OccurrenceDateTime', deliveryEndDate ?? deliveryDate),
		]),
	]);
}

function settlementElement(invoice: EInvoice): Markup {
	const { currencyCode, seller, net, tax, deliveryDate, deliveryEndDate } = invoice;
	const money = moneyIn(currencyCode);
	const preceding = precedingOf(invoice);
	const taxes = invoice.rates.map((rate) => {
		const { category, percent = '0', reason, reasonCode } = invoice.vatOf(rate);
		return ram('ApplicableTradeTax', [
			money('CalculatedAmount', rate.charged),
			ram('TypeCode', 'VAT'),
			ram('ExemptionReason', reason),
			money('BasisAmount', rate.net),
			ram('CategoryCode', category),
			ram('ExemptionReasonCode', reasonCode),
			ram('RateApplicablePercent', percent),
		]);
	});
	return ram('ApplicableHeaderTradeSettlement', [
		ram('PaymentReference', paymentReferenceOf(invoice)),
		ram('InvoiceCurrencyCode', currencyCode),
		ram('SpecifiedTradeSettlementPaymentMeans', [
			ram('TypeCode', meansCodeOf(invoice)),
			ram('PayeePartyCreditorFinancialAccount', [ram('IBANID', seller.iban)]),
			ram('PayeeSpecifiedCreditorFinancialInstitution', [ram('BICID', seller.iban && seller.bic)]),
		]),
		...taxes,
		deliveryEndDate && periodOf(deliveryDate, deliveryEndDate),
		ram('SpecifiedTradePaymentTerms', [
			ram('Description', invoice.paymentTerms),
			dated('DueDateDateTime', invoice.dueDate),
		]),
		ram('SpecifiedTradeSettlementHeaderMonetarySummation', [
			money('LineTotalAmount', net),
			money('TaxBasisTotalAmount', net),
			money('TaxTotalAmount', tax, { currencyID: currencyCode }),
			!invoice.rounding.eq(0) && money('RoundingAmount', invoice.rounding),
			money('GrandTotalAmount', net.plus(tax)),
			invoice.prepaid.gt(0) && money('TotalPrepaidAmount', invoice.prepaid),
			money('DuePayableAmount', invoice.due),
		]),
		ram('InvoiceReferencedDocument', [
			ram('IssuerAssignedID', preceding.number),
			dated('FormattedIssueDateTime', preceding.date, qdt),
		]),
	]);
}

export function writeCii(invoice: EInvoice): string {
	const isXRechnung = invoice.format === 'xRechnung';
	return xmlFile(
		rsm(
			'CrossIndustryInvoice',
			[
				rsm('ExchangedDocumentContext', [
					isXRechnung &&
						ram('BusinessProcessSpecifiedDocumentContextParameter', [ram('ID', BILLING_PROCESS)]),
					ram('GuidelineSpecifiedDocumentContextParameter', [
						ram(
							'ID',
							isXRechnung ? `${EN_16931}#compliant#urn:xeinkauf.de:kosit:xrechnung_3.0` : EN_16931,
						),
					]),
				]),
				rsm('ExchangedDocument', [
					ram('ID', invoice.number),
					ram('TypeCode', typeCodeOf(invoice)),
					dated('IssueDateTime', invoice.date),
					ram('IncludedNote', [ram('Content', remarksOf(invoice))]),
				]),
				rsm('SupplyChainTradeTransaction', [
					...invoice.lines.map((line, index) => lineElement(invoice, line, index)),
					ram('ApplicableHeaderTradeAgreement', [
						ram('BuyerReference', invoice.buyer.reference),
						partyElement('SellerTradeParty', invoice.seller, invoice.sellerId),
						partyElement('BuyerTradeParty', invoice.buyer),
					]),
					deliveryElement(invoice),
					settlementElement(invoice),
				]),
			],
			NAMESPACES,
		),
	);
}
