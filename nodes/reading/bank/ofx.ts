// OFX and QFX. Version 1 leaves most of its elements unclosed.
import { decodeEntities } from '../entities';
import { readTags } from '../xmlTags';
import { amountIn, damagedStatement, dayFrom, slicesOf, type BankStatement } from './entry';

export async function readOfx(text: string, statement: BankStatement): Promise<void> {
	let currencies: string[] | undefined;
	let fields: Map<string, string> | undefined;
	let hasEnded = false;
	await readTags(slicesOf(text), {
		open(name, _, content) {
			const value = decodeEntities(content.trim());
			if (name === 'CURDEF') currencies = value ? [value] : undefined;
			if (name === 'STMTTRN' && fields) throw damagedStatement('an entry has no end');
			if (name === 'STMTTRN') fields = new Map();
			else fields?.set(name, value);
		},
		close(name) {
			hasEnded ||= name === 'OFX';
			if (name !== 'STMTTRN' || !fields) return;
			const [payer = '', memo = '', other] = [
				fields.get('NAME'),
				fields.get('MEMO'),
				fields.has('CURRENCY') && fields.get('CURSYM'),
			];
			statement.add({
				day: dayFrom(fields.get('DTPOSTED')),
				amount: amountIn(fields.get('TRNAMT')),
				currencies: other ? [other] : currencies,
				name: payer,
				text: [memo, payer].filter(Boolean).join('; '),
				isPending: fields.get('TRNTYPE') === 'HOLD',
				isReversal: fields.has('CORRECTFITID'),
			});
			fields = undefined;
		},
	});
	if (!hasEnded || fields) throw damagedStatement('it has no end');
}
