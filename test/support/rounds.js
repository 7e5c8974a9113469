/** Of a long seeded test, `npm test` plays the first tenth, and `npm run test:seeded` all of it. */
const rounds = (all) => (process.env.ALL_ROUNDS ? all : all / 10);

module.exports = { rounds };
