// PDFs and e-invoices against other people's validators. The pages go to test-results/ as pictures.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const fc = require('fast-check');
const QRCode = require('qrcode');
const { ensureSystemPackages, findOnPath, root, scratchFolder } = require('../../../scripts/shell');
const { startSimulator } = require('../../simulator');
const { check, suite } = require('../../support/checks');
const { PARTIES } = require('../../support/parties');
const { moneyOf, saleWith, taxesOf, TAXES } = require('../../support/sales');
const { on, openShop } = require('../../support/shop');
const { documentsByCountry } = require('./countries');
const { SAMPLES } = require('./samples');
const { installValidators } = require('./validators');

const clones = process.argv[2] && path.resolve(process.env.INIT_CWD ?? '.', process.argv[2]);
const WHOLE_FONT =
	require.resolve('@expo-google-fonts/noto-sans/400Regular/NotoSans_400Regular.ttf');
const SALES = clones ? 240 : 24;
const UNTAXED = [
	{ vatCategory: 'AE' },
	{ vatCategory: 'Z' },
	{ vatCategory: 'E', exemptionReason: 'Small business' },
	{ vatCategory: 'K', deliveryDate: '2031-01-02', deliveryCountry: 'BE' },
	{ vatCategory: 'G' },
	{ vatCategory: 'O' },
];

async function documentOf(shop, invoice, parameters, files) {
	const { items, text } = await shop.run(
		'getDocument',
		{ ...on(invoice), ...parameters },
		{ files },
	);
	return { refusal: text, bytes: !text && Buffer.from(items[0].binary.data.data, 'base64') };
}

/** Each sale with a credit or a refund on it, and the figures that its documents must hold, in minor units. */
async function seededSales(shop) {
	const sales = fc.sample(fc.oneof({ weight: 4, arbitrary: saleWith() }, saleWith([TAXES[0]])), {
		numRuns: SALES,
		seed: 20311,
	});
	const all = [];
	for (const [index, sale] of sales.entries()) {
		const money = moneyOf(sale.currencyCode);
		const isPrepaid = index % 4 === 0 && !sale.discountPercent && !sale.discountAmount;
		const invoice = shop.stored(
			await shop.bill(
				{ ...sale, taxCalculatedAfterDiscount: index % 20 !== 7 },
				{ amountPaid: isPrepaid ? money(100) : '' },
			),
		);
		const { total } = invoice.totals;
		const [tax, credit] = [Object.values(taxesOf(invoice)).reduce((a, b) => a + b, 0n), total / 3n];
		if (index % 2 === 0)
			await shop.one('adjust', {
				...on(invoice),
				adjustment: 'credit',
				amount: money(credit),
				deduplicationKey: 'c',
			});
		else {
			shop.account.pay(invoice);
			shop.account.refund(invoice, { amount: money(credit) });
		}
		all.push({
			invoice,
			options: UNTAXED[index % UNTAXED.length],
			due: { invoice: money(total), creditNote: money(credit) },
			tax: Number(money(tax)),
			slack: Number(money(7)),
		});
	}
	return all;
}

