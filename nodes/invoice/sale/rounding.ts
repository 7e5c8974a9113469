// A rounding amount stands in the invoice's one custom amount, beside any that the user has set.
import { formatMoney } from '../../reading/decimals';
import type { Warned } from '../../reading/reader';
import { Big } from '../../vendor';
import type { InvoiceFields } from '../model';

const MAX_LABEL_LENGTH = 50;
const LABEL = 'Rounding';

/** The invoice with this much added, and a warning that says so. */
export function withRounding(fields: InvoiceFields, gap: Big): Warned<InvoiceFields> {
	if (gap.eq(0)) return { value: fields, warnings: [] };
	const { currencyCode, customAmountLabel: label, customAmountValue } = fields;
	const rounding = formatMoney(gap, currencyCode);
	const addition = ` (with rounding ${rounding})`;
	return {
		value: {
			...fields,
			customAmountLabel: label
				? [...label].slice(0, MAX_LABEL_LENGTH - addition.length).join('') + addition
				: LABEL,
			customAmountValue: formatMoney(gap.plus(customAmountValue ?? 0), currencyCode),
		},
		warnings: [`A rounding amount of ${rounding} was added, so that the total is exact.`],
	};
}

/** The custom amount's own name, and how much of it is rounding. */
export function roundingIn({ customAmountLabel: label = '', customAmountValue }: InvoiceFields): {
	name: string;
	rounding: Big;
} {
	const [, name = label, part] = /^(.*) \(with rounding (-?\d+(?:\.\d+)?)\)$/.exec(label) ?? [];
	return { name, rounding: new Big((label === LABEL ? customAmountValue : part) ?? 0) };
}
