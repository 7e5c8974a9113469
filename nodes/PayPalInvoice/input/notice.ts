import type { Notice } from '../../paypal/gateway';
import { listOf, readBoolean, readEmail, readText } from '../../reading/texts';
import type { ItemInput } from './parameters';

const readEmails = listOf(readEmail);

export function readNotice(input: ItemInput): Notice {
	return {
		subject: input.option('subject', readText),
		note: input.option('note', readText),
		notifyPayer: input.option('notifyPayer', readBoolean),
		copyMerchant: input.option('copyMerchant', readBoolean),
		ccEmails: input.option('ccEmails', readEmails),
	};
}
