import { listAt, textAt } from '../../reading/json';
import { type Facts, PayPalError } from '../errors';

type Advice = Partial<Facts> & Pick<Facts, 'fix'>;

const OTHER_ACCOUNT: Advice = {
	fix: 'Use the credential of the account that created the invoice.',
};
const BAD_TOKEN: Advice = {
	kind: 'denied',
	fix: "Check the credential's Access Token and Token Secret, or ask the merchant for permission again.",
};
const ALREADY_PAID: Advice = {
	fix: 'The invoice is already paid, so leave it as it is or refund it.',
};
const ALREADY_CANCELED: Advice = { fix: 'The invoice is canceled. Create a new one.' };

const INTERNAL: Advice = { outcome: 'unknown', fix: 'This is a fault at PayPal. Try again later.' };
/** Nothing says that an error which we do not know came before the write. */
const UNFAMILIAR: Advice = {
	outcome: 'unknown',
	fix: "Act on PayPal's message, or give PayPal's support the correlation ID.",
};

const ADVICE: Record<string, Advice> = {
	500000: INTERNAL,
	520002: INTERNAL,
	520003: {
		kind: 'denied',
		fix: "Check the credential's API Username, API Password and Signature.",
	},
	520005: {
		kind: 'denied',
		fix: "Check the credential's API Username, API Password, Signature or Certificate, and its Environment.",
	},
	520009: {
		kind: 'denied',
		fix: "The PayPal account is restricted. Resolve that in PayPal's Resolution Center.",
	},
	550026: OTHER_ACCOUNT,
	550027: OTHER_ACCOUNT,
	560022: {
		kind: 'denied',
		fix: "Check the credential's Application ID, or the field for the header that PayPal names.",
	},
	570045: { field: 'items', fix: 'Split the invoice into several with fewer line items.' },
	570046: { field: 'dueDate', fix: 'Set a Due Date on or after the Invoice Date.' },
	570047: {
		field: 'invoiceDate',
		fix: 'Use today or a later day in US Pacific time, or leave the Invoice Date out.',
	},
	570048: { field: 'taxName', fix: 'Give each tax rate its own name.' },
	570049: { field: 'items', fix: 'Check the prices and discounts: the total cannot be negative.' },
	570050: { field: 'payerEmail', fix: "Enter the customer's address, not the merchant's own." },
	570051: { field: 'taxName', fix: 'Use at most 10 different taxes on one invoice.' },
	570052: ALREADY_PAID,
	570053: ALREADY_CANCELED,
	570054: BAD_TOKEN,
	570058: BAD_TOKEN,
	570059: { field: 'number', fix: 'Use an Invoice Number of at most 25 characters.' },
	570060: { fix: 'A paid or canceled invoice cannot be changed. Create a new one.' },
	570061: ALREADY_PAID,
	570062: ALREADY_CANCELED,
	570063: { fix: 'A draft cannot be canceled. Use Delete.' },
	570064: { fix: 'Use Remind to email the payer again.' },
	570065: ALREADY_PAID,
	570066: { field: 'method', fix: 'Choose another Payment Method.' },
	570079: { fix: 'Only payments recorded with Mark as Paid can be removed.' },
	570080: { fix: 'Use Mark as Paid first. A payment made through PayPal is refunded in PayPal.' },
	570081: { field: 'date', fix: "Set a Date on or after the payment's." },
	580022: { fix: 'Correct the value that PayPal names. An item name has at most 60 characters.' },
	580045: {
		field: 'merchantEmail',
		fix: "Set Merchant Email to an address of the merchant's PayPal account.",
	},
	580046: { kind: 'numberTaken', field: 'number', fix: 'Use another Invoice Number.' },
	580047: {
		kind: 'notFound',
		field: 'invoiceId',
		fix: 'Check the invoice, and that the credential is for the same account and environment.',
	},
};

/** An error or warning in PayPal's words, with the parameters that it names. */
export function describeEntry(entry: unknown): string {
	const message = textAt(entry, 'message') ?? 'No message';
	const unnamed = listAt(entry, 'parameter')
		.map(String)
		.filter((parameter) => !message.includes(parameter));
	return unnamed.length > 0 ? `${message} [${unnamed.join(', ')}]` : message;
}

/** `entries` are the reply's errors; `hide` takes secrets out of PayPal's words. */
export function classicError(
	entries: unknown[],
	correlationId: string | null,
	hide: (text: string) => string,
): PayPalError {
	const ids = entries.map((entry) => textAt(entry, 'errorId') ?? '');
	const adviceFor = (id: string): Advice => (Object.hasOwn(ADVICE, id) ? ADVICE[id] : UNFAMILIAR);
	const errorId = ids.find((id) => adviceFor(id).outcome === 'unknown') ?? ids[0];
	const parameter = textAt(listAt(entries[0], 'parameter')[0]);
	return new PayPalError(hide(`PayPal says: ${entries.map(describeEntry).join('; ')}`), {
		outcome: 'refused',
		field: parameter && hide(parameter),
		...adviceFor(errorId),
		errorId,
		correlationId,
	});
}
