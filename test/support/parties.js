// A seller and a buyer with all that any e-invoice asks for.
const PARTIES = {
	seller: {
		name: 'Example Studio GmbH',
		contactName: 'Accounts',
		email: 'billing@example.com',
		phone: '+49 30 1234567',
		line1: 'Beispielstraße 1',
		postalCode: '10115',
		city: 'Berlin',
		countryCode: 'Germany',
		vatId: 'de 123 456 789',
		iban: 'DE89 3704 0044 0532 0130 00',
		bic: 'COBADEFFXXX',
		peppolId: '9930:DE123456789',
	},
	buyer: {
		name: 'Sample & Fils <SRL>',
		line1: 'Rue Exemple 2',
		postalCode: '1000',
		city: 'Bruxelles',
		countryCode: 'BE',
		vatId: 'BE0123456749',
		reference: 'PO-4711',
		peppolId: '0208:0123456749',
	},
};

module.exports = { PARTIES };
