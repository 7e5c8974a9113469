import type { INodeProperties } from 'n8n-workflow';
import { eventsField } from '../shared/events';

export const triggerFields: INodeProperties[] = [
	{
		displayName: 'Source',
		name: 'source',
		type: 'options',
		noDataExpression: true,
		options: [
			{
				name: 'Webhook',
				value: 'webhook',
				description: 'The trigger sets itself up at PayPal, using a REST credential',
			},
			{
				name: 'IPN',
				value: 'ipn',
				description:
					"PayPal's older Instant Payment Notification. It needs no credential, and you paste its URL into PayPal.",
			},
		],
		default: 'webhook',
	},
	{
		displayName:
			"PayPal delivers only to a public HTTPS address, so your n8n needs one. After you change the credential or n8n's address, unpublish this workflow and then publish it. Until then PayPal delivers nothing. An event that arrives just as n8n starts can be missed. If you cannot afford that, use the PayPal Invoice Poll Trigger.",
		name: 'webhookNotice',
		type: 'notice',
		default: '',
		displayOptions: { show: { source: ['webhook'] } },
	},
	{
		displayName:
			'Open "Webhook URLs" above and copy the Production URL. In PayPal, go to Account Settings → Notifications → Instant payment notifications, paste it as the Notification URL, and turn IPN messages on. A message that arrives just as n8n starts can be missed; the PayPal Invoice Poll Trigger catches up by itself.',
		name: 'ipnNotice',
		type: 'notice',
		default: '',
		displayOptions: { show: { source: ['ipn'] } },
	},
	{
		...eventsField([
			'canceled',
			'created',
			'disputeOpened',
			'disputeResolved',
			'paid',
			'partiallyPaid',
			'paymentPending',
			'refunded',
			'reversed',
			'scheduled',
			'updated',
			'writtenOff',
		]),
		displayOptions: { show: { source: ['webhook'] } },
	},
	{
		...eventsField(
			[
				'canceled',
				'paid',
				'paymentFailed',
				'paymentPending',
				'refunded',
				'reversalCanceled',
				'reversed',
			],
			{
				paid: { description: 'A payment has arrived. IPN does not say whether a balance remains.' },
			},
		),
		hint: 'With none chosen, every event starts the workflow',
		displayOptions: { show: { source: ['ipn'] } },
	},
	{
		displayName: 'Merchant Emails',
		name: 'merchantEmails',
		type: 'string',
		required: true,
		default: '',
		placeholder: 'e.g. billing@example.com, owner@example.com',
		description:
			'Every address of your PayPal account, separated by commas. Messages for any other merchant are ignored.',
		displayOptions: { show: { source: ['ipn'] } },
	},
	{
		displayName: 'Environment',
		name: 'environment',
		type: 'options',
		options: [
			{ name: 'Live', value: 'live' },
			{ name: 'Sandbox', value: 'sandbox' },
			{ name: 'Custom', value: 'custom', description: 'Another address, such as a simulator' },
		],
		default: 'live',
		description: 'Which PayPal is asked to confirm each message',
		displayOptions: { show: { source: ['ipn'] } },
	},
	{
		displayName: 'Base URL',
		name: 'baseUrl',
		type: 'string',
		required: true,
		default: '',
		placeholder: 'e.g. http://127.0.0.1:4010',
		description:
			'The address that is trusted to say which messages are genuine. It must use HTTPS, unless it is on this computer.',
		displayOptions: { show: { source: ['ipn'], environment: ['custom'] } },
	},
	// Keeps n8n from parsing the body, which fails when the header names windows-1252.
	{ displayName: 'Options', name: 'options', type: 'hidden', default: { binaryData: true } },
];
