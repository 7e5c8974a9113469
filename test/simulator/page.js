// The page on which a person plays the payer.
const { Breach, paidOn, payerOf, statusOf } = require('./account');
const { fromUnits } = require('./amounts');

const PATH = /^\/invoice\/(?:payerView\/)?details\/([\w-]+)(?:\/(pay|cancel|refund))?$/;
const FORWARD =
	"<script>location = '/invoice/payerView/details/' + encodeURIComponent(location.hash.slice(1))</script>";
const ACTIONS = {
	pay: (account, invoice) => account.pay(invoice, { viaPayPal: true }),
	cancel: (account, invoice) => account.cancel(invoice, { byPayer: true }),
	refund: (account, invoice) => account.refund(invoice, { viaPayPal: true }),
};

const escape = (text) =>
	String(text ?? '').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

function render(account, invoice, path) {
	const money = (units) => `${fromUnits(units, invoice.currency)} ${invoice.currency}`;
	const row = (...cells) => `<tr>${cells.map((cell) => `<td>${escape(cell)}</td>`).join('')}</tr>`;
	const button = (action) =>
		`<form method="post" action="${path}/${action}"><button>${action[0].toUpperCase()}${action.slice(1)}</button></form>`;
	return `<!doctype html><html lang="en"><meta charset="utf-8"><title>Simulated invoice ${escape(invoice.number)}</title>
<style>body{font:16px sans-serif;max-width:40em;margin:2em auto}td{padding:.3em 1.5em .3em 0}form{display:inline;margin-right:.5em}mark{display:block;padding:.7em}</style>
<mark>Simulated invoice. This is not PayPal, and no money moves.</mark>
<h1>Invoice ${escape(invoice.number)}</h1>
<p>From ${escape(account.email)} to ${escape(payerOf(invoice).email_address)}. Status: <b>${statusOf(invoice)}</b></p>
<table>${invoice.content.items.map((item, index) => row(item.name, `${item.quantity} × ${item.unit_amount.value}`, money(invoice.totals.lines[index].gross))).join('')}
${row('Tax', '', money(invoice.totals.tax))}${row('Total', '', money(invoice.totals.total))}${row('Paid', '', money(paidOn(invoice)))}</table>
<p>${escape(invoice.content.detail.note)}</p>${invoice.sentAt ? Object.keys(ACTIONS).map(button).join('') : ''}</html>`;
}

module.exports = {
	api: 'page',
	serves: () => true,
	handle({ method, path }, { accounts, links }) {
		// A server never sees the part of a payer's link that holds the ID.
		if (path === '/invoice/p/')
			return { status: 200, headers: { 'Content-Type': 'text/html' }, body: FORWARD };
		const [, written, action] = PATH.exec(path) ?? [];
		// A short link has the ID without its start and its dashes.
		const id = written?.replace(/^(\w{4})(\w{4})(\w{4})(\w{4})$/, 'INV2-$1-$2-$3-$4');
		const account = accounts.find(({ invoices }) => invoices.has(id));
		const plain = (status, body) => ({ status, headers: { 'Content-Type': 'text/plain' }, body });
		if (!account) return plain(404, 'The PayPal simulator has no such page.');
		const invoice = account.find(id);
		const own = new URL(links.payer(invoice)).pathname;
		if (method !== 'POST' || !action)
			return {
				status: 200,
				headers: { 'Content-Type': 'text/html; charset=utf-8' },
				body: render(account, invoice, own),
			};
		try {
			if (!invoice.sentAt) throw new Breach('notSent');
			ACTIONS[action](account, invoice);
		} catch (error) {
			if (!(error instanceof Breach)) throw error;
			return plain(409, `That is not possible while the invoice is ${statusOf(invoice)}.`);
		}
		return { status: 303, headers: { Location: own }, body: '' };
	},
};
