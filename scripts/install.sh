#!/bin/sh
# Make .venv hold sdpoly and these extras, such as plot,xlsx. It does nothing if that is so already.
# It talks on standard error, so that `make run > counts.csv` holds only counts.
set -eu
cd "$(dirname "$0")/.."
exec >&2
python=${PYTHON:-python3}
extras=${1:-}

fail() {
    echo "sdpoly: $1"
    exit 1
}

# An environment works only in the folder, and with the Python, that it was made for.
identity() {
    pwd -P
    .venv/bin/python -c 'import sys, importlib.util as u; print(sys.version, bool(u.find_spec("pip")))'
}

install_venv() {
    echo "Python's venv module is missing. Installing Debian's package python3-venv."
    command -v apt-get > /dev/null || fail "install Python 3.10 or later, with venv and pip"
    if [ "$(id -u)" != 0 ]; then
        command -v sudo > /dev/null || fail "as root, run: apt-get install python3-venv"
        set -- sudo
    fi
    "$@" apt-get update -qq || true  # the lists that it has may do
    "$@" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes python3-venv ||
        fail "as root, run: apt-get install python3-venv"
}

if [ ! -f .venv/.identity ] || [ "$(identity 2> /dev/null)" != "$(cat .venv/.identity)" ]; then
    "$python" -c 'import ensurepip, venv' 2> /dev/null || install_venv
    "$python" -c 'import sys; sys.exit(sys.version_info < (3, 10))' ||
        fail "it needs Python 3.10 or later; name one, as in: make run PYTHON=python3.12"
    if [ -e .venv ]; then
        echo "Making .venv again, since it is stale or has been moved."
    else
        echo "Making a Python environment in .venv."
    fi
    rm -rf .venv
    "$python" -m venv .venv
    identity > .venv/.identity
fi

wanted=$(cksum < pyproject.toml)
stamp=.venv/.installed-$extras
found='import sys, importlib.util as u; sys.exit(not all(map(u.find_spec, sys.argv[1:])))'
if [ "$(cat "$stamp" 2> /dev/null)" != "$wanted" ] || [ ! -x .venv/bin/sdpoly ] ||
    ! .venv/bin/python -c "$found" click gmpy2 mpmath psutil rich webencodings; then
    echo "Installing sdpoly${extras:+ with the extras $extras}, and its libraries. This may take a minute."
    .venv/bin/python -m pip install --quiet --disable-pip-version-check --editable ".${extras:+[$extras]}"
    .venv/bin/python -m compileall -q sdpoly
    echo "$wanted" > "$stamp"
    [ -n "$extras" ] || echo "To have the command sdpoly in this shell, type: . scripts/setup.sh"
fi
