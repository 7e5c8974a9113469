import type { Receipt } from '../../invoice/model';
import { compact, type Fields, listAt, textAt } from '../../reading/json';
import { redact } from '../errors';
import type { Http, HttpReply } from '../transport/http';
import { unreadable } from '../transport/replies';
import type { Sender } from '../transport/sender';
import type { ClassicAccount } from './account';
import { decodeReply, ENCODERS } from './codecs';
import { hasDoctype } from './codecs/xml';
import { classicError, describeEntry } from './errors';
import { permissionHeader } from './signing';

const CREATED = ['invoiceID', 'invoiceNumber', 'invoiceURL'];

/** The operations, with what a whole reply to each holds: NV cut short would otherwise pass. */
const REPLY_FIELDS = {
	CreateInvoice: CREATED,
	CreateAndSendInvoice: CREATED,
	SendInvoice: ['invoiceID'],
	UpdateInvoice: ['invoiceID'],
	CancelInvoice: ['invoiceID'],
	RemindInvoice: ['invoiceID'],
	DeleteInvoice: [],
	MarkInvoiceAsPaid: ['invoiceID'],
	MarkInvoiceAsUnpaid: ['invoiceID'],
	MarkInvoiceAsRefunded: ['invoiceID'],
	GetInvoiceDetails: ['invoice', 'invoiceDetails', 'invoiceURL'],
	SearchInvoices: ['count', 'hasNextPage', 'hasPreviousPage'],
	GenerateInvoiceNumber: ['invoiceNumber'],
} satisfies Record<string, string[]>;

type Operation = keyof typeof REPLY_FIELDS;

const READS = new Set<Operation>(['GetInvoiceDetails', 'SearchInvoices', 'GenerateInvoiceNumber']);
const SUCCESSES = new Set(['success', 'successwithwarning', 'warning']);

export class ClassicClient {
	constructor(
		private readonly account: ClassicAccount,
		private readonly sender: Sender,
	) {}

	async call(operation: Operation, fields: Fields): Promise<Receipt> {
		const { baseUrl, format, headers, permission, clientCertificate } = this.account;
		const url = format === 'SOAP' ? `${baseUrl}/Invoice` : `${baseUrl}/Invoice/${operation}`;
		const body = Buffer.from(
			ENCODERS[format].encode(operation, {
				requestEnvelope: { errorLanguage: 'en_US' },
				...fields,
			}),
		);
		const exchange = async (http: Http): Promise<Receipt> => {
			const signed = permission && {
				'X-PAYPAL-AUTHORIZATION': permissionHeader(permission, url, Math.floor(Date.now() / 1000)),
			};
			return this.receiptOf(
				operation,
				await http({
					method: 'POST',
					url,
					headers: { ...headers, ...signed },
					body,
					clientCertificate,
				}),
			);
		};
		return await (READS.has(operation) ? this.sender.read(exchange) : this.sender.write(exchange));
	}

	private receiptOf(operation: Operation, reply: HttpReply): Receipt {
		const text = reply.body.toString();
		const message = reply.status === 429 ? undefined : decodeReply(text);
		const ack = textAt(message, 'responseEnvelope', 'ack')?.toLowerCase();
		if (!message || !ack)
			throw unreadable(
				reply,
				hasDoctype(text) ? 'XML that has a DOCTYPE, which is refused' : undefined,
			);

		const hide = (words: string): string => redact(words, this.account.secrets);
		const correlationId = textAt(message, 'responseEnvelope', 'correlationId') ?? null;
		const entries = listAt(message, 'error');
		if (!SUCCESSES.has(ack)) {
			const errors = entries.filter((entry) => textAt(entry, 'severity') !== 'Warning');
			const named = errors.length > 0 ? errors : entries;
			const isWhole =
				ack.startsWith('failure') && /^\d{6}$/.test(textAt(named[0], 'errorId') ?? '');
			throw isWhole ? classicError(named, correlationId, hide) : unreadable(reply);
		}
		if (reply.status >= 300 || REPLY_FIELDS[operation].some((name) => message[name] === undefined))
			throw unreadable(reply);
		const warnings = entries.map((entry) =>
			hide(
				`${describeEntry(entry)} (PayPal warning ${textAt(entry, 'errorId') ?? 'without an ID'})`,
			),
		);
		return { correlationId, warnings, raw: message };
	}
}

/** A request's fields without those that are unset. */
export function present(fields: Fields): Fields {
	return compact(fields) ?? {};
}
