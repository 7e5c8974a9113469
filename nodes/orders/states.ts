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
};
export type AlsoBill = keyof typeof ALSO_BILL;

export interface Standing {
	state: 'owed' | 'beingPaid' | 'paid' | 'canceled' | 'notFinal' | 'unknown';
	/** What the order is, such as "voided". For an unknown state, the fields that would tell. */
	words: string;
	/** The entry of Also Bill that would bill it. Without one, what is not final is never billed. */
	billedAs?: AlsoBill;
	/** Set where billing it could bill twice, so that older versions leave it too. */
	isRisky?: boolean;
}

export const OWED: Standing = { state: 'owed', words: 'owed' };
export const PAID: Standing = { state: 'paid', words: 'paid' };
export const DRAFT: Standing = { state: 'notFinal', words: 'a draft', billedAs: 'drafts' };
export const ESTIMATE: Standing = {
	state: 'notFinal',
	words: 'an estimate',
	billedAs: 'estimates',
};
export const OPEN_DEAL: Standing = {
	state: 'notFinal',
	words: 'a deal that has not been won',
	billedAs: 'openDeals',
};
export const FAILED: Standing = {
	state: 'notFinal',
	words: 'a checkout that was not completed',
	billedAs: 'failedOrders',
};
export const CASH_ON_DELIVERY: Standing = {
	state: 'notFinal',
	words: 'to be paid on delivery',
	billedAs: 'cashOnDelivery',
};
export const beingPaid = (words: string): Standing => ({ state: 'beingPaid', words });
export const canceled = (words = 'canceled'): Standing => ({ state: 'canceled', words });
export const noBill = (words: string): Standing => ({ state: 'notFinal', words });
export const unknownWithout = (words: string): Standing => ({ state: 'unknown', words });

export const standingAmong = (
	states: Record<string, Standing>,
	name: string | undefined,
): Standing | undefined => new Map(Object.entries(states)).get(name?.toLowerCase() ?? '');

const DECISIONS = {
	owed: { withoutInvoice: 'bill', withInvoice: 'record' },
	beingPaid: { withoutInvoice: 'skip', withInvoice: 'warn' },
	paid: { withoutInvoice: 'skip', withInvoice: 'record' },
	canceled: { withoutInvoice: 'skip', withInvoice: 'cancel' },
	notFinal: { withoutInvoice: 'skip', withInvoice: 'leave' },
	unknown: { withoutInvoice: 'refuse', withInvoice: 'leave' },
} as const;

export interface Decision {
	withoutInvoice: 'bill' | 'skip' | 'refuse';
	withInvoice: 'record' | 'warn' | 'cancel' | 'leave';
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
function withFigures(standing: Standing, { total, owed = total }: Figures): Standing {
	const isOpen =
		standing.state !== 'canceled' &&
		standing.state !== 'paid' &&
		(standing.state !== 'notFinal' || standing.billedAs);
	if (!isOpen || !total || !owed || owed.gt(0)) return standing;
	if (standing.state === 'notFinal' || standing.state === 'unknown')
		return noBill(total.gt(0) ? 'paid' : 'for nothing');
	return total.gt(0) ? PAID : canceled('for nothing');
}

export function decide(
	stated: Standing,
	glance: Figures,
	ageInDays: number,
	{ alsoBill, maxAgeDays, billsTests }: BillingRules,
): Decision {
	if (glance.isTest && !billsTests)
		return {
			...DECISIONS.notFinal,
			reason: `The order is a test.${alsoBill ? ' It is billed only with a sandbox credential.' : ''}`,
		};
	const { state, words, billedAs, isRisky } = withFigures(stated, glance);
	const isAskedFor = alsoBill
		? billedAs && alsoBill.includes(billedAs)
		: !isRisky && (billedAs ?? state === 'unknown');
	if (state !== 'owed' && !isAskedFor) {
		const option = billedAs
			? ` To bill it, add ${ALSO_BILL[billedAs]} to Also Bill in Options${alsoBill ? '' : ' of a node at version 1.3'}.`
			: '';
		return { ...DECISIONS[state], reason: `The order is ${words}.${option}` };
	}
	return maxAgeDays > 0 && ageInDays > maxAgeDays
		? {
				...DECISIONS.owed,
				withoutInvoice: 'skip',
				reason: `The order is ${ageInDays} days old. To bill it, raise Max Age in Days in Options, or set it to 0.`,
			}
		: { ...DECISIONS.owed, reason: 'The order is owed.' };
}
