// CAMT.052, .053 and .054.
import type { Big } from '../../vendor';
import { decodeEntities } from '../entities';
import { quote } from '../reader';
import { attribute, readTags } from '../xmlTags';
import {
	amountIn,
	damagedStatement,
	dayFrom,
	slicesOf,
	type BankEntry,
	type BankStatement,
} from './entry';

const MAX_DEPTH = 40;
const currencyIn = attribute('Ccy');

/** The texts below one element by their paths. Those that repeat are joined as lines. */
type Texts = Map<string, string>;

const firstOf = (texts: Texts, ...paths: string[]): string | undefined =>
	paths.map((path) => texts.get(path)).find(Boolean);

function signed(amount: string | undefined, mark: string | undefined): Big {
	if (mark !== 'CRDT' && mark !== 'DBIT')
		throw damagedStatement('an entry is neither a credit nor a debit');
	return mark === 'CRDT' ? amountIn(amount) : amountIn(amount).neg();
}

function entriesOf(entry: Texts, transfers: Texts[]): BankEntry[] {
	const [mark, currencyCode] = [entry.get('CdtDbtInd'), entry.get('Amt@') ?? ''];
	const isPending = (firstOf(entry, 'Sts', 'Sts/Cd', 'Sts/Prtry') ?? 'BOOK') !== 'BOOK';
	const date = firstOf(entry, 'BookgDt/Dt', 'BookgDt/DtTm', 'ValDt/Dt', 'ValDt/DtTm');
	if (isPending && !date) return [];
	const wordsOf = (these: Texts[]): Pick<BankEntry, 'name' | 'text' | 'isReversal'> => ({
		name: these
			.flatMap((each) => firstOf(each, 'RltdPties/Dbtr/Nm', 'RltdPties/Dbtr/Pty/Nm') ?? [])
			.join(' '),
		text:
			these
				.flatMap((each) =>
					[
						'RmtInf/Ustrd',
						'RmtInf/Strd/CdtrRefInf/Ref',
						'RmtInf/Strd/RfrdDocInf/Nb',
						'Refs/EndToEndId',
						'AddtlTxInf',
					].flatMap((path) => each.get(path) ?? []),
				)
				.filter((text) => text !== 'NOTPROVIDED')
				.join('; ') ||
			(entry.get('AddtlNtryInf') ?? ''),
		isReversal:
			/true|1/.test(entry.get('RvslInd') ?? '') || these.some((each) => each.has('RtrInf/Rsn/Cd')),
	});
	const whole = {
		day: dayFrom(date),
		amount: signed(entry.get('Amt'), mark),
		currencies: [currencyCode],
		isPending,
	};
	const pathOf = (each: Texts): string | undefined =>
		['Amt', 'AmtDtls/TxAmt/Amt'].find((path) => each.has(path));
	if (transfers.length < 2 || !transfers.every(pathOf))
		return [{ ...whole, ...wordsOf(transfers) }];
	const parts = transfers.map((each) => ({
		...whole,
		...wordsOf([each]),
		amount: signed(each.get(pathOf(each) ?? ''), each.get('CdtDbtInd') ?? mark),
		currencies: [each.get(`${pathOf(each)}@`) ?? currencyCode],
	}));
	const addsUp = parts.reduce((rest, { amount }) => rest.minus(amount), whole.amount).eq(0);
	return addsUp
		? parts
		: parts.map((part) => ({
				...part,
				doubt: 'It is part of a batch whose parts do not add up to what the bank booked.',
			}));
}

export async function readCamt(xml: string, statement: BankStatement): Promise<void> {
	const path: string[] = [];
	let scopes: Array<{ depth: number; texts: Texts }> = [];
	let transfers: Texts[] = [];
	let balances: Array<{ type: string; amount: Big }> = [];
	let start = statement.entries.length;
	await readTags(slicesOf(xml), {
		open(name, attributes, text) {
			if (path.push(name) > MAX_DEPTH) throw damagedStatement('its elements are nested too deeply');
			if (name === 'Ntry' || name === 'TxDtls' || name === 'Bal')
				scopes.push({ depth: path.length, texts: new Map() });
			const scope = scopes.at(-1);
			if (!scope || !text.trim()) return;
			const key = path.slice(scope.depth).join('/');
			const before = scope.texts.get(key);
			scope.texts.set(
				key,
				(before ? `${before.slice(0, 2000)}\n` : '') + decodeEntities(text.trim()),
			);
			if (name === 'Amt') scope.texts.set(`${key}@`, currencyIn(attributes) ?? '');
		},
		close(name) {
			const scope = scopes.at(-1)?.depth === path.length ? scopes.pop() : undefined;
			if (path.pop() !== name) throw damagedStatement(`the element ${quote(name)} is out of place`);
			if (scope && name === 'TxDtls') transfers.push(scope.texts);
			if (scope && name === 'Ntry') {
				for (const entry of entriesOf(scope.texts, transfers)) statement.add(entry);
				transfers = [];
			}
			if (scope && name === 'Bal')
				balances.push({
					type: scope.texts.get('Tp/CdOrPrtry/Cd') ?? '',
					amount: signed(scope.texts.get('Amt'), scope.texts.get('CdtDbtInd')),
				});
			if (name !== 'Stmt' && name !== 'Rpt') return;
			const [opening, closing] = [/OPBD|PRCD/, /CLBD/].map(
				(types) => balances.find(({ type }) => types.test(type))?.amount,
			);
			statement.checkSums(start, opening, closing);
			[start, balances, scopes] = [statement.entries.length, [], []];
		},
	});
	if (path.length > 0) throw damagedStatement('it has no end');
}
