# Runs each row of docs/platforms.md on heapfs, and on the real disk of each system against that system's column.
# This workflow has been checked with actionlint, but it has never run.
name: platforms

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  behaviours:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          # The Windows and macOS columns describe the newest libuv.
          node-version: 24
          check-latest: true
          cache: npm
      - run: npm ci

      # EXDEV takes a second volume. Linux has /dev/shm.
      - name: Attach a second volume on macOS
        if: runner.os == 'macOS'
        run: |
          hdiutil create -size 16m -fs APFS -volname other "$RUNNER_TEMP/other.dmg"
          hdiutil attach "$RUNNER_TEMP/other.dmg"
          echo "HEAPFS_OTHER_VOLUME=/Volumes/other" >> "$GITHUB_ENV"
      - name: Attach a second volume on Windows
        if: runner.os == 'Windows'
        run: |
          Set-Content "$env:RUNNER_TEMP\other.txt" @(
            "create vdisk file=$env:RUNNER_TEMP\other.vhdx maximum=64 type=expandable"
            'attach vdisk'
            'create partition primary'
            'format fs=ntfs quick'
            'assign letter=V'
          )
          diskpart /s "$env:RUNNER_TEMP\other.txt"
          Add-Content $env:GITHUB_ENV 'HEAPFS_OTHER_VOLUME=V:\'

      - run: npm run test:platforms
