import type { INodeProperties } from 'n8n-workflow';
import { eventsField } from '../shared/events';

export const triggerFields: INodeProperties[] = [
	{
		displayName: 'Source',
		name: 'source',
		type: 'options',
		noDataExpression: true,
		options: [
			{ name: 'Webhook', value: 'webhook', description: 'Sets itself up, using a REST credential' },
			{
				name: 'IPN',
				value: 'ipn',
				description:
					'Instant Payment Notification: needs no credential, and you paste its URL into PayPal',
			},
		],
		default: 'webhook',
	},
	{
		displayName:
			"After you change the credential, its Environment or n8n's WEBHOOK_URL, unpublish this workflow and publish it again, or restart n8n: until then PayPal delivers nothing. Events also stop while the credential is deleted or cannot be read, and one that arrives just as n8n starts can be missed. The PayPal Invoice Poll Trigger catches up by itself.",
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
			'HTTPS, or HTTP on this computer only. This address is trusted to say which messages are genuine.',
		displayOptions: { show: { source: ['ipn'], environment: ['custom'] } },
	},
	// Keeps n8n from parsing the body, which fails when the header names windows-1252.
	{ displayName: 'Options', name: 'options', type: 'hidden', default: { binaryData: true } },
];