suite('documents', async () => {
	const { tool, checkArchivable, checkCiiSchema, checkUblSchema, brokenRules } =
		await installValidators();
	const shop = openShop(await startSimulator(), 'rest');
	const [pdfs, pictures] = [scratchFolder('pdf'), path.join(root, 'test-results/documents')];
	fs.mkdirSync(pictures, { recursive: true });
	const filesIn = (folder, start = '') =>
		fs
			.readdirSync(folder)
			.filter((name) => name.startsWith(start))
			.map((name) => path.join(folder, name));
	const textOf = (file) => tool('pdftotext', '-layout', file, '-');

	for (const [index, [name, { sale, paid, hasLogo, hasFont, parameters, says }]] of Object.entries(
		SAMPLES,
	).entries())
		await check(`the ${name} PDF says what it should, and nothing private`, async () => {
			const invoice = await shop.bill({ ...sale, number: `2031-004${index}` });
			if (paid) shop.account.pay(shop.stored(invoice), { amount: paid });
			const { bytes, refusal } = await documentOf(
				shop,
				invoice,
				parameters,
				hasLogo ? [await QRCode.toBuffer('logo')] : hasFont && [fs.readFileSync(WHOLE_FONT)],
			);
			assert.equal(refusal, undefined);
			const file = path.join(pdfs, `${name}.pdf`);
			fs.writeFileSync(file, bytes);
			tool('pdftoppm', '-png', '-r', '90', file, path.join(pictures, name));
			for (const words of says) assert.match(textOf(file), words);
			assert.doesNotMatch(textOf(file), /private remark|\[key:/);
		});

	await check('the payment code on a page can be read, and asks for its total', () => {
		ensureSystemPackages(['zbar-tools'], () => findOnPath('zbarimg'));
		tool(
			'pdftoppm',
			'-png',
			'-r',
			'200',
			'-singlefile',
			path.join(pdfs, 'german.pdf'),
			path.join(pictures, 'payment-code'),
		);
		assert.match(
			tool('zbarimg', '--quiet', '--raw', '--nodbus', path.join(pictures, 'payment-code.png')),
			/^BCD\n002\n1\nSCT\nCOBADEFFXXX\nExample Studio GmbH\nDE89370400440532013000\nEUR3077.43\n/m,
		);
	});

	const [sales, byCountry] = [await seededSales(shop), await documentsByCountry(shop)];
	for (const format of ['facturX', 'xRechnung', 'peppol']) {
		const folder = scratchFolder(format);
		for (const documentType of ['invoice', 'creditNote'])
			await check(
				`${format}: each ${documentType} holds the sale's figures, or is refused with its cause`,
				async () => {
					const refusals = {};
					for (const [index, { invoice, options, due, tax, slack }] of sales.entries()) {
						const { bytes, refusal } = await documentOf(shop, invoice, {
							...PARTIES,
							// An export must leave the EU.
							...(options.vatCategory === 'G' && {
								buyer: { ...PARTIES.buyer, countryCode: 'CH' },
							}),
							format,
							documentType,
							options,
						});
						if (refusal) {
							const [cause] =
								/before its discount|cannot share an e-invoice/.exec(refusal) ??
								assert.fail(refusal);
							refusals[cause] = (refusals[cause] ?? 0) + 1;
							continue;
						}
						const [file, pdf] = [
							path.join(folder, `${documentType}-${index}.xml`),
							path.join(pdfs, `${documentType}-${index}.pdf`),
						];
						fs.writeFileSync(format === 'facturX' ? pdf : file, bytes);
						if (format === 'facturX')
							tool('pdfdetach', '-savefile', 'factur-x.xml', '-o', file, pdf);
						const xml = fs.readFileSync(file, 'utf8');
						const figures = (names) =>
							Array.from(
								xml.matchAll(new RegExp(`<\\w+:(?:${names})(?: [^>]*)?>([^<]+)`, 'g')),
								([, figure]) => figure,
							);
						const [stated] = figures('TaxTotalAmount|TaxAmount');
						assert.deepEqual(figures('DuePayableAmount|PayableAmount'), [due[documentType]]);
						assert.ok(
							Math.abs(figures('RoundingAmount|PayableRoundingAmount')[0] ?? 0) <= slack,
							`the rounding of ${file}`,
						);
						if (documentType === 'invoice')
							assert.ok(Math.abs(stated - tax) <= slack, `the tax of ${file}`);
						if (format !== 'facturX') continue;
						const page = textOf(pdf).replaceAll(',', '');
						for (const figure of figures(
							'DuePayableAmount|CalculatedAmount|LineTotalAmount',
						).filter(Number))
							assert.ok(page.includes(figure), `${pdf} lacks ${figure}`);
					}
					const made = filesIn(folder, documentType).length;
					console.log(
						`${format} ${documentType}: ${made} made, refused ${JSON.stringify(refusals)}`,
					);
					assert.ok(made > SALES * 0.75);
				},
			);
		await check(
			`${format}: deposits, debit notes and credit notes are made for sellers in five countries`,
			async () => {
				for (const [name, invoice, parameters] of byCountry) {
					const { bytes, refusal } = await documentOf(shop, invoice, { ...parameters, format });
					assert.equal(refusal, undefined, `${name}: ${refusal}`);
					const [file, pdf] = [path.join(folder, `${name}.xml`), path.join(pdfs, `${name}.pdf`)];
					fs.writeFileSync(format === 'facturX' ? pdf : file, bytes);
					if (format === 'facturX') tool('pdfdetach', '-savefile', 'factur-x.xml', '-o', file, pdf);
					if (format === 'facturX' && name.endsWith('FR-home'))
						tool('pdftoppm', '-png', '-r', '90', pdf, path.join(pictures, name));
				}
			},
		);
		if (format !== 'peppol')
			await check(`${format}: the XML meets its schema`, () => checkCiiSchema(filesIn(folder)));
		else if (!clones)
			await check('peppol: the XML is well formed', () =>
				tool('xmllint', '--noout', ...filesIn(folder)),
			);
		else
			await check('peppol: the XML meets its schema', () => {
				checkUblSchema(clones, 'Invoice', filesIn(folder, 'invoice'));
				checkUblSchema(clones, 'CreditNote', filesIn(folder, 'creditNote'));
			});
		if (clones)
			await check(`${format}: the official rules pass every file, and fail a wrong one`, () => {
				fs.writeFileSync(
					path.join(folder, 'wrong.xml'),
					fs
						.readFileSync(filesIn(folder)[0], 'utf8')
						.replace(/(PayableAmount[^>]*>)/, '$19')
						.replace(/<(\w+:BuyerReference)>.*?<\/\1>/, ''),
				);
				const { 'wrong.xml': caught = [], ...broken } = brokenRules(clones, format, folder);
				assert.deepEqual(
					[...new Set(Object.values(broken).flat())],
					[],
					`${Object.keys(broken).length} files break: ${[...new Set(Object.values(broken).flat())].join('\n')}`,
				);
				assert.equal(new Set(caught.map((rule) => rule.split(' ')[0])).size, 2, caught.join('\n'));
			});
	}
	await check('every PDF is PDF/A-3b', () => checkArchivable(filesIn(pdfs)));
	if (!clones)
		console.log(
			"The official rules and Peppol's schema were NOT run. To run them, name a folder with their clones: see docs/testing.md.",
		);
});
