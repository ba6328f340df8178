name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: actions/cache@v6
        with:
          path: |
            ~/.cache/dagwatt
            ~/.cargo/registry
          key: test-${{ hashFiles('Cargo.lock', 'scripts/lib/tools.sh') }}
          restore-keys: test-
      - run: .ci/run
