# shellcheck shell=bash
# A few seconds of the checkpoint reader under libFuzzer.
make BUILD=build/ci fuzz FUZZ_SECONDS=5 2>&1 | tail -n 40 | grep -v '^#[0-9]\|^"'
