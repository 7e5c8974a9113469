/** A feature that is ticked on a REST app, with the scope that a token then has. */
export interface Feature {
	label: string;
	scope: string;
}

const FEATURES: Array<[RegExp, Feature]> = [
	[/^\/v2\/invoicing\//, { label: 'Invoicing', scope: '/services/invoicing' }],
	[/^\/v2\/payments\//, { label: 'Accept payments', scope: '/services/payments/refund' }],
	[/^\/v1\/customer\/disputes/, { label: 'Disputes', scope: '/services/disputes/read-seller' }],
	[/^\/v1\/reporting\//, { label: 'Transaction search', scope: '/services/reporting/search/read' }],
];

export function featureFor(path: string): Feature | undefined {
	return FEATURES.find(([pattern]) => pattern.test(path))?.[1];
}
