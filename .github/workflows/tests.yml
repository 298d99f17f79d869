# UNTRIED: this workflow has never been run, and nor has macrodrift on macOS or Windows.
name: tests (untried)

on: [push, pull_request]

permissions:
  contents: read

env:
  MACRODRIFT_OFFLINE: "1"

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        # The oldest and the newest for which every locked package has a wheel.
        python: ["3.11", "3.13"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: python run.py test
        env:
          PYTHONWARNDEFAULTENCODING: "1"
      - run: python run.py --quick

  oldest-dependencies:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: pip install uv && uv venv
      - run: uv pip install --resolution lowest-direct --editable ".[test]"
      - run: .venv/bin/pytest

  everything:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
      - run: .ci/run
