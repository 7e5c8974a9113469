import type { INodeProperties } from 'n8n-workflow';

export const invoiceLocator: INodeProperties = {
	displayName: 'Invoice',
	name: 'invoiceId',
	type: 'resourceLocator',
	default: { mode: 'list', value: '' },
	required: true,
	modes: [
		{
			displayName: 'From List',
			name: 'list',
			type: 'list',
			placeholder: 'Type the start of a number, name or email...',
			typeOptions: { searchListMethod: 'searchInvoices', searchable: true },
		},
		{
			displayName: 'By ID',
			name: 'id',
			type: 'string',
			placeholder: 'e.g. INV2-AAAA-BBBB-CCCC-DDDD',
		},
		{
			displayName: 'By Deduplication Key',
			name: 'key',
			type: 'string',
			placeholder: 'e.g. D-1042',
		},
		{ displayName: 'By Number', name: 'number', type: 'string', placeholder: 'e.g. 0151' },
		{
			displayName: 'By URL',
			name: 'url',
			type: 'string',
			placeholder: 'e.g. https://www.paypal.com/invoice/p/#INV2-AAAA-BBBB-CCCC-DDDD',
		},
	],
};

export const templateLocator: INodeProperties = {
	displayName: 'Template',
	name: 'templateId',
	type: 'resourceLocator',
	default: { mode: 'list', value: '' },
	modes: [
		{
			displayName: 'From List',
			name: 'list',
			type: 'list',
			typeOptions: { searchListMethod: 'searchTemplates', searchable: true },
		},
		{
			displayName: 'By ID',
			name: 'id',
			type: 'string',
			placeholder: 'e.g. TEMP-00A00000AA000000A',
		},
	],
};
