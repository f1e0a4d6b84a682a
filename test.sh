#!/usr/bin/env bash
# Runs every test, Rust and Python. It needs cargo and Python 3.10 or later, and keeps all that it
# installs under target/.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"
source .ci/venv.sh

cargo test --workspace --locked
maturin develop --locked --quiet
pytest
