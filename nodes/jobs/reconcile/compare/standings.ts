import { Account, accountOf } from '../../../invoice/account';
import type { FullInvoice, Invoice, Status } from '../../../invoice/model';
import { sum } from '../../../invoice/money';
import type { Day } from '../../../reading/calendar';
import { type Decimal, formatMoney } from '../../../reading/decimals';
import { Big } from '../../../vendor';

// The other ways in which correct books may have an invoice: as it stood on an earlier day, or
// together with its deposit.

export interface Standing {
	invoice: Invoice;
	note: string;
	deposit?: Invoice;
}

function statusOf(account: Account, { status }: Invoice): Status | null {
	if (account.ofKind('cancellation', 'writeOff').some(({ adjustment }) => !adjustment))
		return status;
	if (account.refunded.gt(0) && account.owed.lte(0))
		return account.held().gt(0) ? 'partiallyRefunded' : 'refunded';
	if (account.owed.lte(0)) return 'paid';
	return account.paid.gt(0) ? 'partiallyPaid' : 'sent';
}

/** These invoices as one, with only the sums that a listing would have given on that day. */
function asOne(listed: Invoice, parts: FullInvoice[], zone: string, day?: Day): Invoice {
	const whole = new Account(parts.flatMap((part) => accountOf(part, { zone }).movements));
	const account = day ? whole.until(day) : whole;
	const later = whole.movements.filter((each) => !account.movements.includes(each));
	const total = sum(parts.map((part) => new Big(part.total ?? 0))).minus(
		sum(later.flatMap(({ adjustment }) => adjustment?.change ?? [])),
	);
	const money = (amount: Big): Decimal => formatMoney(amount, listed.currencyCode);
	return {
		...listed,
		status: statusOf(account, listed),
		total: money(total),
		amountPaid: money(account.paid),
		amountRefunded: money(account.refunded),
		amountDue: money(account.owed),
	};
}

export function standingsOf(
	listed: Invoice,
	own: FullInvoice,
	deposit: FullInvoice | undefined,
	zone: string,
	day?: Day,
): Standing[] {
	const then = `It is compared as it stood on ${day}.`;
	const deal = `It is compared together with its deposit, ${deposit?.number}.`;
	return [
		...(day ? [{ invoice: asOne(listed, [own], zone, day), note: then }] : []),
		...(deposit ? [{ invoice: asOne(listed, [deposit, own], zone), note: deal, deposit }] : []),
		...(deposit && day
			? [{ invoice: asOne(listed, [deposit, own], zone, day), note: `${deal} ${then}`, deposit }]
			: []),
	];
}
