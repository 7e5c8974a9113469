import type { Invoice } from '../../invoice/model';
import type { BankEntry } from '../../reading/bank/entry';

// Which of our customers a transfer comes from.

const NO_NAME =
	/^(gmbh|mbh|ltd|limited|llc|inc|corp|company|sarl|sas|srl|spa|and|und|the|herr|frau|mrs|kg|ag|ug|co|bv|nv|sa|mr|ms|dr)$/;
/** A bank cuts a name off after 18 letters or more. A shorter start could be anyone's. */
const LEAST_CUT_LENGTH = 8;

/** Banks write ü as ue or as u. */
function wordsOfName(name: string | null | undefined): string[] {
	const plain = (name ?? '')
		.normalize('NFD')
		.toLowerCase()
		.replace(/[\p{M}.']/gu, '')
		.replaceAll('ß', 'ss')
		.replace(/([aou])e/g, '$1');
	return [...new Set(plain.match(/[\p{L}\d]{2,}/gu))].filter((word) => !NO_NAME.test(word));
}

export interface Customer {
	/** Oldest first, whether they are open or settled. */
	invoices: Invoice[];
	hasName: boolean;
}

/** Knows each customer by the firm's name and by its contacts' names. */
export class PayerIndex {
	private readonly customers = new Map<string, Customer>();
	private readonly ofInvoice = new Map<Invoice, Customer>();
	/** A name is its words in alphabetical order, as a bank may put the surname first. */
	private readonly byName = new Map<string, Set<Customer>>();
	private readonly firstWords = new Set<string>();
	/** The name that starts with these letters; null if several do. */
	private readonly byStart = new Map<string, string | null>();

	add(invoice: Invoice): void {
		const names = [invoice.businessName, invoice.payerName]
			.map(wordsOfName)
			.filter(({ length }) => length > 0);
		const identity = names[0]?.toSorted().join(' ') ?? invoice.payerEmail ?? invoice.invoiceId;
		const customer = this.customers.get(identity) ?? { invoices: [], hasName: names.length > 0 };
		customer.invoices.push(invoice);
		this.customers.set(identity, customer);
		this.ofInvoice.set(invoice, customer);
		for (const words of names) {
			const name = words.toSorted().join(' ');
			if (!this.byName.get(name)?.add(customer)) this.learn(name, words.join(''), customer);
		}
	}

	customerOf(invoice: Invoice): Customer {
		return this.ofInvoice.get(invoice) ?? { invoices: [invoice], hasName: false };
	}

	/** The bank's column for the name outranks the text, in which a payer may name anybody. */
	payersOf({ name, text, otherText = '' }: BankEntry): Customer[] {
		const words = wordsOfName(name);
		const inColumn = this.namesAmong(words);
		const cut = this.byStart.get(words.join(''));
		const names =
			inColumn.length > 0
				? inColumn
				: cut
					? [cut]
					: this.namesAmong(wordsOfName(`${text} ${otherText}`));
		return [...new Set(names.flatMap((each) => [...(this.byName.get(each) ?? [])]))];
	}

	private learn(name: string, letters: string, customer: Customer): void {
		this.byName.set(name, new Set([customer]));
		name
			.split(' ')
			.forEach((_, index, words) => this.firstWords.add(words.slice(0, index + 1).join(' ')));
		for (let length = LEAST_CUT_LENGTH; length <= letters.length; length++) {
			const start = letters.slice(0, length);
			this.byStart.set(start, this.byStart.has(start) ? null : name);
		}
	}

	/** The names all of whose words are here. "Alder Tools" outranks a customer called "Alder". */
	private namesAmong(written: string[]): string[] {
		const words = written.toSorted();
		const found: string[][] = [];
		const extend = (start: string[], from: number): void => {
			for (let at = from; at < words.length; at++) {
				const longer = [...start, words[at]];
				if (this.byName.has(longer.join(' '))) found.push(longer);
				if (this.firstWords.has(longer.join(' '))) extend(longer, at + 1);
			}
		};
		extend([], 0);
		return found
			.filter(
				(own) => !found.some((other) => other !== own && own.every((word) => other.includes(word))),
			)
			.map((own) => own.join(' '));
	}
}
