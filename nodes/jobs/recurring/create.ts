// Nothing about a recurring invoice has to be unique, but a draft bills nobody. So a draft is activated only
// once a search shows it, and after every other draft that the search shows with its key is deleted.
// Of two runs in a race the later to look sees both drafts, and what it deletes cannot be activated.
import { billingDifferences } from '../../invoice/compare';
import { sameAmount } from '../../invoice/money';
import type { RecurringDraft, RecurringInvoice } from '../../invoice/recurring';
import { rhythmOf } from '../../invoice/stored/fingerprint';
import { totalOf } from '../../invoice/totals';
import { attempt, PayPalError, refusedError } from '../../paypal/errors';
import type { RestGateway } from '../../paypal/gateway';
import type { Decimal } from '../../reading/decimals';
import { quote } from '../../reading/reader';
import { isMadeSince, waitUntilFound, writeOnce } from '../once';
import { withWarning } from '../results';
import { activateRecurringOnce, deleteRecurringOnce, requireFutureStart } from './change';
import { recurringWithKey } from './list';

export interface RecurringRequest extends RecurringDraft {
	expectedTotal?: Decimal;
	activate: boolean;
}

export interface CreatedRecurring {
	recurring: RecurringInvoice;
	alreadyExisted: boolean;
}

const SAME_KEY_AGAIN =
	'Run this again with the same Deduplication Key: it will not start a second recurring invoice.';

function requireSame({ fields, plan }: RecurringRequest, existing: RecurringInvoice): void {
	if (fields.tag?.fingerprint === existing.fields.tag?.fingerprint) return;
	const [asked, found] = [plan, existing.plan].map(rhythmOf);
	const differences = [
		...billingDifferences(fields, existing.fields),
		...(asked === found ? [] : [`it repeats ${found} there and ${asked} here`]),
	];
	if (differences.length === 0) return;
	throw refusedError(
		`The Deduplication Key ${quote(fields.tag?.key)} belongs to another recurring invoice, ${existing.seriesId}`,
		`Nothing was started. They differ: ${differences.slice(0, 5).join('; ')}. To change that recurring invoice use Update; for a second one use a new key.`,
		{ field: 'deduplicationKey' },
	);
}

async function finish(
	gateway: RestGateway,
	{ expectedTotal, activate }: RecurringRequest,
	recurring: RecurringInvoice,
): Promise<RecurringInvoice> {
	if (recurring.status !== 'draft') return recurring;
	const total = recurring.total ?? totalOf(recurring.fields);
	if (expectedTotal && !sameAmount(total, expectedTotal))
		throw refusedError(
			`PayPal's total for the draft recurring invoice ${recurring.seriesId} is ${total}, and the Expected Total is ${expectedTotal}, so it was not activated`,
			'Check the draft in PayPal, and correct or delete it.',
			{ field: 'expectedTotal' },
		);
	return activate ? await activateRecurringOnce(gateway, recurring) : recurring;
}

function withCautions(
	recurring: RecurringInvoice,
	{ plan: { startDate } }: RecurringRequest,
): RecurringInvoice {
	if (recurring.status === 'canceled' || recurring.status === 'expired')
		return withWarning(
			recurring,
			`This recurring invoice is ${recurring.status}, so it bills nobody. To start one again, use a new Deduplication Key.`,
		);
	return startDate && startDate !== recurring.plan.startDate
		? withWarning(
				recurring,
				`The recurring invoice starts on ${recurring.plan.startDate}, rather than ${startDate}.`,
			)
		: recurring;
}

/** Deletes the drafts that share a key with the recurring invoice that is to count. Fails if one is a draft no longer. */
export async function clearRivals(
	gateway: RestGateway,
	chosen: RecurringInvoice,
	all: RecurringInvoice[],
): Promise<void> {
	const rivals = all.filter(({ seriesId }) => seriesId !== chosen.seriesId);
	const active = rivals.find(({ status }) => status === 'active');
	if (active)
		throw refusedError(
			`The recurring invoice ${active.seriesId} is active under the same Deduplication Key as ${chosen.seriesId}`,
			'Cancel one of them, or the customer is billed twice.',
		);
	for (const rival of rivals)
		if (rival.status === 'draft') await deleteRecurringOnce(gateway, rival);
}

async function createKeyed(
	gateway: RestGateway,
	order: RecurringRequest,
	key: string,
): Promise<CreatedRecurring> {
	const startedAt = Date.now();
	const ours = new Set<string>();
	let lost: PayPalError | undefined;
	const shown = async (): Promise<RecurringInvoice[] | undefined> => {
		const found = await recurringWithKey(gateway, key, order.fields.payerEmail);
		return found.length > 0 ? found : undefined;
	};
	const makeDraft = async (): Promise<RecurringInvoice[]> => {
		requireFutureStart(order.plan);
		const made = await attempt(async () => await gateway.recurring.create(order));
		if (!(made instanceof PayPalError)) ours.add(made.seriesId);
		else if (made.facts.outcome === 'unknown') lost = made;
		else throw made;
		const all = await waitUntilFound(gateway, shown);
		if (all) return all;
		throw made instanceof PayPalError
			? made
			: refusedError(
					'The recurring invoice may exist as a draft, but PayPal does not show it yet, so it was not activated',
					SAME_KEY_AGAIN,
				);
	};

	return await writeOnce(gateway, {
		async perform() {
			const all = (await shown()) ?? (await makeDraft());
			requireSame(order, all[0]);
			const recurring = await attempt(async () => {
				await clearRivals(gateway, all[0], all);
				return await finish(gateway, order, all[0]);
			});
			if (!(recurring instanceof PayPalError)) {
				const isOurs =
					ours.has(recurring.seriesId) || (lost !== undefined && isMadeSince(recurring, startedAt));
				return { recurring: withCautions(recurring, order), alreadyExisted: !isOurs };
			}
			// Another run may have deleted the chosen draft, or activated a rival.
			const isRace = all.length > 1 || recurring.facts.kind === 'notFound';
			throw isRace
				? new PayPalError(`${recurring.message}. ${recurring.facts.fix}`, {
						...recurring.facts,
						outcome: 'unknown',
					})
				: recurring;
		},
		repeat: 'harmless',
		doubt: { message: 'The recurring invoice may exist', fix: SAME_KEY_AGAIN },
	});
}

async function createUnkeyed(
	gateway: RestGateway,
	order: RecurringRequest,
): Promise<CreatedRecurring> {
	requireFutureStart(order.plan);
	let seriesId: string | undefined;
	const recurring = await attempt(async () => {
		({ seriesId } = await gateway.recurring.create(order));
		return await finish(gateway, order, await gateway.recurring.get(seriesId));
	});
	if (!(recurring instanceof PayPalError))
		return { recurring: withCautions(recurring, order), alreadyExisted: false };
	if (!seriesId && recurring.facts.outcome !== 'unknown') throw recurring;
	throw recurring.retold(
		`The recurring invoice ${seriesId ? `${seriesId} was made, and may not have been activated` : 'may exist as a draft'}`,
		{
			fix: 'It was not tried again. Check with Get Many, and use Activate. With a Deduplication Key the node settles this by itself.',
			mustNotRepeat: true,
		},
	);
}

/** Starts a recurring invoice; with a key, at most one. */
export async function createRecurringOnce(
	gateway: RestGateway,
	order: RecurringRequest,
): Promise<CreatedRecurring> {
	const key = order.fields.tag?.key;
	return await (key ? createKeyed(gateway, order, key) : createUnkeyed(gateway, order));
}
