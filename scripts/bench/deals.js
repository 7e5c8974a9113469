// As a user sets the node up: form fields with expressions.
const BILL = {
	operation: 'createAndSend',
	payerEmail: '={{ $json.email }}',
	items: {
		item: [
			{
				name: '={{ $json.product }}',
				quantity: '2',
				unitPrice: '={{ $json.price }}',
				details: { taxName: 'VAT', taxRate: '19' },
			},
		],
	},
};

const deals = (count) =>
	Array.from({ length: count }, (_, index) => ({
		number: `B-${index}`,
		email: `payer${index}@example.com`,
		product: 'Design',
		price: `${10 + (index % 90)}.50`,
	}));

const asInvoice = ({ number, email, product, price }) => ({
	number,
	payerEmail: email,
	currencyCode: 'USD',
	paymentTerms: 'DueOnReceipt',
	taxInclusive: false,
	taxCalculatedAfterDiscount: false,
	items: [{ name: product, quantity: '2', unitPrice: price, taxName: 'VAT', taxRate: '19' }],
});

module.exports = { BILL, deals, asInvoice };
