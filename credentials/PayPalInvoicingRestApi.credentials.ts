import type {
	Icon,
	ICredentialDataDecryptedObject,
	ICredentialType,
	IDataObject,
	IHttpRequestHelper,
	IHttpRequestOptions,
	INodeProperties,
} from 'n8n-workflow';
import { authorizationFor, tokenToLend } from '../nodes/paypal/rest/lending';
import type { Helpers } from '../nodes/paypal/transport/http';
import { textAt } from '../nodes/reading/json';
import { environmentFields } from './environment';

export class PayPalInvoicingRestApi implements ICredentialType {
	name = 'payPalInvoicingRestApi';

	displayName = 'PayPal Invoicing REST API';

	icon: Icon = {
		light: 'file:../nodes/icons/invoice.svg',
		dark: 'file:../nodes/icons/invoice.dark.svg',
	};

	documentationUrl = 'https://www.npmjs.com/package/n8n-nodes-paypal-invoicing#set-up-a-credential';

	properties: INodeProperties[] = [
		...environmentFields,
		{
			displayName: 'Client ID',
			name: 'clientId',
			type: 'string',
			default: '',
			required: true,
			description:
				"You find it under Apps & Credentials in PayPal's developer dashboard. The app needs the Invoicing feature.",
		},
		{
			displayName: 'Client Secret',
			name: 'clientSecret',
			type: 'string',
			typeOptions: { password: true },
			default: '',
			required: true,
		},
		{
			displayName: 'Merchant Email',
			name: 'merchantEmail',
			type: 'string',
			default: '',
			placeholder: 'e.g. billing@example.com',
			description:
				"The address of your PayPal account to show on invoices. Leave empty for the account's main one.",
		},
		{
			displayName: 'Session Token',
			name: 'sessionToken',
			type: 'hidden',
			typeOptions: { expirable: true, password: true },
			default: '',
		},
	];

	// These two serve n8n's HTTP Request node. This package's own nodes keep their token in memory.
	async preAuthentication(
		this: IHttpRequestHelper,
		credential: ICredentialDataDecryptedObject,
	): Promise<IDataObject> {
		return { sessionToken: await tokenToLend(credential, this.helpers as Helpers) };
	}

	async authenticate(
		credential: ICredentialDataDecryptedObject,
		request: IHttpRequestOptions,
	): Promise<IHttpRequestOptions> {
		// The HTTP Request node names its address `uri`.
		const given = textAt(request, 'uri') ?? request.url;
		const address = URL.canParse(given) ? given : `${request.baseURL}${given}`;
		return {
			...request,
			headers: { ...request.headers, Authorization: authorizationFor(credential, address) },
		};
	}
}
