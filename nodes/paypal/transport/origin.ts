import { textAt } from '../../reading/json';
import { refusedError } from '../errors';

export function isLoopback(url: URL): boolean {
	return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);
}

/** Where calls go, from the `environment` and `baseUrl` of a credential or of the trigger. */
export function baseUrlOf(settings: unknown, hosts: { sandbox: string; live: string }): string {
	const environment = textAt(settings, 'environment') ?? 'sandbox';
	if (environment === 'sandbox' || environment === 'live') return `https://${hosts[environment]}`;

	const text = textAt(settings, 'baseUrl')?.trim() ?? '';
	const url = environment === 'custom' && URL.canParse(text) ? new URL(text) : undefined;
	const isPrivate =
		url && (url.protocol === 'https:' || (url.protocol === 'http:' && isLoopback(url)));
	if (!isPrivate || url.username || url.password || url.search || url.hash) {
		throw refusedError(
			'The Base URL cannot be used',
			'Enter an HTTPS address, or an HTTP one on loopback, with no login or query in it.',
			{ kind: 'denied' },
		);
	}
	return url.href.replace(/\/+$/, '');
}

/** A credential's field, without the spaces and line breaks that come with pasting. */
export function setting(credential: unknown, name: string): string {
	return textAt(credential, name)?.trim() ?? '';
}

export function requiredSetting(credential: unknown, name: string, label: string): string {
	const value = setting(credential, name);
	if (value) return value;
	throw refusedError(`The credential has no ${label}`, 'Open the credential and fill it in.', {
		kind: 'denied',
	});
}
