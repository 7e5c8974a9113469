// Runs before `npm publish`, and refuses a release that lacks what only its publisher can supply.
const RESERVED = /(^|[.@/])example(\.(com|org|net))?($|[/:])|\.(invalid|test|localhost)$/;

function gapsIn({ repository, author, homepage = '' }) {
	const { name, email = '' } = author ?? {};
	const url = repository?.url ?? '';
	return [
		(!url.startsWith('git+https://') || RESERVED.test(url)) &&
			'"repository": { "type": "git", "url": "git+https://…" }, the public repository that builds the release',
		(!name || !email.includes('@') || RESERVED.test(email)) &&
			'"author": { "name": "…", "email": "…" }, with an address that reaches the maintainer',
		(!homepage.startsWith('https://') || RESERVED.test(homepage)) &&
			'"homepage": "https://…", the page of that repository or of the package on npm',
	].filter(Boolean);
}

if (require.main === module) {
	const gaps = gapsIn(require('../package.json'));
	if (gaps.length > 0) {
		console.error(['Not released. Add to package.json, and commit:', ...gaps].join('\n  '));
		process.exit(1);
	}
}

module.exports = { gapsIn };
