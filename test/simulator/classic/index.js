const { randomUUID } = require('node:crypto');
const { Breach, insist } = require('../account');
const { pacificTime } = require('../calendar');
const { authenticate, claimant } = require('./auth');
const operations = require('./operations');
const { conform, Invalid } = require('./schema');
const wire = require('./wire');

// The guide's IDs, in words of our own. A rule that it gives no ID is an invalid parameter.
const ERRORS = {
	internal: [500000, 'Internal error'],
	badHeader: [560022, 'A header has an invalid value'],
	nothingToRefund: [570080, 'The invoice is not marked as paid'],
	refundBeforePayment: [570081, 'The refund is dated before the payment'],
	badCredentials: [520005, 'Authentication failed'],
	restricted: [520009, 'The account is restricted'],
	otherMerchant: [550027, 'The invoice belongs to another merchant'],
	tooManyItems: [570045, 'The invoice has too many items'],
	dueBeforeInvoiceDate: [570046, 'The due date is before the invoice date'],
	invoiceDateInPast: [570047, 'The invoice date is in the past'],
	taxWithTwoRates: [570048, 'One tax name has two rates'],
	negativeTotal: [570049, 'The total is negative'],
	payerIsMerchant: [570050, 'Payer and merchant are the same account'],
	tooManyTaxes: [570051, 'The invoice has more than 10 taxes'],
	sendPaid: [570052, 'The invoice is already paid'],
	sendCanceled: [570053, 'The invoice is canceled'],
	badToken: [570054, 'The token is not valid'],
	numberTooLong: [570059, 'The invoice number is too long'],
	statusForbidsUpdate: [570060, "The invoice's status allows no update"],
	cancelPaid: [570061, 'The invoice is already paid'],
	cancelRefunded: [570061, 'The invoice is already paid'],
	alreadyCanceled: [570062, 'The invoice is already canceled'],
	cancelDraft: [570063, 'The invoice is still a draft'],
	cancelScheduled: [570063, 'The invoice is still a draft'],
	alreadySent: [570064, 'The invoice is already sent'],
	alreadyPaid: [570065, 'The invoice is already paid'],
	notRecorded: [570079, 'The invoice was not marked as paid'],
	noSuchMerchant: [580045, 'No account has this merchant email'],
	numberUsed: [580046, 'The invoice number is already used'],
	noSuchInvoice: [580047, 'There is no such invoice'],
};
const FORMATS = ['NV', 'JSON', 'XML'];

function formatsOf({ exactHeaders: headers }) {
	if (headers['X-PAYPAL-MESSAGE-PROTOCOL'] === 'SOAP11') return ['SOAP', 'SOAP'];
	return ['REQUEST', 'RESPONSE'].map((side) =>
		FORMATS.find((format) => format === headers[`X-PAYPAL-${side}-DATA-FORMAT`]),
	);
}

const envelope = (ack) => ({
	timestamp: pacificTime(Date.now()),
	ack,
	correlationId: randomUUID().replaceAll('-', '').slice(-13),
	build: '1',
});

function entry(errorId, message, severity, parameter) {
	return {
		errorId,
		domain: 'PLATFORM',
		subdomain: 'Application',
		severity,
		category: 'Application',
		message,
		parameter: parameter && [parameter],
	};
}

function failure(request, error) {
	const [errorId, message] = ERRORS[error.message] ?? [
		580022,
		error instanceof Invalid
			? error.message
			: `Not allowed: ${error.message.replace(/[A-Z]/g, ' $&').toLowerCase()}`,
	];
	return wire.write(formatsOf(request)[1] ?? 'XML', 'FaultMessage', {
		responseEnvelope: envelope('Failure'),
		error: [entry(errorId, message, 'Error', error.parameter)],
	});
}

function operationOf(request) {
	if (formatsOf(request)[0] === 'SOAP')
		return request.path === '/Invoice'
			? /<(?:\w+:)?(\w+)Request\b/.exec(request.body)?.[1]
			: undefined;
	return request.path.slice('/Invoice/'.length);
}

function perform(request, { accounts, links }) {
	const account = authenticate(accounts, request);
	const [format, replyFormat] = formatsOf(request);
	const name = operationOf(request);
	if (!format || !replyFormat)
		throw new Invalid('X-PAYPAL-REQUEST-DATA-FORMAT', 'or its twin is missing');
	if (request.method !== 'POST' || !Object.hasOwn(operations, name))
		throw new Invalid('operation', 'is unknown');
	const { root = `${name}Request`, tree } = wire.read(format, request.body.toString());
	if (root !== `${name}Request`) throw new Invalid(root, "is not this operation's root element");
	const message = conform(tree, root, format);
	if (message.requestEnvelope.errorLanguage !== 'en_US')
		throw new Invalid('requestEnvelope.errorLanguage', 'is not en_US');

	const id = message.invoiceID;
	insist(!accounts.some((other) => other !== account && other.invoices.has(id)), 'otherMerchant');
	const fields = operations[name](message, { account, links, invoice: id && account.find(id) });
	const error = account.warning && [entry(580099, account.warning, 'Warning')];
	return wire.write(replyFormat, `${name}Response`, {
		responseEnvelope: envelope(error ? 'SuccessWithWarning' : 'Success'),
		...fields,
		error,
	});
}

module.exports = {
	api: 'classic',
	serves: ({ path }) => /^\/Invoice(\/|$)/.test(path),
	operationOf,
	formatsOf,
	claimant: (request, { accounts }) => claimant(accounts, request.exactHeaders),
	internalError: (request) => failure(request, new Breach('internal')),
	handle(request, world) {
		try {
			return perform(request, world);
		} catch (error) {
			if (error instanceof Breach || error instanceof Invalid) return failure(request, error);
			throw error;
		}
	},
};
