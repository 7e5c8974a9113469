// Loaded into n8n by EXTERNAL_HOOK_FILES. It stretches two moments that otherwise last milliseconds.
const fs = require('node:fs');
const { createRequire } = require('node:module');
const { setTimeout: delay } = require('node:timers/promises');

const fromN8n = createRequire(fs.realpathSync(process.argv[1]));
const { MessageEventBus } = fromN8n('../dist/eventbus/message-event-bus/message-event-bus');

// From n8n's last look for running executions until its exit.
const { close } = MessageEventBus.prototype;
MessageEventBus.prototype.close = async function () {
	await delay(4000);
	await close.call(this);
};

// From a trigger's answer until its execution counts as running.
async function beforeRun() {
	console.log('About to run');
	await delay(1500);
}

module.exports = { workflow: { preExecute: [beforeRun] } };
