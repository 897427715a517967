#!/usr/bin/env bash
# Run the self-test, the arithmetic tests and the tests of Windows's own faults on a real Windows
# Python, under Wine. It needs Debian's wine and wine64, and micromamba, which fetches conda-forge's
# build of Python. All that it installs goes into .windows/. With arguments, it runs Python on those.
set -euo pipefail
cd "$(dirname "$0")/.."
home=$PWD/.windows
for program in wine micromamba; do
    command -v $program > /dev/null || { echo "install $program first" >&2; exit 2; }
done

if [ ! -e "$home/ready" ]; then
    micromamba create --yes --quiet --channel conda-forge --platform win-64 --prefix "$home/python" \
        python=3.11
    # pip judges a wheel's own needs by this system, so those for Windows are named too.
    .venv/bin/python -m pip install --quiet --disable-pip-version-check --target "$home/wheels" \
        --platform win_amd64 --python-version 3.11 --only-binary :all: \
        click gmpy2 mpmath rich webencodings openpyxl hypothesis pytest colorama psutil
    touch "$home/ready"
fi

export WINEPREFIX=$home/wine WINEDEBUG=-all
# Use Python's own C library, which has functions that Wine's lacks. Download and debug nothing.
export WINEDLLOVERRIDES="ucrtbase=n,b;mscoree,mshtml,winedbg.exe="
export WINEPATH="Z:$home/python;Z:$home/python/Library/bin" PYTHONPATH="Z:$home/wheels;Z:$PWD"
export PYTHONPYCACHEPREFIX="Z:$home/compiled"

# Under Wine, Python does not start if a standard stream is a plain file.
python() { wine "$home/python/python.exe" "$@" < /dev/null 2>&1 | cat; }

if [ $# -gt 0 ]; then
    python "$@"
    exit
fi
python -c 'import sys, gmpy2; print(sys.platform, sys.version, "gmpy2", gmpy2.version())'
python -m sdpoly selftest
python -m pytest -q -p no:cacheprovider --collect-only tests | tail -n 1  # every module imports
python -m pytest -q -p no:cacheprovider tests/series tests/engines/formula \
    tests/engines/test_{guards,duplex2,statistics,weights}.py tests/asymptotics/test_{intervals,steps}.py \
    tests/verify/test_{forms,saved}.py tests/cli/test_windows.py
