name: test

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

concurrency:
  group: test-${{ github.ref }}
  cancel-in-progress: true

jobs:
  lint-and-test:
    # Without micromamba, so the tests meet the newer Kubernetes of e2e/tools/go.mod here.
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/cache@v4
        with:
          path: |
            ~/.cache/keystead
            ~/.cache/go-build
          key: test-tools-${{ hashFiles('e2e/tools/**', 'e2e/python/*.txt', 'scripts/**') }}
          restore-keys: test-tools-
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: .ci/run
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: screenshots
          path: target/screenshots
          if-no-files-found: ignore
