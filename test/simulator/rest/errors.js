// The names and messages are enumerated values in the spec.
const KINDS = {
	400: [
		'INVALID_REQUEST',
		'Request is not well-formed, syntactically incorrect, or violates schema.',
	],
	401: [
		'AUTHENTICATION_FAILURE',
		'Authentication failed due to missing authorization header, or invalid authentication credentials.',
	],
	403: ['NOT_AUTHORIZED', 'Authorization failed due to insufficient permissions.'],
	404: ['RESOURCE_NOT_FOUND', 'The specified resource does not exist.'],
	422: [
		'UNPROCESSABLE_ENTITY',
		'The requested action could not be performed, semantically incorrect, or failed business validation.',
	],
	429: ['RATE_LIMIT_REACHED', 'Too many requests.'],
	500: ['INTERNAL_SERVER_ERROR', 'An internal server error occurred.'],
};

// A rule that is not here has no error in the spec or the recordings. It gets a bare 422, which
// leaves the client the least to go on.
const RULES = {
	noSuchInvoice: [404],
	noSuchThing: [404],
	notRecorded: [404],
	cannotDelete: [400],
	noPermission: [403, 'NOT_AUTHORIZED'],
	numberUsed: [422, 'DUPLICATE_INVOICE_NUMBER', '/detail/invoice_number'],
	alreadySent: [422, 'INVOICE_ALREADY_SENT'],
	sendPaid: [422, 'CANNOT_SEND_INVOICE'],
	sendCanceled: [422, 'CANNOT_SEND_INVOICE'],
	tooManyTemplates: [422, 'EXCEED_MAX_TEMPLATES'],
	otherMerchant: [403, 'PERMISSION_DENIED'],
	standardTemplate: [403, 'CANNOT_DELETE_GLOBAL_TEMPLATE'],
	templateNameUsed: [400, 'TEMPLATE_NAME_ALREADY_EXISTS'],
	noSuchMerchant: [422, 'USER_NOT_FOUND'],
	cannotRemind: [422, 'CANNOT_REMIND_INVOICE'],
	cancelDraft: [422, 'CANNOT_CANCEL_DRAFT_INVOICE'],
	cancelPaid: [422, 'CANNOT_CANCEL_PAID_INVOICE'],
	cancelRefunded: [422, 'CANNOT_CANCEL_REFUNDED_INVOICE'],
	cancelScheduled: [422, 'CANNOT_CANCEL_SCHEDULED_INVOICE'],
	alreadyCanceled: [422, 'INVOICE_CANCELED_ALREADY'],
	overpaid: [422, 'PAYMENT_AMOUNT_GREATER_THAN_AMOUNT_DUE'],
	alreadyPaid: [422, 'CANNOT_PROCESS_PAYMENTS'],
	payCanceled: [422, 'CANNOT_PROCESS_PAYMENTS'],
	refundsRemain: [422, 'CANNOT_DELETE_EXTERNAL_PAYMENT'],
	overRefunded: [422, 'INVALID_REFUND_AMOUNT'],
	nothingToRefund: [422, 'CANNOT_PROCESS_REFUNDS'],
	captureRefunded: [422, 'CAPTURE_FULLY_REFUNDED'],
	captureExceeded: [422, 'REFUND_AMOUNT_EXCEEDED'],
	refundCurrency: [422, 'REFUND_CAPTURE_CURRENCY_MISMATCH'],
};

function errorReply(status, details, name = KINDS[status][0]) {
	return { status, json: { name, message: KINDS[status][1], details } };
}

function breachReply(rule) {
	const [status, issue, field] = RULES[rule] ?? [422];
	return errorReply(status, issue && [{ field, issue }]);
}

module.exports = { errorReply, breachReply };
