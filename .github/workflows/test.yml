# The tests, the package checks and the user projects, on each system and each supported Node.
# This workflow has been checked with actionlint, but it has never run.
name: test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
        node: [20, 22, 24, 26]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    steps:
      - name: Keep line endings as they are committed
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - name: Make the /tmp that the user projects watch for escaped writes
        if: runner.os == 'Windows'
        run: mkdir -p /c/tmp "${GITHUB_WORKSPACE:0:1}:/tmp"
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - id: install
        run: npm ci
      - run: npm test

      # One failure does not hide the next.
      - run: npm run check:package
        if: ${{ !cancelled() && steps.install.outcome == 'success' }}
      - name: Run the user projects' cases for this Node
        run: npm run test:projects -- "Node ${{ matrix.node }}"
        if: ${{ !cancelled() && steps.install.outcome == 'success' }}
        env:
          # With it set, the script asks for the folder of every Node.
          CI: ''
