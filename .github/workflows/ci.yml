name: Test and publish

on:
  pull_request:
  push:
    branches: [main]
    tags: ['v*']

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - uses: actions/cache@v4
        with:
          path: ~/.cache/n8n-nodes-paypal-invoicing
          key: n8n-${{ runner.os }}-${{ hashFiles('scripts/installN8n.js') }}
      - run: npm test
      - run: npm run format:check && npm run lint && npm run typecheck && npm run docs -- --check
      - run: npm run scan
      - run: npm run test:seeded && npm run test:limits
      - run: npm run test:faults
      - run: npm run demo -- --check
      - run: npm run demo -- --check --n8n 1
      - run: npm run test:n8n

  publish:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - name: Check that the tag is the package's version
        run: test "v$(node -p "require('./package.json').version")" = "$GITHUB_REF_NAME"
      - run: node scripts/checkRelease.js
      - run: npm ci --ignore-scripts
      # Signs in through npm's trusted publishing, so no token is stored.
      - run: npm publish --provenance --access public
