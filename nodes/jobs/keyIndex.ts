import type { Invoice } from '../invoice/model';
import { numberKey } from '../invoice/numbers';
import { mayBeDerived, numbersOfKey } from '../invoice/stored/derivedNumber';

/** Classic's listings give no time. They show a key only by its number, which no copy has. */
const ageOf = ({ createdAt }: Invoice): string => createdAt ?? '';

/** The one rule for which invoice has a key: of those with its tag or its number, the oldest. */
export class KeyIndex {
	private readonly byTag = new Map<string, Invoice>();
	private readonly byNumber = new Map<string, Invoice>();
	private readonly gone = new Set<string>();

	/** Takes a list with the newest first, as PayPal gives it: within a second, only that order tells. */
	add(invoices: Invoice[]): void {
		const listed = new Set<string>();
		for (const invoice of invoices) {
			const { invoiceId, tag, number } = invoice;
			if (this.gone.has(invoiceId)) continue;
			listed.add(invoiceId);
			if (mayBeDerived(number)) this.byNumber.set(numberKey(number), invoice);
			if (tag?.kind !== 'key') continue;
			const rival = this.byTag.get(tag.key);
			const isOlder =
				!rival ||
				rival.invoiceId === invoiceId ||
				ageOf(invoice) < ageOf(rival) ||
				(ageOf(invoice) === ageOf(rival) && listed.has(rival.invoiceId));
			if (isOlder) this.byTag.set(tag.key, invoice);
		}
	}

	/** For a draft that a search still shows after it has been deleted. */
	forget({ invoiceId, tag, number }: Invoice): void {
		this.gone.add(invoiceId);
		this.byTag.delete(tag?.key ?? '');
		this.byNumber.delete(numberKey(number));
	}

	invoiceOf(key: string): Invoice | undefined {
		const tagged = this.byTag.get(key);
		const numbered =
			this.byNumber.size > 0
				? numbersOfKey(key)
						.flatMap((number) => this.byNumber.get(numberKey(number)) ?? [])
						.at(0)
				: undefined;
		if (!tagged || !numbered) return tagged ?? numbered;
		return tagged.invoiceId === numbered.invoiceId || ageOf(tagged) < ageOf(numbered)
			? tagged
			: numbered;
	}
}
