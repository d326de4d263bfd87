name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          # The last one is the default python3.
          python-version: |
            3.9
            3.13
            3.11
      - run: .ci/run

  firmware:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: sudo apt-get update && sudo apt-get install -y mtools dosfstools
      - name: Download the official builds
        run: |
          ./dev test --collect-only -m firmware >/dev/null
          .venv/bin/python -m tests.firmware.boards | while read -r variable board version; do
            file=adafruit-circuitpython-$board-en_US-$version.uf2
            curl --fail --location --output "$RUNNER_TEMP/$file" \
              "https://downloads.circuitpython.org/bin/$board/en_US/$file"
            echo "$variable=$RUNNER_TEMP/$file" >>"$GITHUB_ENV"
          done
      - run: ./dev test -m firmware
