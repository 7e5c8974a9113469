const cases = require('../cases/ipn.json');
const { encodeIpn } = require('../simulator/ipn');

const MERCHANT = 'shop@example.com';

/** A genuine payment to MERCHANT, as bytes. */
const ipnPayment = (fields) =>
	encodeIpn({
		txn_type: 'invoice_payment',
		payment_status: 'Completed',
		txn_id: 'T1',
		invoice_id: 'INV2-AAAA-BBBB-CCCC-DDDD',
		invoice_number: '0151',
		mc_gross: '37.12',
		mc_currency: 'USD',
		receiver_email: MERCHANT,
		charset: 'windows-1252',
		...fields,
	});

// Every field of the guide's two sample messages, with values of our own.
const guideSamples = [
	{
		why: "the fields of the guide's payment",
		body: ipnPayment({
			protection_eligibility: 'Eligible',
			address_status: 'confirmed',
			payer_id: 'PAYER00000001',
			address_street: '1 Example Street',
			payment_date: '15:57:39 Jan 12, 2031 PST',
			address_zip: '00001',
			first_name: 'First',
			last_name: 'Last',
			mc_fee: '1.38',
			address_country_code: 'US',
			address_name: 'Example Shop',
			notify_version: '3.4',
			payer_status: 'verified',
			business: MERCHANT,
			address_country: 'United States',
			address_city: 'Exampleton',
			verify_sign: 'A.b-C',
			payer_email: 'payer@example.com',
			payment_type: 'instant',
			address_state: 'CA',
			payment_fee: '1.38',
			receiver_id: 'SHOP000000001',
			residence_country: 'US',
			transaction_subject: 'Thanks & goodbye',
			payment_gross: '37.12',
			ipn_track_id: 'track-1.a',
		}).toString(),
		emits: {
			event: 'paid',
			number: '0151',
			amount: '37.12',
			fee: '1.38',
			payerName: 'First Last',
			transactionId: 'T1',
			occurredAt: '2031-01-12T23:57:39.000Z',
		},
	},
	{
		why: "the fields of the guide's cancellation",
		body: encodeIpn({
			merchant_business_name: 'Example Shop Inc.',
			merchant_first_name: 'Shop',
			merchant_last_name: 'Owner',
			notify_version: '3.4',
			txn_type: 'invoice_payer_cancel',
			invoice_number: '0021',
			charset: 'windows-1252',
			payer_email: 'payer@example.com',
			payer_first_name: 'First',
			payer_last_name: 'Last',
			merchant_email: MERCHANT,
			verify_sign: 'A.b-C',
			invoice_id: 'INV2-EEEE-FFFF-GGGG-HHHH',
			ipn_track_id: 'track-2',
		}).toString(),
		emits: {
			event: 'canceled',
			number: '0021',
			amount: null,
			payerName: 'First Last',
			payerEmail: 'payer@example.com',
			transactionId: null,
		},
	},
];

/** A case as a genuine delivery. */
function ipnDelivery(simulator, url, { body, contentType }) {
	const delivery = simulator.ipn.issue(body, url);
	return contentType ? { ...delivery, headers: { 'Content-Type': contentType } } : delivery;
}

const ipnParameters = (simulator) => ({
	source: 'ipn',
	merchantEmails: `owner@example.com, ${MERCHANT}`,
	environment: 'custom',
	baseUrl: simulator.url,
});

module.exports = {
	ipnCases: [...cases, ...guideSamples],
	ipnPayment,
	ipnDelivery,
	ipnParameters,
	MERCHANT,
};
