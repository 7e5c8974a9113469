/** `npm test` plays the first of the seeded histories, and `npm run test:histories` all of them. */
module.exports = { HISTORIES: process.env.ALL_HISTORIES ? 1000 : 200 };
