// An order's key is `<system>:<id>`, or `<system>:<id>@<shop>`. Invoices already sent carry it.

export const ORDER_SYSTEMS = [
	'shopify',
	'wooCommerce',
	'magento',
	'stripe',
	'quickBooks',
	'xero',
	'harvest',
	'hubSpot',
	'pipedrive',
	'salesforce',
] as const;
export type OrderSystem = (typeof ORDER_SYSTEMS)[number];

export interface OrderName {
	system: OrderSystem;
	id: string;
	shop?: string;
}

export function orderKey({ system, id, shop }: OrderName): string {
	return `${system}:${id}${shop ? `@${shop}` : ''}`;
}

export function orderInKey(key: string | null): OrderName | null {
	const [, name, id, shop] = /^(\w+):([^@]+)(?:@(.+))?$/s.exec(dealKeyOf(key ?? '')) ?? [];
	const system = ORDER_SYSTEMS.find((known) => known === name);
	return system ? { system, id, ...(shop && { shop }) } : null;
}

/** A sale has a second deposit only once its first is canceled or refunded. */
export const depositKey = (key: string, count = 1): string =>
	`${key}/deposit${count > 1 ? `/${count}` : ''}`;

/** The key of the whole deal, which a deposit's key only starts with. */
export const dealKeyOf = (key: string): string => key.replace(/\/deposit(\/\d+)?$/, '');
