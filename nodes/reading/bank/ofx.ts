// OFX and QFX. Version 1 leaves most of its elements unclosed.
import { decodeEntities } from '../entities';
import { readTags } from '../xmlTags';
import type { BankEntry, BankStatement } from './entry';
import { amountIn, damagedStatement, dayFrom, MAY_BE_DEBIT, slicesOf } from './entry';

/** Some banks write these without a minus. */
const DEBIT = /^(DEBIT|FEE|SRVCHG)$/;
const MOSTLY_DEBIT = /^(PAYMENT|CHECK|POS|ATM|CASH|DIRECTDEBIT|REPEATPMT)$/;

function entryOf(
	fields: Map<string, string>,
	currencyCode: string | undefined,
	hasSigns: boolean,
): BankEntry {
	const [name, memo, type] = ['NAME', 'MEMO', 'TRNTYPE'].map((field) => fields.get(field) ?? '');
	const amount = amountIn(fields.get('TRNAMT'));
	const code = (fields.has('CURRENCY') && fields.get('CURSYM')) || currencyCode;
	return {
		day: dayFrom(fields.get('DTPOSTED') || fields.get('DTUSER')),
		amount: DEBIT.test(type) ? amount.abs().neg() : amount,
		currencies: code ? [code] : undefined,
		name,
		text: [memo, name].filter(Boolean).join('; '),
		otherText: fields.get('REFNUM'),
		isPending: type === 'HOLD',
		isReversal: fields.has('CORRECTFITID'),
		doubt: !hasSigns && MOSTLY_DEBIT.test(type) ? MAY_BE_DEBIT : undefined,
	};
}

export async function readOfx(text: string, statement: BankStatement): Promise<void> {
	const hasSigns = /<TRNAMT>\s*-/i.test(text);
	let currencyCode: string | undefined;
	let fields: Map<string, string> | undefined;
	let hasEnded = false;
	await readTags(slicesOf(text), {
		open(tag, _, content) {
			const [name, value] = [tag.toUpperCase(), decodeEntities(content.trim())];
			if (name === 'CURDEF') currencyCode = value;
			if (name === 'STMTTRN' && fields) throw damagedStatement('an entry has no end');
			if (name === 'STMTTRN') fields = new Map();
			else fields?.set(name, value);
		},
		close(tag) {
			hasEnded ||= tag.toUpperCase() === 'OFX';
			if (tag.toUpperCase() !== 'STMTTRN') return;
			if (!fields) throw damagedStatement('an entry has no start');
			statement.add(entryOf(fields, currencyCode, hasSigns));
			fields = undefined;
		},
	});
	if (!hasEnded || fields) throw damagedStatement('it has no end');
}
