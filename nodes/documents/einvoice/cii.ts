// The Cross Industry Invoice, which is the syntax of Factur-X and one of XRechnung's two.
import type { Day } from '../../reading/calendar';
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

const partyOf = (name: string, party: DocumentParty, id?: string): Markup =>
	ram(name, [
		ram('ID', id),
		ram('Name', party.name),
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

export function writeCii(invoice: EInvoice): string {
	const { currencyCode, seller, buyer, shipTo, corrects, format, net, tax } = invoice;
	const money = (name: string, amount: Big, attributes?: Record<string, string>): Markup =>
		ram(name, formatMoney(amount, currencyCode), attributes);
	const lines = invoice.lines.map((line, index) => {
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
				ram('BillingSpecifiedPeriod', [
					dated('StartDateTime', line.date),
					dated('EndDateTime', line.date),
				]),
				line.discount.gt(0) &&
					ram('SpecifiedTradeAllowanceCharge', [
						ram('ChargeIndicator', [udt('Indicator', 'false')]),
						money('ActualAmount', line.discount),
						ram('ReasonCode', '95'),
					]),
				ram('SpecifiedTradeSettlementLineMonetarySummation', [money('LineTotalAmount', line.net)]),
			]),
		]);
	});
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
	const delivery = ram('ApplicableHeaderTradeDelivery', [
		shipTo && ram('ShipToTradeParty', [ram('Name', shipTo.name), addressOf(shipTo)]),
		ram('ActualDeliverySupplyChainEvent', [dated('OccurrenceDateTime', invoice.deliveryDate)]),
	]);
	const isXRechnung = format === 'xRechnung';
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
					ram('IncludedNote', [ram('Content', notesOf(invoice))]),
				]),
				rsm('SupplyChainTradeTransaction', [
					...lines,
					ram('ApplicableHeaderTradeAgreement', [
						ram('BuyerReference', buyer.reference),
						partyOf('SellerTradeParty', seller, invoice.sellerId),
						partyOf('BuyerTradeParty', buyer),
					]),
					// The schema demands this one even when it is empty.
					delivery.xml ? delivery : { xml: '<ram:ApplicableHeaderTradeDelivery/>\n' },
					ram('ApplicableHeaderTradeSettlement', [
						ram('PaymentReference', invoice.number),
						ram('InvoiceCurrencyCode', currencyCode),
						ram('SpecifiedTradeSettlementPaymentMeans', [
							ram('TypeCode', meansCodeOf(invoice)),
							ram('PayeePartyCreditorFinancialAccount', [ram('IBANID', seller.iban)]),
							ram('PayeeSpecifiedCreditorFinancialInstitution', [
								ram('BICID', seller.iban && seller.bic),
							]),
						]),
						...taxes,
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
						corrects &&
							ram('InvoiceReferencedDocument', [
								ram('IssuerAssignedID', corrects.number),
								dated('FormattedIssueDateTime', corrects.date, qdt),
							]),
					]),
				]),
			],
			NAMESPACES,
		),
	);
}
