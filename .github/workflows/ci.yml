name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      # The workspace's `rust-version`, so that a new clippy lint does not fail an old change.
      - run: rustup toolchain install 1.95.0 --profile minimal && rustup default 1.95.0
      - run: .ci/run

  packages:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      # The golden files hold offsets.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: rustup toolchain install 1.95.0 --profile minimal && rustup default 1.95.0
      - run: cargo xtask dist
      # What is tested here is what is kept, so it is the optimised build.
      - run: node --test js/tests/*.test.mjs
        env:
          STRAIT_DIST: ${{ github.workspace }}/target/dist
      - uses: actions/upload-artifact@v4
        with:
          name: strait-${{ matrix.os }}
          path: target/dist
      - run: cargo test --workspace --exclude xtask --no-fail-fast
