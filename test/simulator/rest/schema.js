// What REST lets a request hold. A number is a string's longest length; ! marks a required field.
const DECIMAL = /^-?(\d+|\d*\.\d+)$/;
const DAY = /^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$/;
const INSTANT = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/;
const EMAIL = /^(?=.{3,254}$).+@[^"-].+$/;
const CURRENCY = /^[A-Z]{3}$/;
const oneOf = (words) => new RegExp(`^(${words.replaceAll(' ', '|')})$`);
const flag = (value) => typeof value === 'boolean';
const between = (least, most) => (value) =>
	Number.isInteger(value) && value >= least && value <= most;
const pixels = between(150, 500);

const money = { 'currency_code!': CURRENCY, 'value!': DECIMAL };
const tax = { 'name!': 100, 'percent!': DECIMAL, tax_note: 40 };
const discount = { percent: DECIMAL, amount: money };
const method = oneOf('BANK_TRANSFER CASH CHECK CREDIT_CARD DEBIT_CARD PAYPAL WIRE_TRANSFER OTHER');
const unit = oneOf('QUANTITY HOURS AMOUNT');
const term = oneOf(
	'DUE_ON_RECEIPT DUE_ON_DATE_SPECIFIED NET_10 NET_15 NET_30 NET_45 NET_60 NET_90 NO_DUE_DATE',
);
const status = oneOf(
	'DRAFT SENT SCHEDULED PAID MARKED_AS_PAID CANCELLED REFUNDED PARTIALLY_PAID PARTIALLY_REFUNDED MARKED_AS_REFUNDED UNPAID PAYMENT_PENDING SHARED AUTO_CANCELLED PAID_EXTERNAL REFUNDED_EXTERNAL',
);
const phones = [
	{
		'country_code!': /^\d{1,3}$/,
		'national_number!': /^\d{1,14}$/,
		extension_number: /^\d{1,15}$/,
		phone_type: oneOf('FAX HOME MOBILE OTHER PAGER'),
	},
];
const party = {
	business_name: 300,
	name: {
		prefix: 140,
		given_name: 140,
		surname: 140,
		middle_name: 140,
		suffix: 140,
		alternate_full_name: 300,
		full_name: 300,
	},
	address: {
		address_line_1: 300,
		address_line_2: 300,
		address_line_3: 100,
		admin_area_4: 100,
		admin_area_3: 100,
		admin_area_2: 120,
		admin_area_1: 300,
		postal_code: 60,
		'country_code!': /^([A-Z]{2}|C2)$/,
	},
};
const detail = {
	reference: 120,
	'currency_code!': CURRENCY,
	note: 4000,
	terms_and_conditions: 4000,
	memo: 500,
	attachments: [
		{ id: 255, reference_url: 2000, content_type: 255, create_time: INSTANT, size: /^\d+$/ },
		5,
	],
};
const configuration = {
	tax_calculated_after_discount: flag,
	tax_inclusive: flag,
	allow_tip: flag,
	save_item_for_future: flag,
	payment_method_overrides: [{ 'payment_method_type!': /^PAY_BY_BANK$/, 'enabled!': flag }],
	partial_payment: { allow_partial_payment: flag, minimum_amount_due: money },
};
const content = {
	invoicer: {
		...party,
		email_address: EMAIL,
		phones,
		website: 2048,
		tax_id: 100,
		additional_notes: 400,
		logo_url: 2000,
	},
	primary_recipients: [
		{
			billing_info: {
				...party,
				email_address: EMAIL,
				phones,
				additional_info: 40,
				language: /^[a-z]{2}(-[A-Z][a-z]{3})?(-[A-Z]{2})?$/,
			},
			shipping_info: party,
		},
		100,
	],
	additional_recipients: [EMAIL, 100],
	items: [
		{
			'name!': 200,
			description: 1000,
			'quantity!': DECIMAL,
			'unit_amount!': money,
			tax,
			item_date: DAY,
			discount,
			unit_of_measure: unit,
		},
		100,
	],
	amount: {
		breakdown: {
			discount: { invoice_discount: discount },
			shipping: { amount: money, tax },
			custom: { 'label!': 50, amount: money },
		},
	},
};
const range = (end) => ({ 'start!': end, 'end!': end });
const shownOrHidden = [{ field_name: 30, display_preference: { hidden: flag } }];
const eventTypes = [{ 'name!': /^([A-Z_.-]+|\*)$/ }, 500];

const reminderRule = {
	'type!': oneOf('BEFORE_DUE AFTER_DUE'),
	'interval!': { 'unit!': /^DAY$/, 'value!': between(1, 7) },
	'repetition!': between(1, 7),
	notification: { send_to_invoicer: flag },
};

const bodies = {
	series: {
		'plan_detail!': {
			'frequency!': {
				'interval_unit!': oneOf('DAY WEEK MONTH YEAR'),
				'interval_count!': between(1, 52),
			},
			start_series_date: DAY,
			total_cycles: between(1, 99),
		},
		'recurring_info!': {
			...content,
			'detail!': { ...detail, payment_term: { term_type: term } },
			configuration,
		},
	},
	seriesSearch: {
		search_text: /^.{3,800}$/,
		search_fields: [oneOf('MERCHANT_MEMO BILLING_EMAIL')],
		search_filters: { status: [oneOf('DRAFT ACTIVE CANCELLED EXPIRED')] },
	},
	reminderRule,
	reminderRules: { configurations: [reminderRule, 2] },
	captureRefund: { amount: money, custom_id: 127, invoice_id: 127, note_to_payer: /^.{1,255}$/ },
	invoice: {
		...content,
		'detail!': {
			...detail,
			invoice_number: 25,
			invoice_date: DAY,
			payment_term: {
				term_type: term,
				due_date: DAY,
				conditional_rules: {
					early_payment_discount: { percent: DECIMAL, condition_end_date: DAY },
					auto_cancellation: { cancel_by_date: DAY },
				},
			},
		},
		configuration: { ...configuration, template_id: 30 },
	},
	template: {
		name: 500,
		default_template: flag,
		unit_of_measure: unit,
		template_info: {
			...content,
			detail: { ...detail, payment_term: { term_type: term } },
			configuration,
		},
		settings: { template_item_settings: shownOrHidden, template_subtotal_settings: shownOrHidden },
	},
	notification: {
		subject: 4000,
		note: 4000,
		send_to_invoicer: flag,
		send_to_recipient: flag,
		additional_recipients: [EMAIL, 100],
	},
	payment: {
		payment_id: 22,
		payment_date: DAY,
		'method!': method,
		note: 2000,
		amount: money,
		shipping_info: party,
	},
	refund: { refund_date: DAY, 'method!': method, amount: money },
	qrCode: { width: pixels, height: pixels, action: /^(pay|details)$/i },
	search: {
		recipient_email: 254,
		recipient_first_name: 140,
		recipient_last_name: 140,
		recipient_business_name: 300,
		invoice_number: 25,
		status: [status, 5],
		reference: 120,
		currency_code: CURRENCY,
		memo: 500,
		total_amount_range: { 'lower_amount!': money, 'upper_amount!': money },
		invoice_date_range: range(DAY),
		due_date_range: range(DAY),
		payment_date_range: range(INSTANT),
		creation_date_range: range(INSTANT),
		archived: flag,
		fields: [oneOf('items payments refunds additional_recipients_info attachments')],
	},
	webhook: { 'url!': 2048, 'event_types!': eventTypes },
	patch: [{ 'op!': /^replace$/, 'path!': /^\/(url|event_types)$/, 'value!': () => true }],
	verification: {
		'auth_algo!': /^[a-zA-Z0-9]+$/,
		'cert_url!': 500,
		'transmission_id!': 50,
		'transmission_sig!': 500,
		'transmission_time!': 100,
		'webhook_id!': /^[a-zA-Z0-9]+$/,
		'webhook_event!': (value) => typeof value === 'object',
	},
};

/** The faults of a value, as the `details` of a 400. */
function faultsOf(value, rule, field = '') {
	const fault = (issue, at = field) => [{ field: at, location: 'body', issue }];
	if (typeof rule === 'function') return rule(value) ? [] : fault('INVALID_PARAMETER_SYNTAX');
	if (typeof rule === 'number' || rule instanceof RegExp) {
		if (typeof value !== 'string' || (rule instanceof RegExp && !rule.test(value)))
			return fault('INVALID_PARAMETER_SYNTAX');
		return typeof rule === 'number' && [...value].length > rule
			? fault('INVALID_STRING_MAX_LENGTH')
			: [];
	}
	if (typeof value !== 'object' || value === null || Array.isArray(value) !== Array.isArray(rule))
		return fault('INVALID_PARAMETER_SYNTAX');
	if (Array.isArray(rule)) {
		return value.length > rule[1]
			? fault('INVALID_ARRAY_MAX_ITEMS')
			: value.flatMap((entry, index) => faultsOf(entry, rule[0], `${field}/${index}`));
	}
	const absent = Object.keys(rule).filter(
		(key) => key.endsWith('!') && !(key.slice(0, -1) in value),
	);
	return [
		...absent.flatMap((key) => fault('MISSING_REQUIRED_PARAMETER', `${field}/${key.slice(0, -1)}`)),
		...Object.entries(value).flatMap(([key, child]) => {
			const own = [key, `${key}!`].find((name) => Object.hasOwn(rule, name));
			return own
				? faultsOf(child, rule[own], `${field}/${key}`)
				: fault('UNKNOWN_FIELD', `${field}/${key}`);
		}),
	];
}

module.exports = { bodies, faultsOf };
