import type { FullInvoice, Invoice } from '../../invoice/model';
import { hasTiming, type ReminderRule, type ReminderSetting } from '../../invoice/reminders';
import { attempt, PayPalError, refusedError } from '../../paypal/errors';
import type { RestGateway } from '../../paypal/gateway';
import { compact } from '../../reading/json';
import { writeOnce } from '../once';
import { nameOf, SAFE_TO_REPEAT, withReceipt } from '../results';

async function ruleFor(
	{ reminders }: RestGateway,
	{ type }: ReminderSetting,
): Promise<ReminderRule | undefined> {
	return (await reminders.list()).find((rule) => rule.type === type);
}

const isAsAsked = (rule: ReminderRule, setting: ReminderSetting): boolean =>
	rule.enabled === setting.enabled && (!setting.enabled || hasTiming(rule, setting));

/** Takes only the steps that are still missing, so it can be done again from any point. */
async function applySetting(gateway: RestGateway, setting: ReminderSetting): Promise<ReminderRule> {
	const { reminders } = gateway;
	let rule = await ruleFor(gateway, setting);
	if (!rule && !setting.enabled)
		return { ...setting, ruleId: null, correlationId: null, warnings: [], raw: null };
	if (!rule) {
		// Refused if another run was first, whose rules then do as well.
		const made = await attempt(async () => await reminders.setUp(setting));
		rule = await ruleFor(gateway, setting);
		if (!rule && made instanceof PayPalError) throw made;
	}
	if (!rule?.ruleId)
		throw refusedError('PayPal does not show the reminder rule yet', SAFE_TO_REPEAT);

	if (setting.enabled && !hasTiming(rule, setting)) await reminders.change(rule.ruleId, setting);
	// A change does not turn a rule on.
	if (rule.enabled !== setting.enabled) await reminders.turn(rule.ruleId, setting.enabled);
	return { ...rule, ...compact(setting) };
}

export async function setReminderRuleOnce(
	gateway: RestGateway,
	setting: ReminderSetting,
): Promise<ReminderRule> {
	return await writeOnce(gateway, {
		perform: async () => await applySetting(gateway, setting),
		async find() {
			const rule = await ruleFor(gateway, setting);
			return rule && isAsAsked(rule, setting) ? rule : undefined;
		},
		repeat: 'harmless',
		doubt: { message: 'The reminder rule may have been set', fix: SAFE_TO_REPEAT },
	});
}

export async function stopRemindersOnce(
	gateway: RestGateway,
	invoice: FullInvoice,
): Promise<Invoice> {
	return await writeOnce(gateway, {
		perform: async () => withReceipt(invoice, await gateway.reminders.stopFor(invoice.invoiceId)),
		repeat: 'harmless',
		doubt: {
			message: `The reminders for invoice ${nameOf(invoice)} may have been stopped`,
			fix: SAFE_TO_REPEAT,
		},
	});
}
