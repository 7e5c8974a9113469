/** Of a long seeded test, `npm test` plays the first tenth, and `npm run test:seeded` all of it or the share that is set. */
const SHARE = Number(process.env.SEEDED_SHARE);
const IS_LONG_RUN = SHARE > 0;

const rounds = (all, few = all / 10) => (IS_LONG_RUN ? Math.ceil(all * SHARE) : few);

module.exports = { IS_LONG_RUN, rounds };
