// CAMT.052, .053 and .054.
import type { Big } from '../../vendor';
import type { Day } from '../calendar';
import { decodeEntities } from '../entities';
import { quote } from '../reader';
import { attribute, readTags } from '../xmlTags';
import {
	amountIn,
	type BankEntry,
	type BankStatement,
	BATCH_TOTAL,
	damagedStatement,
	dayFrom,
	slicesOf,
} from './entry';

const MAX_DEPTH = 40;
const currencyIn = attribute('Ccy');

/** The texts below one element by their paths. Those that repeat are joined as lines. */
type Texts = Map<string, string>;

const firstOf = (texts: Texts, ...paths: string[]): string | undefined =>
	paths.map((path) => texts.get(path)).find(Boolean);

function signed(amount: Big, mark: string | undefined): Big {
	if (mark !== 'CRDT' && mark !== 'DBIT')
		throw damagedStatement('an entry is neither a credit nor a debit');
	return mark === 'CRDT' ? amount : amount.neg();
}

const TEXT_PATHS = [
	'RmtInf/Ustrd',
	'RmtInf/Strd/AddtlRmtInf',
	'RmtInf/Strd/CdtrRefInf/Ref',
	'RmtInf/Strd/RfrdDocInf/Nb',
	'Refs/EndToEndId',
	'AddtlTxInf',
];
const MOST_IN_TOTAL = 50;

/** One transfer of an entry. */
interface Detail extends Pick<BankEntry, 'name' | 'text' | 'isReversal'> {
	size?: Big;
	mark?: string;
	currencyCode?: string;
}

const isReturn = (texts: Texts): boolean =>
	Boolean(firstOf(texts, 'RtrInf/Rsn/Cd', 'RtrInf/Rsn/Prtry')) ||
	/true|1/.test(texts.get('RvslInd') ?? '') ||
	/^(RRTN|UPDD)$/.test(texts.get('BkTxCd/Domn/Fmly/SubFmlyCd') ?? '');

function detailOf(texts: Texts): Detail {
	const path = ['Amt', 'AmtDtls/TxAmt/Amt', 'AmtDtls/InstdAmt/Amt'].find((each) => texts.has(each));
	return {
		name: firstOf(texts, 'RltdPties/Dbtr/Nm', 'RltdPties/Dbtr/Pty/Nm') ?? '',
		text: TEXT_PATHS.flatMap((each) => texts.get(each) ?? [])
			.filter((text) => text !== 'NOTPROVIDED')
			.join('; '),
		isReversal: isReturn(texts),
		size: path ? amountIn(texts.get(path)) : undefined,
		mark: texts.get('CdtDbtInd'),
		currencyCode: texts.get(`${path}@`),
	};
}

/** An entry with several transfers is a batch, and gives one for each. */
function entriesOf(entry: Texts, details: Detail[], day: Day): BankEntry[] {
	const [mark, currencyCode, remark] = [
		entry.get('CdtDbtInd'),
		entry.get('Amt@') ?? '',
		entry.get('AddtlNtryInf') ?? '',
	];
	const [isPending, isReversal] = [
		(firstOf(entry, 'Sts', 'Sts/Cd', 'Sts/Prtry') ?? 'BOOK') !== 'BOOK',
		isReturn(entry),
	];
	const amount = signed(amountIn(entry.get('Amt')), mark);
	if (details.length < 2 || !details.every(({ size }) => size)) {
		const [name, text] = (['name', 'text'] as const).map((part) =>
			details
				.slice(0, MOST_IN_TOTAL)
				.flatMap((each) => each[part] || [])
				.join('; '),
		);
		const isBatch = details.length > 1 || Number(entry.get('NtryDtls/Btch/NbOfTxs')) > 1;
		return [
			{
				day,
				amount,
				name,
				isPending,
				currencies: [currencyCode],
				text: text || remark,
				otherText: text && remark,
				isReversal: isReversal || details.some((each) => each.isReversal),
				doubt: isBatch ? BATCH_TOTAL : undefined,
			},
		];
	}
	const amounts = details.map((each) => signed(each.size ?? amount, each.mark ?? mark));
	const doubt = amounts.reduce((total, part) => total.plus(part)).eq(amount)
		? undefined
		: 'it is part of a batch whose parts do not add up to what the bank booked';
	return details.map((each, index) => ({
		day,
		isPending,
		doubt,
		amount: amounts[index],
		currencies: [each.currencyCode ?? currencyCode],
		name: each.name,
		text: each.text || remark,
		isReversal: isReversal || each.isReversal,
	}));
}

function addEntry(entry: Texts, details: Detail[], statement: BankStatement): void {
	const date = firstOf(entry, 'BookgDt/Dt', 'BookgDt/DtTm', 'ValDt/Dt', 'ValDt/DtTm');
	if (date) for (const each of entriesOf(entry, details, dayFrom(date))) statement.add(each);
	else if (firstOf(entry, 'Sts', 'Sts/Cd') !== 'PDNG')
		statement.warnings.add(
			'has entries without a date, which were skipped. Compare it with your bank.',
		);
}

export async function readCamt(xml: string, statement: BankStatement): Promise<void> {
	const path: string[] = [];
	let scopes: Array<{ depth: number; texts: Texts }> = [];
	let details: Detail[] = [];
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
			if (scope && name === 'TxDtls') details.push(detailOf(scope.texts));
			if (scope && name === 'Ntry') {
				addEntry(scope.texts, details, statement);
				details = [];
			}
			if (scope && name === 'Bal')
				balances.push({
					type: scope.texts.get('Tp/CdOrPrtry/Cd') ?? '',
					amount: signed(amountIn(scope.texts.get('Amt')), scope.texts.get('CdtDbtInd')),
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
