import type { PaymentMethod } from '../invoice/model';
import { ZERO } from '../invoice/money';
import type { Fields } from '../reading/json';
import { quote } from '../reading/reader';
import type { OrderReader, OrderSummary } from './facts';
import { CASH_ON_DELIVERY, FAILED, OWED, SAID_PAID, withFigures, type OrderState } from './states';

// Who collects an order. A customer who pays through another provider must get no invoice from us.

/** The ways to pay that the merchant collects, by their whole IDs. A part of an ID, such as "invoice", says nothing. */
export const COLLECTED_METHODS: Record<string, PaymentMethod> = {
	bacs: 'BankTransfer',
	banktransfer: 'BankTransfer',
	'bank deposit': 'BankTransfer',
	cheque: 'Check',
	checkmo: 'Check',
	'money order': 'Check',
	invoice: 'Other',
	purchaseorder: 'Other',
	manual: 'Other',
	other: 'Other',
	free: 'Other',
};

/** With these a shop ships first, and then calls the order paid by itself. */
export const PAY_LATER_METHODS = ['invoice', 'purchaseorder'];

const PAYMENT_METHOD_OF = new Map(
	Object.entries({ ...COLLECTED_METHODS, cod: 'Cash', cashondelivery: 'Cash' } as const),
);

/** What the user has named under Options, in lower case. */
export interface Collecting {
	billedMethods: string[];
	payLaterMethods: string[];
	billedStatuses: string[];
}

export const unknownMethodOf = (
	{ methods = [] }: OrderSummary,
	{ billedMethods, payLaterMethods }: Collecting,
): string | undefined =>
	methods.find(
		(method) =>
			![...Object.keys(COLLECTED_METHODS), ...billedMethods, ...payLaterMethods].includes(
				method.toLowerCase(),
			),
	);

export const paysLater = (
	{ methods = [] }: OrderSummary,
	{ payLaterMethods }: Collecting,
): boolean => methods.some((method) => payLaterMethods.includes(method.toLowerCase()));

export const paymentMethodOf = ({ methods = [] }: OrderSummary): PaymentMethod | undefined =>
	methods.length === 1 ? PAYMENT_METHOD_OF.get(methods[0].toLowerCase()) : undefined;

/** The order's state, with nothing owed but under a known status and a known method. */
export function checkedState(
	order: Fields,
	reader: OrderReader,
	summary: OrderSummary,
	collecting: Collecting,
): OrderState {
	const method = unknownMethodOf(summary, collecting);
	const stated = withFigures(
		reader.orderState(order, { isCollected: method === undefined }),
		summary,
	);
	const { status } = summary;
	const hasMoney =
		stated.state === 'paid' ||
		(stated.state === 'owed' &&
			ZERO.lt(summary.received ?? summary.total?.minus(summary.owed ?? summary.total) ?? 0));
	if (hasMoney && paysLater(summary, collecting)) return SAID_PAID;

	const isKnown =
		!status ||
		!reader.owedStatuses ||
		[...reader.owedStatuses, ...collecting.billedStatuses].includes(status.toLowerCase());
	if (!isKnown && (stated.state === 'owed' || stated === CASH_ON_DELIVERY))
		return {
			state: 'notFinal',
			words: `in the status ${quote(status)}, which is not known to be owed`,
			unknown: 'unknownStatus',
			advice: 'To bill such orders, add that status to Billed Statuses in Options.',
		};
	if (!method) return stated === CASH_ON_DELIVERY && summary.methods?.length ? OWED : stated;
	const unknown = {
		unknown: 'unknownMethod',
		advice: `If you collect the payment method ${quote(method)} yourself, add it to Billed Methods in Options.`,
	} as const;
	if (stated.state === 'owed')
		return {
			state: hasMoney ? 'paid' : 'beingPaid',
			words: 'to be paid in a way that another provider may collect',
			isPartly: true,
			...unknown,
		};
	return stated === FAILED && status !== 'failed' ? { ...stated, ...unknown } : stated;
}
