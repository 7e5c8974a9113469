import { longText, only, text, toggle } from './build';

const CLASSIC_ONLY = 'Only the Classic API uses it: on REST, PayPal writes the email itself.';

export const subjectOption = text('subject', {
	description: `The subject of PayPal's email. ${CLASSIC_ONLY}`,
});
export const noteOption = longText('note', `A message in PayPal's email. ${CLASSIC_ONLY}`);
export const copyMerchantOption = toggle(
	'copyMerchant',
	'Whether PayPal sends you a copy of its email',
);
export const ccOption = only(
	'rest',
	text('ccEmails', {
		description: 'The addresses that get a copy of this email, separated by commas',
	}),
);

export const sendOptions = [
	subjectOption,
	noteOption,
	copyMerchantOption,
	toggle(
		'notifyPayer',
		'Whether PayPal emails the invoice. Turn off to pass on the link in payerViewUrl yourself.',
		{ default: true },
	),
].map((option) => only('rest', option));
