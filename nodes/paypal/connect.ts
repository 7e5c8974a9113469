import type { ICredentialDataDecryptedObject } from 'n8n-workflow';
import { ClassicGateway } from './classic/gateway';
import type { Gateway } from './gateway';
import type { Api } from './invoice/model';
import { RestClient } from './rest/client';
import { RestGateway } from './rest/gateway';
import type { Sender } from './transport/sender';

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
		: new RestGateway(new RestClient(credential, sender));
}
