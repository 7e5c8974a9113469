/**
 * All that this process keeps from one run to the next for PayPal's sake. No guarantee rests on
 * it: with `isOn` off, every run starts as in a new process.
 */
export class Cache<T> {
	static isOn = true;
	private readonly entries = new Map<string, T>();

	constructor(private readonly mostEntries: number) {}

	/** The entry under this name, made if there is none. The one unused for longest makes room. */
	obtain(name: string, make: () => T): T {
		if (!Cache.isOn) return make();
		const entry = this.entries.get(name) ?? make();
		this.entries.delete(name);
		this.entries.set(name, entry);
		if (this.entries.size > this.mostEntries) {
			const [oldest] = this.entries.keys();
			this.entries.delete(oldest);
		}
		return entry;
	}
}
