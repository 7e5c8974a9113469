// Deposits, final invoices and debit notes, from a seller in each country whose rules add something.
const assert = require('node:assert/strict');
const { PARTIES } = require('../../support/parties');
const { asJson, on } = require('../../support/shop');

const SELLERS = {
	DE: [19, {}],
	BE: [21, { vatId: 'BE0403170701', peppolId: '0208:0403170701', registerNumber: '0403170701' }],
	FR: [20, { vatId: 'FR40303265045', peppolId: '0002:303265045', registerNumber: '303265045' }],
	DK: [25, { vatId: 'DK13585628', peppolId: '0184:13585628', registerNumber: '13585628' }],
	NO: [25, { vatId: 'NO974760673MVA', peppolId: '0192:974760673', registerNumber: '974760673' }],
};

/** Get Document's parameters for each, by a name for its file. The buyer is abroad, or in the seller's own country. */
async function documentsByCountry(shop) {
	const documents = [];
	for (const [countryCode, [taxRate, details]] of Object.entries(SELLERS)) {
		const bill = (quantity, options) =>
			shop.one('createAndSend', {
				...asJson({
					payerEmail: 'accounts@example.com',
					currencyCode: 'EUR',
					paymentTerms: 'Net30',
					items: [{ name: 'Design', quantity, unitPrice: '95.00', taxName: 'VAT', taxRate }],
				}),
				deduplicationKey: `deal ${countryCode}`,
				options,
			});
		const deposit = await bill(10, { depositPercent: 30 });
		const final = await bill(10, { deductDeposit: true });
		assert.equal(
			(await bill(12, { deductDeposit: true, whenChanged: 'adjust' })).result,
			'revised',
		);
		await shop.one('adjust', {
			...on(final),
			adjustment: 'credit',
			amount: '10.00',
			deduplicationKey: 'goodwill',
		});
		const seller = { ...PARTIES.seller, countryCode, ...details };
		for (const [where, buyer] of [
			['abroad', PARTIES.buyer],
			[
				'home',
				{
					...PARTIES.buyer,
					countryCode,
					vatId: seller.vatId,
					peppolId: seller.peppolId,
					registerNumber: seller.registerNumber,
				},
			],
		])
			for (const [kind, invoice, end] of [
				['invoice-deposit', deposit, ''],
				['invoice-final', final, ''],
				['invoice-debit', final, '-D1'],
				['creditNote', final, '-C1'],
			])
				documents.push([
					`${kind}-${countryCode}-${where}`,
					invoice,
					{ seller, buyer, documentType: 'byNumber', documentNumber: invoice.number + end },
				]);
	}
	return documents;
}

module.exports = { documentsByCountry };
