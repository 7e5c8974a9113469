module.exports = {
	roots: ['test'],
	// The tests run what ships, the compiled package in dist, and each worker loads it and n8n once.
	runner: 'jest-light-runner',
	transform: {},
	maxWorkers: 2,
};
