module.exports = {
	...require('./dist/nodes/PayPalInvoice/PayPalInvoice.node'),
	...require('./dist/nodes/PayPalInvoiceTrigger/PayPalInvoiceTrigger.node'),
	...require('./dist/nodes/PayPalInvoicePollTrigger/PayPalInvoicePollTrigger.node'),
	...require('./dist/credentials/PayPalInvoicingClassicApi.credentials'),
	...require('./dist/credentials/PayPalInvoicingRestApi.credentials'),
};
