import type { ICredentialDataDecryptedObject } from 'n8n-workflow';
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
