# Publishes the version of a tag such as v1.2.3 to npm, with provenance, once the tests pass.
# It needs no token: in the package's settings on npm, name this workflow and its environment as a trusted publisher.
# package.json must have a `repository` that names this repository, or npm refuses the provenance.
# This workflow has been checked with actionlint, but it has never run.
name: publish

on:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/test.yml

  publish:
    needs: test
    runs-on: ubuntu-latest
    timeout-minutes: 15
    environment: npm
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          # Its npm is new enough for trusted publishing.
          node-version: 24
          check-latest: true
      - name: Check that the tag names the package's version
        run: test "$GITHUB_REF_NAME" = "v$(node -p "require('./package.json').version")"
      - run: npm ci
      - run: npm run check:api
      - run: npm run check:docs
      - name: Publish, and keep a pre-release away from the tag `latest`
        run: npm publish --provenance --access public --tag "$TAG"
        env:
          TAG: ${{ contains(github.ref_name, '-') && 'next' || 'latest' }}
