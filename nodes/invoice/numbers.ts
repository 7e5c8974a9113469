/** The longest invoice number that both APIs can store and search for. */
export const MAX_NUMBER_LENGTH = 25;

/** What two spellings of one invoice number have in common. */
export function numberKey(number: string | null): string {
	return (number ?? '').trim().toLowerCase();
}

/** The invoice ID in one of PayPal's links, such as `…/invoice/p/#INV2-AAAA-BBBB-CCCC-DDDD`. */
export function invoiceIdIn(url: string): string | undefined {
	const whole = /INV2(-[A-Z0-9]{4}){4}/i.exec(url)?.[0];
	// Short links leave out the prefix and the dashes.
	const short = /\/invoice\/p\/#([A-Z0-9]{16})$/i.exec(url)?.[1];
	return (whole ?? (short && `INV2${short.replace(/..../g, '-$&')}`))?.toUpperCase();
}
