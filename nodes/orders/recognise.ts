import { ORDER_SYSTEMS, type OrderSystem } from '../invoice/stored/orderKey';
import { type Fields, isRecord, parseTree } from '../reading/json';
import { Refusal } from '../reading/reader';
import { howToFetch, type OrderReader } from './facts';
import { harvest } from './harvest';
import { hubSpot } from './hubSpot';
import { magento } from './magento';
import { pipedrive } from './pipedrive';
import { quickBooks } from './quickBooks';
import { salesforce } from './salesforce';
import { shopify } from './shopify';
import { shopifyGraphql } from './shopifyGraphql';
import { stripe } from './stripe';
import { wooCommerce } from './wooCommerce';
import { xero } from './xero';

export const READERS: Record<OrderSystem, OrderReader[]> = {
	shopify: [shopify, shopifyGraphql],
	wooCommerce: [wooCommerce],
	magento: [magento],
	stripe: [stripe],
	quickBooks: [quickBooks],
	xero: [xero],
	harvest: [harvest],
	hubSpot: [hubSpot],
	pipedrive: [pipedrive],
	salesforce: [salesforce],
};

/** Where webhooks and API replies keep the order itself. */
const WRAPPERS = [
	'body',
	'data',
	'object',
	'order',
	'orders',
	'draft_order',
	'draftOrder',
	'node',
	'current',
	'invoice',
	'Invoice',
	'Invoices',
	'Estimate',
	'QueryResponse',
	'records',
	'results',
];
const MAX_DEPTH = 4;

export interface KnownOrder {
	system: OrderSystem;
	id: string;
	order: Fields;
	reader: OrderReader;
}

/** The objects in a message that could be an order, the outermost first. Of a list, each counts. */
function layersOf(message: unknown, depth = 0): Fields[][] {
	const entries = [typeof message === 'string' ? parseTree(message) : message]
		.flat()
		.filter(isRecord);
	if (entries.length !== 1 || depth === MAX_DEPTH) return entries.length > 0 ? [entries] : [];
	return [entries, ...WRAPPERS.flatMap((name) => layersOf(entries[0][name], depth + 1))];
}

function named(
	system: OrderSystem,
	reader: OrderReader,
	[order, ...others]: Fields[],
): KnownOrder | Refusal {
	if (others.length > 0)
		return new Refusal(
			`holds ${others.length + 1} orders. Put a Split Out node before this one, so that each item has one.`,
		);
	const id = reader.idOf(order);
	return id
		? { system, id, order, reader }
		: new Refusal(
				`has no ID, which is what keeps it from being billed twice. Fetch it with ${howToFetch(reader)}, with all its fields.`,
			);
}

/** The order in a message, with its system. `chosen` is for an order that lacks the fields by which its system is known. */
export function recogniseOrder(message: unknown, chosen?: OrderSystem): KnownOrder | Refusal {
	const layers = layersOf(message);
	for (const layer of layers)
		for (const system of ORDER_SYSTEMS) {
			const reader = READERS[system].find((each) => each.knows(layer[0]));
			if (!reader) continue;
			return chosen && chosen !== system
				? new Refusal(
						`is from ${reader.label}, but Order System is ${READERS[chosen][0].label}. Correct that option.`,
					)
				: named(system, reader, layer);
		}
	const mentioned = Object.values(READERS)
		.flat()
		.find((reader) => layers.some(([first]) => reader.isMention?.(first)));
	if (mentioned)
		return new Refusal(
			`only names an order, without its figures. Fetch the rest with ${howToFetch(mentioned)}, before this one.`,
		);
	// WooCommerce's and Shopify's webhooks for a deleted order hold no more than this.
	if (layers.some(([first]) => Object.keys(first).join() === 'id'))
		return new Refusal(
			"holds only an ID. Fetch the order before this node, with Get in the WooCommerce node, or in your own shop's. If it has been deleted for good, cancel its invoice with Cancel.",
		);
	const inner = layers.find(([first]) => !WRAPPERS.some((name) => isRecord(first[name])));
	if (chosen && inner) return named(chosen, READERS[chosen][0], inner);
	const labels = ORDER_SYSTEMS.map((system) => READERS[system][0].label).join(', ');
	return new Refusal(
		`is not an order from a system that this node knows (${labels}). Set Input Mode to Fields, and map its lines under Line Item Fields.`,
	);
}
