const iconv = require('iconv-lite');
const { feeOn, payerOf } = require('./account');
const { fromUnits } = require('./amounts');
const { ipnTime } = require('./calendar');

const COMMAND = 'cmd=_notify-validate&';
const PAYMENT_STATUSES = { paid: 'Completed', pending: 'Pending', refunded: 'Refunded' };

function encodeValue(text) {
	const escape = (byte) =>
		byte === 32 ? '+' : `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
	return Array.from(iconv.encode(text, 'windows-1252'), (byte) =>
		/[\w.-]/.test(String.fromCharCode(byte)) ? String.fromCharCode(byte) : escape(byte),
	).join('');
}

function encodeIpn(fields) {
	const given = Object.entries(fields).filter(([, value]) => value !== undefined);
	return Buffer.from(given.map(([name, value]) => `${name}=${encodeValue(value)}`).join('&'));
}

/** IPN tells only of what the payer does and of money that goes through PayPal. */
function ipnFields(account, what, invoice, transaction) {
	const payer = payerOf(invoice);
	const common = {
		// No refund of an invoice is recorded, so it gets only the field that other refunds have.
		invoice_id: what === 'refunded' ? undefined : invoice.id,
		invoice: transaction && invoice.id,
		invoice_number: invoice.number,
		payer_email: payer.email_address,
		charset: 'windows-1252',
		notify_version: '3.4',
		test_ipn: '1',
	};
	if (what === 'canceledByPayer') {
		return {
			txn_type: 'invoice_payer_cancel',
			...common,
			merchant_email: account.email,
			payer_first_name: payer.name?.given_name,
			payer_last_name: payer.name?.surname,
		};
	}
	if (!transaction?.viaPayPal) return undefined;
	const isRefund = what === 'refunded';
	const gross = isRefund ? -transaction.units : transaction.units;
	return {
		mc_gross: fromUnits(gross, invoice.currency),
		mc_fee: fromUnits(feeOn(gross), invoice.currency),
		mc_currency: invoice.currency,
		payment_date: ipnTime(transaction.at),
		payment_status: PAYMENT_STATUSES[what],
		txn_id: transaction.id,
		...(isRefund ? { parent_txn_id: invoice.payments[0].id } : { txn_type: 'invoice_payment' }),
		...common,
		first_name: payer.name?.given_name,
		last_name: payer.name?.surname,
		receiver_email: account.email,
		business: account.email,
	};
}

/** Remembers every message it issues, and verifies a post-back byte for byte. */
class IpnService {
	api = 'ipn';
	issued = new Set();
	postBacks = 0;
	/** Names a fault from faults.js to strike every post-back with. */
	outage;

	/** Makes these bytes genuine, and gives them as a delivery. */
	issue(body, url) {
		this.issued.add(Buffer.from(body).toString('latin1'));
		return {
			url,
			body,
			headers: {
				'Content-Type': 'application/x-www-form-urlencoded',
				'User-Agent': 'PayPal IPN (simulated)',
			},
		};
	}

	deliveries(account, what, invoice, transaction) {
		const fields = account.ipnUrl && ipnFields(account, what, invoice, transaction);
		return fields ? [this.issue(encodeIpn(fields), account.ipnUrl)] : [];
	}

	serves = ({ path }) => path === '/cgi-bin/webscr';
	internalError = () => ({ status: 500, body: 'Fatal Failure' });

	faultFor() {
		this.postBacks++;
		return this.outage;
	}

	handle({ headers, body }) {
		if (!headers['user-agent']) return { status: 403, body: 'A User-Agent is required' };
		const text = body.toString('latin1');
		const isForm = headers['content-type']?.startsWith('application/x-www-form-urlencoded');
		return {
			status: 200,
			body:
				isForm && text.startsWith(COMMAND) && this.issued.has(text.slice(COMMAND.length))
					? 'VERIFIED'
					: 'INVALID',
		};
	}
}

module.exports = { IpnService, encodeIpn };
