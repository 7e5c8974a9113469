// Automatic reminders, from PayPal's documentation alone.
const { code, insist } = require('../account');

const ALL = '/v2/invoicing/reminders';

function checked(rule) {
	insist(rule.type === 'AFTER_DUE' || rule.repetition === 1, 'repeatsBeforeDue');
	return rule;
}

const listing = ({ reminderRules }) => ({
	configurations: reminderRules.length > 0 ? reminderRules : undefined,
});

function setUp({ account, body: { configurations = [] } }) {
	insist(account.reminderRules.length === 0, 'remindersExist');
	account.reminderRules = ['BEFORE_DUE', 'AFTER_DUE'].map((type) => {
		const given = configurations.find((rule) => rule.type === type);
		return checked({
			id: `RC-${code(17)}`,
			type,
			status: given ? 'ACTIVE' : 'INACTIVE',
			interval: { unit: 'DAY', value: 2 },
			repetition: 1,
			...given,
		});
	});
	return { json: listing(account) };
}

const onRule = (work) => (call) => {
	const rule = call.account.reminderRules.find(({ id }) => id === call.ids[0]);
	insist(rule, 'noSuchThing');
	work(rule, call);
	return { status: 204 };
};

const turn = (status) =>
	onRule((rule) => {
		insist(rule.status !== status, 'alreadyInThatState');
		rule.status = status;
	});

module.exports = [
	['set up reminders', 'POST', '/v2/invoicing/setup-reminders', 'reminderRules', setUp],
	['list reminders', 'GET', ALL, null, ({ account }) => ({ json: listing(account) })],
	[
		'change reminder',
		'PUT',
		`${ALL}/{id}`,
		'reminderRule',
		onRule((rule, { body }) => Object.assign(rule, checked(body))),
	],
	['suspend reminder', 'POST', `${ALL}/{id}/suspend`, null, turn('INACTIVE')],
	['resume reminder', 'POST', `${ALL}/{id}/resume`, null, turn('ACTIVE')],
	[
		'stop reminders',
		'POST',
		'/v2/invoicing/invoices/{id}/cancel-reminders',
		null,
		({ invoice }) => {
			invoice.remindersStopped = true;
			return { status: 204 };
		},
	],
];
