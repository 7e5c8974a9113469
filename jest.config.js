module.exports = {
	roots: ['test'],
	// The tests run what ships: the compiled package in dist.
	transform: {},
	testTimeout: 60_000,
	// Many tests wait out real back-off, so they run side by side.
	maxWorkers: 2,
	maxConcurrency: 25,
};
