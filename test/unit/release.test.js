const { gapsIn } = require('../../scripts/checkRelease');

const READY = {
	homepage: 'https://github.com/owner/name',
	repository: { url: 'git+https://github.com/owner/name.git' },
	author: { name: 'Owner', email: 'owner@users.noreply.github.com' },
};

it('a release needs a repository and an author who can be reached', () => {
	expect(gapsIn(READY)).toEqual([]);
	expect(gapsIn({ ...READY, repository: undefined })).toEqual([
		expect.stringContaining('"repository"'),
	]);
	expect(gapsIn({ ...READY, homepage: 'https://example.com' })).toEqual([
		expect.stringContaining('"homepage"'),
	]);
	for (const email of [undefined, 'none@none.invalid', 'a@example.com', 'a@b.example'])
		expect(gapsIn({ ...READY, author: { name: 'A', email } })).toEqual([
			expect.stringContaining('"author"'),
		]);
});
