const { clock, useSimulator } = require('../../support/jest');
const { core } = require('../../support/engine');
const { asJson, INVOICE } = require('../../support/shop');

const { shop } = useSimulator();
afterAll(() => jest.restoreAllMocks());

it('a long run reports its progress, and a short one does not', async () => {
	const shown = jest
		.spyOn(core.ExecuteContext.prototype, 'sendMessageToUI')
		.mockImplementation(() => undefined);
	const merchant = await shop('classic');
	const bill = () => merchant.all('createAndSend', asJson(INVOICE), { items: [{}, {}, {}] });
	clock.freezeAt('2031-03-01T20:00:00Z');
	await bill();
	expect(shown).not.toHaveBeenCalled();

	merchant.account.fault = () => clock.advance(3000);
	await bill();
	expect(shown.mock.calls).toEqual([
		[expect.stringMatching(/^PayPal: [01] of 3 done, 2 calls to PayPal so far$/)],
	]);
});
