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
      - uses: actions/checkout@v6
      # The workspace's `rust-version`, so that a new clippy lint does not fail an old change.
      - run: rustup toolchain install 1.95.0 --profile minimal && rustup default 1.95.0
      - run: .ci/run

  packages:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        include:
          # An executable needs a glibc as new as the one that it was built with.
          - os: ubuntu-latest
            container: rust:1.95-bookworm
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      # The golden files hold offsets.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - run: rustup toolchain install 1.95.0 --profile minimal && rustup default 1.95.0
      - run: cargo xtask dist
      # What is tested here is what is kept, so it is the optimised build.
      - run: node --test js/tests/*.test.mjs
        env:
          STRAIT_DIST: ${{ github.workspace }}/target/dist
      # An artifact keeps no permissions, and a tar file does.
      - run: tar -cf strait-${{ matrix.os }}.tar -C target/dist .
      - uses: actions/upload-artifact@v7
        with:
          name: strait-${{ matrix.os }}
          path: strait-${{ matrix.os }}.tar
      - run: cargo test --workspace --exclude xtask --no-fail-fast
