import type {
	ICredentialsDecrypted,
	ICredentialTestFunctions,
	INodeCredentialTestResult,
} from 'n8n-workflow';
import type { Api } from '../invoice/model';
import { Sender } from '../paypal/transport/sender';
import { connect } from './connect';
import { explain } from './nodeError';

async function test(
	api: Api,
	{ helpers }: ICredentialTestFunctions,
	{ data = {} }: ICredentialsDecrypted,
): Promise<INodeCredentialTestResult> {
	try {
		await connect(api, data, new Sender(helpers, { timeoutMs: 20_000, retries: false })).check();
		return { status: 'OK', message: 'Connected to PayPal' };
	} catch (error) {
		const { message, description } = explain(error);
		return { status: 'Error', message: `${message}. ${description}` };
	}
}

export async function testClassic(
	this: ICredentialTestFunctions,
	credential: ICredentialsDecrypted,
): Promise<INodeCredentialTestResult> {
	return await test('classic', this, credential);
}

export async function testRest(
	this: ICredentialTestFunctions,
	credential: ICredentialsDecrypted,
): Promise<INodeCredentialTestResult> {
	return await test('rest', this, credential);
}
