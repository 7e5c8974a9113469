import { longText, only, outOfSight, text, toggle } from './build';

const wordsOptions = [
	text('subject', { description: "The subject of PayPal's email" }),
	longText('note', "A message in PayPal's email"),
];

/** On REST, PayPal writes the email itself. */
const ignoredWords = wordsOptions.flatMap((option) =>
	outOfSight(
		only('rest', {
			...option,
			description: `${option.description}. Only the Classic API uses it.`,
		}),
	),
);

export const emailOptions = [
	...wordsOptions.map((option) => only('classic', option)),
	...ignoredWords,
];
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
	...ignoredWords,
	copyMerchantOption,
	toggle(
		'notifyPayer',
		'Whether PayPal emails the invoice. Turn off to pass on the link in payerViewUrl yourself.',
		{ default: true },
	),
].map((option) => only('rest', option));
