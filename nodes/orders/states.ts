// What an order's state means for its invoice. Each reader reports one state, and this table decides.
import type { Sale } from '../invoice/sale/model';

type Figures = Partial<Pick<Sale, 'total' | 'owed'>> & { isTest?: boolean };

/** What is not billed unless the user asks for it, as the editor names it. */
export const ALSO_BILL = {
	cashOnDelivery: 'Cash on Delivery',
	drafts: 'Drafts',
	estimates: 'Estimates',
	failedOrders: 'Failed Orders',
	openDeals: 'Open Deals',
	paidLater: 'Pay-Later Orders Shown as Paid',
};
export type AlsoBill = keyof typeof ALSO_BILL;

export interface OrderState {
	state: 'owed' | 'beingPaid' | 'paid' | 'saidPaid' | 'canceled' | 'notFinal' | 'unknown';
	/** What the order is, such as "voided". For an unknown state, the fields that would tell. */
	words: string;
	/** The entry of Also Bill that would bill it. Without one, what is not final is never billed. */
	billedAs?: AlsoBill;
	/** Set where billing it could bill twice, so that older versions leave it too. */
	isRisky?: boolean;
	/** Set if only some of it is paid. */
	isPartly?: boolean;
	/** What about it is not known, and how the user can make it known. */
	unknown?: 'unknownMethod' | 'unknownStatus';
	advice?: string;
}

export const OWED: OrderState = { state: 'owed', words: 'owed' };
export const PAID: OrderState = { state: 'paid', words: 'paid' };
export const DRAFT: OrderState = { state: 'notFinal', words: 'a draft', billedAs: 'drafts' };
export const ESTIMATE: OrderState = {
	state: 'notFinal',
	words: 'an estimate',
	billedAs: 'estimates',
};
export const OPEN_DEAL: OrderState = {
	state: 'notFinal',
	words: 'a deal that has not been won',
	billedAs: 'openDeals',
};
export const FAILED: OrderState = {
	state: 'notFinal',
	words: 'a checkout that was not completed',
	billedAs: 'failedOrders',
};
export const CASH_ON_DELIVERY: OrderState = {
	state: 'notFinal',
	words: 'to be paid on delivery',
	billedAs: 'cashOnDelivery',
};
export const SAID_PAID: OrderState = {
	state: 'saidPaid',
	words: 'shown as paid, but with its pay-later method that is no proof of money',
	billedAs: 'paidLater',
};
export const beingPaid = (words: string): OrderState => ({ state: 'beingPaid', words });
export const canceled = (words = 'canceled'): OrderState => ({ state: 'canceled', words });
export const noBill = (words: string): OrderState => ({ state: 'notFinal', words });
export const unknownWithout = (words: string): OrderState => ({ state: 'unknown', words });

export const stateAmong = (
	states: Record<string, OrderState>,
	name: string | undefined,
): OrderState | undefined => new Map(Object.entries(states)).get(name?.toLowerCase() ?? '');

const DECISIONS = {
	owed: { withoutInvoice: 'bill', withInvoice: 'record' },
	beingPaid: { withoutInvoice: 'skip', withInvoice: 'warn' },
	paid: { withoutInvoice: 'skip', withInvoice: 'record' },
	saidPaid: { withoutInvoice: 'skip', withInvoice: 'keep' },
	canceled: { withoutInvoice: 'skip', withInvoice: 'cancel' },
	notFinal: { withoutInvoice: 'skip', withInvoice: 'leave' },
	unknown: { withoutInvoice: 'refuse', withInvoice: 'leave' },
} as const;

export interface Decision {
	withoutInvoice: 'bill' | 'skip' | 'refuse';
	/** `ask` warns where `record` would record, and `keep` follows only the order's changes. */
	withInvoice: 'record' | 'ask' | 'keep' | 'warn' | 'cancel' | 'leave';
	isTooOld?: boolean;
	skippedFor?: OrderState['unknown'];
	/** What a person should know, whatever becomes of the order. */
	warning?: string;
	/** Why it is not billed, and which option would bill it. */
	reason: string;
}

export interface BillingRules {
	/** Unset for older versions, which bill what is not final or not known. */
	alsoBill?: AlsoBill[];
	/** 0 for no limit. */
	maxAgeDays: number;
	billsTests: boolean;
}

/** The figures settle what a state leaves open: with nothing left to pay, nothing is owed. */
export function withFigures(orderState: OrderState, { total, owed = total }: Figures): OrderState {
	const isOpen =
		orderState.state !== 'canceled' &&
		orderState.state !== 'paid' &&
		orderState.state !== 'saidPaid' &&
		(orderState.state !== 'notFinal' || orderState.billedAs);
	if (!isOpen || !total || !owed || owed.gt(0)) return orderState;
	if (orderState.state === 'notFinal' || orderState.state === 'unknown')
		return noBill(total.gt(0) ? 'paid' : 'for nothing');
	return total.gt(0) ? PAID : canceled('for nothing');
}

export function decide(
	stated: OrderState,
	summary: Figures,
	ageInDays: number,
	{ alsoBill, maxAgeDays, billsTests }: BillingRules,
): Decision {
	if (summary.isTest && !billsTests)
		return {
			...DECISIONS.notFinal,
			reason: `The order is a test.${alsoBill ? ' It is billed only with a sandbox credential.' : ''}`,
		};
	const { state, words, billedAs, isRisky, unknown, advice } = withFigures(stated, summary);
	const isAskedFor = alsoBill
		? billedAs && alsoBill.includes(billedAs)
		: !isRisky && (billedAs ?? state === 'unknown');
	if (state !== 'owed' && !isAskedFor) {
		const option = billedAs
			? ` To bill it, add ${ALSO_BILL[billedAs]} to Also Bill in Options${alsoBill ? '' : ' of a node at version 1.3'}.`
			: '';
		return {
			...DECISIONS[state],
			reason: `The order is ${words}.${option}${advice ? ` ${advice}` : ''}`,
			skippedFor: unknown,
		};
	}
	const owed = { ...DECISIONS.owed, ...(state === 'saidPaid' && { withInvoice: 'keep' as const }) };
	return maxAgeDays > 0 && ageInDays > maxAgeDays
		? {
				...owed,
				withoutInvoice: 'skip',
				isTooOld: true,
				reason: `The order is ${ageInDays} days old. To bill it, raise Max Age in Days in Options, or set it to 0.`,
			}
		: { ...owed, reason: 'The order is owed.' };
}
