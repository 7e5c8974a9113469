/** Why something bears no VAT, with the standard's code for that reason. */
export const VAT_CATEGORIES = {
	AE: { name: 'Reverse Charge', code: 'VATEX-EU-AE' },
	E: { name: 'Exempt', code: undefined },
	G: { name: 'Export Outside the EU', code: 'VATEX-EU-G' },
	K: { name: 'Supply Within the EU', code: 'VATEX-EU-IC' },
	O: { name: 'Not Subject to VAT', code: 'VATEX-EU-O' },
	Z: { name: 'Zero Rate', code: undefined },
};

export type VatCategory = keyof typeof VAT_CATEGORIES;
