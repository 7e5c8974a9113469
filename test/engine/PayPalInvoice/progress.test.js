const { useSimulator } = require('../../support/jest');
const { core } = require('../../support/engine');
const { asJson, INVOICE } = require('../../support/shop');

const { shop } = useSimulator();

it('a long run reports its progress, and a short one does not', async () => {
	const shown = jest
		.spyOn(core.ExecuteContext.prototype, 'sendMessageToUI')
		.mockImplementation(() => undefined);
	const merchant = await shop('classic');
	const bill = () => merchant.all('createAndSend', asJson(INVOICE), { items: [{}, {}, {}] });
	let now = Date.now();
	jest.spyOn(Date, 'now').mockImplementation(() => now);
	await bill();
	expect(shown).not.toHaveBeenCalled();

	merchant.account.fault = () => void (now += 3000);
	await bill();
	expect(shown.mock.calls).toEqual([
		[expect.stringMatching(/^PayPal: [01] of 3 done, 2 calls to PayPal so far$/)],
	]);
});
