import { refusedError } from '../errors';
import type { HttpRequest } from '../transport/http';
import { baseUrlOf, requiredSetting, setting } from '../transport/origin';
import { ENCODERS, type Format } from './codecs';
import type { Permission } from './signing';

const HOSTS = { sandbox: 'svcs.sandbox.paypal.com', live: 'svcs.paypal.com' };
const SANDBOX_APP_ID = 'APP-80W284485P519543T';

/** A Classic credential, checked and turned into what every call needs. */
export interface ClassicAccount {
	baseUrl: string;
	format: Format;
	headers: Record<string, string>;
	merchantEmail: string;
	permission?: Permission;
	clientCertificate?: HttpRequest['clientCertificate'];
	secrets: string[];
}

const unusable = (message: string, fix: string): Error =>
	refusedError(message, fix, { kind: 'denied' });

/** Finds a PEM block and restores its line breaks, which a password field turns into spaces. */
function pemBlocks(text: string, kind: string): string {
	const blocks = text
		.replaceAll('\\n', '\n')
		.matchAll(/-----BEGIN ([A-Z ]+)-----(.*?)-----END \1-----/gs);
	return [...blocks]
		.filter(([, label]) => label.endsWith(kind))
		.map(([, label, content]) => {
			const encryption = /Proc-Type: ?(\S+)\s+DEK-Info: ?(\S+)/.exec(content);
			const head = encryption ? `Proc-Type: ${encryption[1]}\nDEK-Info: ${encryption[2]}\n\n` : '';
			const lines =
				content
					.replace(encryption?.[0] ?? '', '')
					.replace(/\s/g, '')
					.match(/.{1,64}/g) ?? [];
			return `-----BEGIN ${label}-----\n${head}${lines.join('\n')}\n-----END ${label}-----\n`;
		})
		.join('');
}

function clientCertificateOf(credential: unknown): ClassicAccount['clientCertificate'] {
	// PayPal issues both in one file, so either field may hold both.
	const certificate = requiredSetting(credential, 'certificate', 'Certificate');
	const cert = pemBlocks(certificate, 'CERTIFICATE');
	const key = pemBlocks(setting(credential, 'privateKey') || certificate, 'PRIVATE KEY');
	if (!cert || !key) {
		throw unusable(
			`The credential's ${cert ? 'Private Key' : 'Certificate'} is not in PEM form`,
			'Paste it whole, with its BEGIN and END lines.',
		);
	}
	return { cert, key, passphrase: setting(credential, 'passphrase') || undefined };
}

function formatOf(credential: unknown, name: string): Format {
	const format = setting(credential, name).toUpperCase() || 'JSON';
	if (Object.hasOwn(ENCODERS, format)) return format as Format;
	throw unusable("The credential's format is not known", 'Choose JSON, NV, XML or SOAP.');
}

export function readAccount(credential: unknown): ClassicAccount {
	const usesCertificate = setting(credential, 'authMethod') === 'certificate';
	const userId = requiredSetting(credential, 'userId', 'API Username');
	const password = requiredSetting(credential, 'password', 'API Password');
	const accessToken = setting(credential, 'accessToken');
	const permission = accessToken
		? {
				userId,
				password,
				accessToken,
				tokenSecret: requiredSetting(credential, 'tokenSecret', 'Token Secret'),
			}
		: undefined;
	const format = formatOf(credential, 'requestFormat');
	const appId = setting(credential, 'appId') || SANDBOX_APP_ID;
	if (appId === SANDBOX_APP_ID && setting(credential, 'environment') === 'live') {
		throw unusable(
			"The credential has the sandbox's Application ID, but its Environment is Live",
			'Enter the Application ID that PayPal issued to you.',
		);
	}

	const all: Record<string, string | false> = {
		'Content-Type': ENCODERS[format].contentType,
		'X-PAYPAL-SECURITY-USERID': !permission && userId,
		'X-PAYPAL-SECURITY-PASSWORD': !permission && password,
		'X-PAYPAL-SECURITY-SIGNATURE':
			!permission && !usesCertificate && requiredSetting(credential, 'signature', 'Signature'),
		'X-PAYPAL-SECURITY-SUBJECT': setting(credential, 'subject'),
		'X-PAYPAL-APPLICATION-ID': appId,
		'X-PAYPAL-DEVICE-IPADDRESS': setting(credential, 'deviceIpAddress') || '127.0.0.1',
		'X-PAYPAL-DEVICE-ID': setting(credential, 'deviceId'),
		'X-PAYPAL-SERVICE-VERSION': setting(credential, 'serviceVersion'),
		...(format === 'SOAP'
			? { 'X-PAYPAL-MESSAGE-PROTOCOL': 'SOAP11', SOAPAction: '""' }
			: {
					'X-PAYPAL-REQUEST-DATA-FORMAT': format,
					'X-PAYPAL-RESPONSE-DATA-FORMAT': formatOf(credential, 'responseFormat'),
				}),
	};
	const headers = Object.entries(all).filter((header): header is [string, string] =>
		Boolean(header[1]),
	);
	const [unprintable] =
		[...headers, ['the Access Token', accessToken]].find(([, value]) => /[^ -~]/.test(value)) ?? [];
	if (unprintable) {
		throw unusable(
			`The credential's value for ${unprintable} holds a line break or a special character`,
			'Copy it from PayPal again.',
		);
	}

	return {
		baseUrl: baseUrlOf(credential, HOSTS),
		format,
		headers: Object.fromEntries(headers),
		merchantEmail: setting(credential, 'merchantEmail'),
		permission,
		clientCertificate: usesCertificate ? clientCertificateOf(credential) : undefined,
		secrets: ['password', 'signature', 'accessToken', 'tokenSecret', 'passphrase'].map((name) =>
			setting(credential, name),
		),
	};
}
