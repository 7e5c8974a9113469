import { ZERO } from '../../invoice/money';
import { checkedState, type Collecting, PAY_LATER_METHODS } from '../../orders/collecting';
import { howToFetch, type OrderSummary, unreadableOrder } from '../../orders/facts';
import type { KnownOrder } from '../../orders/recognise';
import {
	ALSO_BILL,
	type AlsoBill,
	decide,
	type Decision,
	type OrderState,
	SAID_PAID,
} from '../../orders/states';
import { wholeNumber } from '../../reading/amounts';
import { daysBetween, today } from '../../reading/calendar';
import { readDay } from '../../reading/dates';
import { fromText, listOf, oneOf, readBoolean } from '../../reading/texts';
import { MAX_AGE_DAYS } from '../fields/bill';
import type { ItemInput } from './parameters';

// Whether an order is billed, and what becomes of an invoice that it already has.

const readAlsoBill = listOf(oneOf(Object.keys(ALSO_BILL) as AlsoBill[]));
const readNames = listOf(fromText((name) => name.toLowerCase()));

export interface DecidedOrder {
	decision: Decision;
	/** With the figures as the decision takes them. */
	summary: OrderSummary;
	alsoBill?: AlsoBill[];
	isPaid: boolean;
	isSaidPaid: boolean;
}

function collectingIn(input: ItemInput): Collecting {
	return {
		billedMethods: input.option('billedMethods', readNames) ?? [],
		billedStatuses: (input.option('billedStatuses', readNames) ?? []).map((status) =>
			status.replace(/^wc-/, ''),
		),
		payLaterMethods:
			'payLaterMethods' in input.options
				? (input.option('payLaterMethods', readNames) ?? [])
				: PAY_LATER_METHODS,
	};
}

/** What an older node version says where it goes on to do what the newest would not. */
function warningOf(older: Decision, newest: Decision): string | undefined {
	if (newest.withInvoice === 'ask' && older.withInvoice === 'record')
		return "The order's balance may have fallen by a credit memo, and not by a payment. Check it in the order's own system.";
	const bills = older.withoutInvoice === 'bill' && newest.withoutInvoice !== 'bill';
	const follows =
		['record', 'cancel'].includes(older.withInvoice) && older.withInvoice !== newest.withInvoice;
	return bills || follows
		? `Check this order, as a node at version 1.4 would leave it alone. It would say: ${newest.reason}`
		: undefined;
}

export function decideOrder(input: ItemInput, { order, reader }: KnownOrder): DecidedOrder {
	const {
		run: { behaviours, isHarmless },
		settings,
	} = input;
	const alsoBill = behaviours.asksIfOwed
		? (input.option('alsoBill', readAlsoBill) ?? [])
		: undefined;
	const maxAgeDays = alsoBill
		? (input.option('maxAgeDays', wholeNumber(0, 36_500)) ?? MAX_AGE_DAYS)
		: 0;
	const older = reader.orderState(order);
	const stated = reader.summary(order);
	const since =
		maxAgeDays > 0 && stated.since
			? input.problems.take('order', readDay(stated.since, settings))
			: undefined;
	const rules = { alsoBill, maxAgeDays, billsTests: behaviours.asksIfOwed && isHarmless };
	const decideOn = (state: OrderState): Decision =>
		decide(state, stated, since ? daysBetween(since, today(settings.timezone)) : 0, rules);

	const checked = checkedState(order, reader, stated, collectingIn(input));
	const newest = decideOn(checked);
	if (stated.mayBeCredited && newest.withInvoice === 'record') newest.withInvoice = 'ask';
	const [state, decision] = behaviours.billsKnownOnly
		? [checked, newest]
		: [older, decideOn(older)];
	if (decision.withoutInvoice === 'refuse')
		throw unreadableOrder(
			`it does not say whether it is owed. Fetch ${state.words} with ${howToFetch(reader)}.`,
		);
	if (!behaviours.followsOrders || input.option('followOrder', readBoolean) === false)
		decision.withInvoice = 'leave';
	if (!behaviours.billsKnownOnly) decision.warning = warningOf(decision, newest);

	const summary = { ...stated };
	if (state === SAID_PAID)
		Object.assign(summary, {
			received: ZERO,
			owed: stated.settledBy === 'refunded' ? stated.owed : stated.total,
		});
	return {
		decision,
		summary,
		alsoBill,
		isPaid: state.state === 'paid' && !state.isPartly,
		isSaidPaid: state === SAID_PAID,
	};
}
