// For suites that own processes such as n8n, which Jest's sandbox could not clean up on Ctrl-C.
const counts = { passed: 0, failed: 0 };

async function check(name, work) {
	const started = Date.now();
	try {
		await work();
		counts.passed++;
		const seconds = Math.round((Date.now() - started) / 1000);
		console.log(`ok   ${name}${seconds > 1 ? ` (${seconds} s)` : ''}`);
	} catch (error) {
		counts.failed++;
		console.log(`FAIL ${name}\n${error.stack}`);
	}
}

/** Runs a suite, prints its counts and ends the process. */
async function suite(name, work) {
	try {
		await work();
	} catch (error) {
		counts.failed++;
		console.log(`FAIL ${error.stack}`);
	}
	console.log(`${name}: ${counts.passed} passed, ${counts.failed} failed`);
	process.exit(counts.failed === 0 && counts.passed > 0 ? 0 : 1);
}

module.exports = { check, suite };
