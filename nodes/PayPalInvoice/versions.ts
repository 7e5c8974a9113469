// n8n saves no parameter that is at its default, so a new default or a new refusal takes a new
// node version. Other files ask for a behaviour by its name, and never for a number.

const FIRST_VERSION = 1;

/** Each behaviour, with the node version that brought it. */
const BEHAVIOURS = {
	/** Tax is calculated after discounts, unless the user says otherwise. */
	taxAfterDiscount: 1.1,
	/** The key is kept in the memo, so it can go with a Number Series or the user's own number. */
	tagsKey: 1.1,
	/** Outputs name the key and the recurring invoice. */
	reportsKey: 1.1,
	/** A repeat with other dates gives the invoice with a warning. */
	allowsOtherDates: 1.1,
	/** Of items that share a key or a number but differ, none is sent. */
	stopsRivals: 1.1,
	refusesUnclearRates: 1.1,
	refusesLostCharacters: 1.1,
	refusesPartialClassicRefunds: 1.1,
	readsListsOfOne: 1.1,
	readsDurations: 1.1,
	/** Terms such as Net 21 become a due date. */
	readsAnyNetTerms: 1.1,
	/** The refusal of too fine a price names the Rounding Allowance. */
	offersRounding: 1.1,
	/** Reconcile gives each finding's key, line, date, balance and warnings. */
	detailsFindings: 1.1,

	/** A mapped key that has lost its value is refused. */
	refusesEmptyKey: 1.2,
	/** A draft whose dates a person has changed is not sent. */
	refusesEditedDates: 1.2,
	refusesUnknownCurrency: 1.2,
	/** HTML entities, negative discounts, a minimum in percent, and names past PayPal's length. */
	readsShopValues: 1.2,
	/** Lines stay out of the merchant's list of saved items. */
	keepsItemsUnsaved: 1.2,
	/** Outputs name the order that a key stands for. */
	reportsOrder: 1.2,
	/** Reconcile finds the columns and the kinds of row by itself, within a limit on rows. */
	findsColumns: 1.2,

	/** With an Amount Paid, the Expected Total is what is left to pay, and never the total before it. */
	expectsOneTotal: 1.3,
	/** A mapped Line Total does not overrule Tax Calculated After Discount. */
	keepsTaxSwitch: 1.3,
	/** An order that is not final, too old or of unknown state is not billed, and a test order is in the sandbox. */
	asksIfOwed: 1.3,
	/** An order that comes again cancels its invoice, or records its payment. */
	followsOrders: 1.3,
	keepsOrdersCurrency: 1.3,
	/** A write's output starts with what happened, and an invoice's gives its tax. */
	reportsResult: 1.3,
	/** A number made from a long key keeps the key's start. */
	numbersByKeyStart: 1.3,
	/** Rows are grouped whatever their letter case. */
	groupsLoosely: 1.3,
	/** An invoice for nothing, and a payment dated in the future, give a warning. */
	warnsOfOddInput: 1.3,
	/** Reconcile compares payment rows, credit notes and blank paid cells, finds second bookings, and ages older invoices. */
	comparesAll: 1.3,
	/** Revise also takes a change after a payment, and a corrected name or address. */
	revisesMore: 1.4,
	/** On Classic, a change that could move an invoice into another month is refused. */
	refusesRedating: 1.4,
	/** An update with lines keeps the adjustments. */
	keepsAdjustments: 1.4,
	/** A deposit takes its order's number, lifts Max Age, ends with a lost deal, and can be replaced. */
	tiesDeposits: 1.4,
	/** A shop's refund on a new invoice lowers each tax. */
	taxesShopRefunds: 1.4,
	/** Only a known payment method and status are billed, and a pay-later order's "paid" is no payment. */
	billsKnownOnly: 1.4,
	/** Tax tells its rows apart by name, note and kind. */
	splitsTaxRows: 1.4,
	/** The plain PDF is the invoice as it was issued. */
	printsAsIssued: 1.4,
	/** A stranger's part payment is only suggested, and Write Off Up To forgives only a small share. */
	matchesStrictly: 1.4,
	/** Adding a switch under Options turns it on. */
	startsSwitchesOn: 1.4,
	/** A form shows what is often needed, and has the rest under Options. An error on the only item gives no item's number. */
	tidiesForms: 1.4,
	refusesFractionalDeposit: 1.4,
	/** Reconcile accepts books that have an invoice as it stood on the range's last day. */
	comparesAsOf: 1.4,
} as const;

export type Behaviour = keyof typeof BEHAVIOURS;
export type Behaviours = Record<Behaviour, boolean>;

export const VERSIONS: number[] = [...new Set([FIRST_VERSION, ...Object.values(BEHAVIOURS)])];
export const NEWEST_VERSION = Math.max(...VERSIONS);

export function behavioursOf(version: number): Behaviours {
	return Object.fromEntries(
		Object.entries(BEHAVIOURS).map(([name, brought]) => [name, version >= brought]),
	) as Behaviours;
}

/** The behaviours that change how a single value is read. An order's values are a shop's in every version. */
export function readingRulesOf(all: Behaviours, isOrder: boolean): Partial<Behaviours> {
	const names = [
		'taxAfterDiscount',
		'refusesUnclearRates',
		'refusesLostCharacters',
		'refusesUnknownCurrency',
		'readsListsOfOne',
		'readsDurations',
		'readsAnyNetTerms',
	] as const;
	return {
		...Object.fromEntries(names.map((name) => [name, all[name]])),
		readsShopValues: all.readsShopValues || isOrder,
	};
}

/** For a field's `@version` condition. */
export function versionsWhere(behaviour: Behaviour, isOn: boolean): number[] {
	return VERSIONS.filter((version) => behavioursOf(version)[behaviour] === isOn);
}
