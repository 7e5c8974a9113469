const fs = require('node:fs');
const path = require('node:path');
const { root } = require('../../scripts/shell');
const { credentials, invoice, poller, trigger } = require('../support/descriptions');

const N8NS_OWN = ['Settings', 'Community nodes', 'Execute step', 'On Error'];
const filesIn = (folder, ending) =>
	fs
		.readdirSync(path.join(root, folder), { recursive: true })
		.filter((name) => name.endsWith(ending))
		.map((name) => path.join(folder, name));
const PAGES = ['README.md', ...filesIn('docs', '.md')];
const read = (file) => fs.readFileSync(path.resolve(root, file), 'utf8');
const prose = (file) => read(file).replace(/```[^]*?```/g, '');
const all = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);

const anchorsOf = (file) =>
	all(prose(file), /^#+ (.+)$/gm).map((title) =>
		title
			.toLowerCase()
			.replace(/[^\w -]/g, '')
			.replaceAll(' ', '-'),
	);

const namesIn = (field) => [
	field.displayName ?? field.name,
	field.placeholder,
	...(field.properties ?? field.options ?? field.values ?? field.modes ?? []).flatMap(namesIn),
];
const NAMES = new Set([
	...N8NS_OWN,
	...[invoice, trigger, poller, ...credentials].flatMap(namesIn),
]);

describe.each(PAGES)('%s', (page) => {
	it('has no broken link', () => {
		const isBroken = (link) => {
			const [name, anchor] = link.split('#');
			const file = name ? path.resolve(root, path.dirname(page), name) : page;
			return (
				!fs.existsSync(path.resolve(root, file)) || (anchor && !anchorsOf(file).includes(anchor))
			);
		};
		expect(all(prose(page), /\]\(([^)]+)\)/g).filter(isBroken)).toEqual([]);
	});

	it('puts in bold only whole sentences and names that the editor has', () => {
		const names = all(prose(page), /\*\*(.+?)\*\*/g).filter((text) => !text.endsWith('.'));
		expect(names.flatMap((text) => text.split(' → ')).filter((name) => !NAMES.has(name))).toEqual(
			[],
		);
	});
});

it('every picture and every example is in the manual, and each example says what to change', () => {
	const manual = PAGES.map(read).join();
	const examples = filesIn('examples', '.json');
	const files = [...examples, ...filesIn('docs/pictures', '.png')];
	expect(files.filter((file) => !manual.includes(`/${path.basename(file)})`))).toEqual([]);
	expect(examples.filter((file) => !read(file).includes('What to change'))).toEqual([]);
});

it('never advises publishing again without unpublishing first, which does nothing', () => {
	const texts = [...PAGES.map(read), JSON.stringify([trigger, poller])];
	const advice = texts.flatMap((text) => all(text, /([^.]*publish(?:ed| it)? again)/gi));
	expect(advice.filter((sentence) => !/unpublish/i.test(sentence))).toEqual([]);
});
