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

/** From PayPal's documentation too, by the schema that they belong to. */
const NEWER_FIELDS = {
	configuration: {
		save_item_for_future: { type: 'boolean' },
		payment_method_overrides: { type: 'array' },
	},
	tax: { tax_note: { type: 'string', maxLength: 40 } },
	detail: { viewed_by_recipient: { type: 'boolean', readOnly: true } },
};

function addDocumented({ components: { schemas } }) {
	schemas.invoice_status.enum.push(...NEWER_STATUSES);
	for (const [name, fields] of Object.entries(NEWER_FIELDS))
		Object.assign(schemas[name].properties ?? schemas[name].allOf.at(-1).properties, fields);
}

module.exports = { RECORDED, addDocumented };
