import type { Receipt } from './model';

export const REMINDER_TYPES = ['beforeDue', 'afterDue'] as const;

/** One of the two rules by which PayPal reminds the payers of all an account's invoices. */
export interface ReminderSetting {
	type: (typeof REMINDER_TYPES)[number];
	enabled: boolean;
	days?: number;
	repetitions?: number;
	copyMerchant?: boolean;
}

export interface ReminderRule extends ReminderSetting, Receipt {
	ruleId: string | null;
}

export function hasTiming(
	rule: ReminderSetting,
	{ days, repetitions, copyMerchant }: ReminderSetting,
): boolean {
	return (
		rule.days === days &&
		rule.repetitions === repetitions &&
		Boolean(rule.copyMerchant) === Boolean(copyMerchant)
	);
}
