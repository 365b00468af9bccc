name: CI

on:
  push:
    branches: [main]
  pull_request:
  release:
    types: [published]

permissions:
  contents: read

jobs:
  # The README's two commands, on each system.
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci
      - run: node bin/marxan-exact.js testdata/example
      - run: npm test

  build:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      # It fetches the tools that sign the macOS executables.
      - uses: mamba-org/setup-micromamba@v2
      - run: npm ci
      - run: npm run format:check && npm run lint && npm run typecheck
      - run: npm run release
      - uses: actions/upload-artifact@v4
        with:
          name: archives
          path: |
            release/marxan-exact-*
            release/SHA256SUMS
          compression-level: 0
          retention-days: 7

  # Each archive is unpacked on its own system, solves both examples, and prepares and maps a project.
  try:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: win-x64, os: windows-latest }
          - { platform: macos-arm64, os: macos-latest }
          - { platform: macos-x64, os: macos-15-intel }
          - { platform: linux-x64, os: ubuntu-latest }
          - { platform: linux-arm64, os: ubuntu-24.04-arm }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 10
    defaults:
      run:
        shell: bash
    env:
      PLATFORM: ${{ matrix.platform }}
    steps:
      - uses: actions/checkout@v4
        with:
          sparse-checkout: testdata/prepared
      - uses: actions/download-artifact@v4
        with:
          name: archives
      - if: runner.os == 'Windows'
        run: 7z x marxan-exact-*-"$PLATFORM".zip
      - if: runner.os != 'Windows'
        run: tar -xzf marxan-exact-*-"$PLATFORM".tar.gz
      - if: runner.os == 'macOS'
        run: codesign --verify --verbose marxan-exact-*-"$PLATFORM"/marxan-exact
      - run: |
          cd marxan-exact-*-"$PLATFORM"
          ./marxan-exact example
          ./marxan-exact example-zones
          ./marxan-exact prepare --units ../testdata/prepared/polygons-utm/geometry.gpkg --features id --out mapped
          ./marxan-exact mapped
          ./marxan-exact map mapped --out plan.tif

  attach:
    if: github.event_name == 'release'
    needs: [test, try]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: archives
      - run: gh release upload "$TAG" marxan-exact-* SHA256SUMS --clobber
        env:
          GH_REPO: ${{ github.repository }}
          GH_TOKEN: ${{ github.token }}
          TAG: ${{ github.event.release.tag_name }}
