import type { Invoice } from '../../invoice/model';
import type { NumberSeries } from '../../invoice/numberSeries';
import type { Gateway } from '../../paypal/gateway';
import { findByKeys } from '../find';
import { asRepeat, type Bill, type Created, hasOwnNumber } from './bill';
import { BilledKeys } from './billedKeys';
import { NumberCounter } from './numberCounter';
import { createNumbered } from './numbered';

/** The bills of one run, which are looked up together. */
export class Batch {
	/** The keys, by what gives their invoices a number. */
	private readonly keys = {
		derived: new Set<string>(),
		own: new Set<string>(),
		series: new Map<string, Set<string>>(),
	};
	private readonly counters = new Map<string, NumberCounter>();
	private billedKeys?: BilledKeys;
	private billedUnderOwn?: Promise<Map<string, Invoice[]>>;

	/** Called for each bill before any is made. */
	expect(bill: Bill): void {
		const {
			series,
			fields: { tag },
		} = bill;
		if (!tag) return;
		if (!series) return void this.keys[hasOwnNumber(bill) ? 'own' : 'derived'].add(tag.key);
		const name = series.numberAt(series.first);
		this.keys.series.set(name, (this.keys.series.get(name) ?? new Set<string>()).add(tag.key));
	}

	/** Finds or makes the invoice of a bill that has a number or a series. */
	async create(gateway: Gateway, bill: Bill, andSend: boolean): Promise<Created> {
		const {
			series,
			fields: { tag },
		} = bill;
		if (!tag) return await createNumbered(gateway, bill, andSend);
		if (series) return await this.counterOf(gateway, series).create(bill, tag.key);

		const repeat = async (known: Invoice): Promise<Created> => ({
			invoice: await asRepeat(gateway, bill, known),
			alreadyExisted: true,
		});
		if (hasOwnNumber(bill)) {
			// The key may have been billed under another number, which this one's lock would not show.
			const billed = await (this.billedUnderOwn ??= findByKeys(gateway, [...this.keys.own]));
			const known = billed.get(tag.key)?.at(-1);
			return await (known ? repeat(known) : createNumbered(gateway, bill, andSend));
		}
		const billed = (this.billedKeys ??= new BilledKeys(gateway, [...this.keys.derived]));
		const known = billed.known(tag.key);
		return await (known
			? repeat(known)
			: createNumbered(gateway, bill, andSend, async () => await billed.lookFurther(tag.key)));
	}

	private counterOf(gateway: Gateway, series: NumberSeries): NumberCounter {
		const name = series.numberAt(series.first);
		const counter =
			this.counters.get(name) ??
			new NumberCounter(gateway, series, [...(this.keys.series.get(name) ?? [])]);
		this.counters.set(name, counter);
		return counter;
	}
}
