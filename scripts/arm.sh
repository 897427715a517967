#!/usr/bin/env bash
# Run the arithmetic tests and the self-test on the real aarch64 wheels, under qemu-user.
# For Debian or Ubuntu with qemu-user installed. It needs no root: Debian's arm64 Python is
# unpacked into .arm/, and apt keeps its lists there too.
set -euo pipefail
cd "$(dirname "$0")/.."
arm=$PWD/.arm
command -v qemu-aarch64 > /dev/null || { echo "install qemu-user first" >&2; exit 2; }

if [ ! -e "$arm/ready" ]; then
    mkdir -p "$arm"/{lists,archives}/partial "$arm/root"
    : > "$arm/status"
    apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Debug::NoLocking=1
        -o Dir::State::lists="$arm/lists" -o Dir::State::status="$arm/status" -o Dir::Cache="$arm")
    "${apt[@]}" update
    "${apt[@]}" install --yes --download-only --no-install-recommends python3 libstdc++6
    for package in "$arm"/archives/*.deb; do dpkg-deb -x "$package" "$arm/root"; done
    [ -e "$arm/root/lib" ] || ln -s usr/lib "$arm/root/lib"
    version=$(readlink "$arm/root/usr/bin/python3")
    .venv/bin/python -m pip install --quiet --disable-pip-version-check --target "$arm/wheels" \
        --platform manylinux2014_aarch64 --platform manylinux_2_28_aarch64 \
        --python-version "${version#python}" --only-binary :all: \
        click gmpy2 mpmath rich psutil webencodings hypothesis pytest
    touch "$arm/ready"
fi

python() { PYTHONPATH=$arm/wheels qemu-aarch64 -L "$arm/root" "$arm/root/usr/bin/python3" "$@"; }
python -c 'import platform, gmpy2; print(platform.machine(), "gmpy2", gmpy2.version())'
python -m sdpoly selftest
python -m pytest -q -p no:cacheprovider tests/series tests/engines/formula \
    tests/engines/test_{guards,duplex2,statistics,weights}.py tests/asymptotics/test_{intervals,steps}.py
