# Set up and enter an environment with sdpoly and its extras. From the clone's top folder:
#
#     . scripts/setup.sh
#
# It is sourced, so that this shell finds `sdpoly`. Source it again in each new shell.

sdpoly_setup() {
    if [ ! -x .venv/bin/pip ]; then
        if ! python3 -c 'import ensurepip' 2> /dev/null; then
            echo "Python's venv module is missing. Installing the package python3-venv with apt." >&2
            if [ "$(id -u)" = 0 ]; then set --; else set -- sudo; fi
            "$@" apt-get update -qq && "$@" apt-get install -qq --yes python3-venv || return
        fi
        python3 -m venv .venv || return
    fi
    if [ ! .venv/.extras -nt pyproject.toml ]; then
        .venv/bin/python -m pip install --quiet --disable-pip-version-check --editable '.[plot,xlsx]' || return
        touch .venv/.extras
    fi
    . .venv/bin/activate
}

sdpoly_setup
