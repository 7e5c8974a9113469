const { checkSandbox } = require('./check');

checkSandbox(process.env, console.log).then(process.exit);
