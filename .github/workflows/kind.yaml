name: kind

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

concurrency:
  group: kind-${{ github.ref }}
  cancel-in-progress: true

jobs:
  e2e:
    # The runner has Docker, kind, Chrome, Node.js and rustup.
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/cache@v4
        with:
          path: ~/.cache/keystead
          key: tools-${{ hashFiles('e2e/tools/go.mod') }}
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: make e2e-kind
