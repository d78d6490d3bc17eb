name: Test

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm run lint
      - run: npm run typecheck
      - run: npm run format:check
      - run: npm test
        env:
          TEST_CONSUMERS: "1"
          TEST_SLOW: "1"

  # Many other tests use the shell, the links and the signals of Linux.
  others:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: macos-latest
            tests: cases machines/surroundings machines/state
          - os: windows-latest
            tests: cases machines/windows
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm run demo
      - run: npm test --prefix packages/cli -- ${{ matrix.tests }}
        shell: bash
