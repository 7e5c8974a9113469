import type { ICredentialDataDecryptedObject, INodeProperties } from 'n8n-workflow';
import type { Api } from '../invoice/model';
import { ClassicGateway } from '../paypal/classic/gateway';
import type { Gateway } from '../paypal/gateway';
import { RestClient } from '../paypal/rest/client';
import { RestInvoicing } from '../paypal/rest/gateway';
import type { Sender } from '../paypal/transport/sender';

export const CREDENTIAL_TYPES: Record<Api, string> = {
	classic: 'payPalInvoicingClassicApi',
	rest: 'payPalInvoicingRestApi',
};

export function connect(
	api: Api,
	credential: ICredentialDataDecryptedObject,
	sender: Sender,
): Gateway {
	return api === 'classic'
		? new ClassicGateway(credential, sender)
		: new RestInvoicing(new RestClient(credential, sender));
}

export const authenticationFields: INodeProperties[] = [
	{
		displayName: 'Authentication',
		name: 'authentication',
		type: 'options',
		noDataExpression: true,
		options: [
			{ name: 'REST (Client ID and Secret)', value: 'rest', description: "PayPal's current API" },
			{
				name: 'Classic (API Username and Password)',
				value: 'classic',
				description: "PayPal's older API, which it may turn off",
			},
		],
		default: 'rest',
	},
	{
		displayName:
			'PayPal has closed the Classic API to new users, and may turn it off. To move to REST, choose a REST credential for the same account.',
		name: 'classicNotice',
		type: 'notice',
		default: '',
		displayOptions: { show: { authentication: ['classic'] } },
	},
];
