// Where PayPal has moved on from its invoicing spec of February 2024.

/** From PayPal's documentation. */
const NEWER_STATUSES = ['SHARED', 'AUTO_CANCELLED', 'PAID_EXTERNAL', 'REFUNDED_EXTERNAL'];

/** Faults of the simulator's replies, by the recording in which PayPal's own reply has them too. */
const RECORDED = {
	'fully-update-invoice.200-fully-update-invoice':
		/^invoices\.update 200: +must .*(properties (href|rel|method)|property 'detail' )$/,
	'send-invoice.202-send-invoice':
		/^invoices\.send 202: +must NOT have additional properties (href|rel|method)$/,
	'create-422-duplicate-number':
		/^invoices\.create 422: \/details\/0(\/issue must be equal to one| must match a schema in anyOf)/,
	'show-invoice-details.200-refunded-invoice':
		/^invoices\.get 200: \/refunds\/transactions\/\d .* properties recipient_transaction_id$/,
	'webhook-invoice-refunded-event':
		/^invoices\.get 200: \/refunds\/transactions\/\d must have required property 'method' $/,
};

function addNewerStatuses({ document }) {
	document.components.schemas.invoice_status.enum.push(...NEWER_STATUSES);
}

module.exports = { RECORDED, addNewerStatuses };
