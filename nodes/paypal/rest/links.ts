import { listAt, textAt } from '../../reading/json';

/** The address of the reply's link with this relation. */
export const linkOf = (node: unknown, rel: string): string | undefined =>
	textAt(
		listAt(node, 'links').find((link) => textAt(link, 'rel') === rel),
		'href',
	);

/** The ID of the payment that a refund or a reversal links to. */
export const paymentLinkedBy = (node: unknown): string | undefined =>
	/\/captures\/(\w+)$/.exec(linkOf(node, 'up') ?? '')?.[1];
