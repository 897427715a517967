#!/bin/sh
# Install sdpoly with its extras, and put it on this shell's path. From any folder:
#
#     . path/to/scripts/setup.sh
#
# Only a file that is sourced can change the shell. Source it again in each new one.

# Each shell has its own way to name the file that it is reading.
if [ -n "${BASH_VERSION:-}" ]; then
    eval 'sdpoly_file=${BASH_SOURCE[0]}; [ "$sdpoly_file" != "$0" ]' && sdpoly_sourced=yes
elif [ -n "${ZSH_VERSION:-}" ]; then
    eval 'sdpoly_file=${(%):-%x}; [[ $ZSH_EVAL_CONTEXT = *:file* ]]' && sdpoly_sourced=yes
elif [ "${0##*/}" = setup.sh ]; then
    sdpoly_file=$0
else
    sdpoly_sourced=yes
    sdpoly_file=$(readlink /proc/$$/fd/* 2> /dev/null | grep '/scripts/setup.sh$' || echo scripts/setup.sh)
fi

sdpoly_setup() {
    set -- "$(CDPATH='' cd -- "$(dirname -- "$sdpoly_file")/.." > /dev/null && pwd -P)" "${sdpoly_sourced:-}"
    unset sdpoly_file sdpoly_sourced
    sh "$1/scripts/install.sh" plot,xlsx || return
    if [ -n "$2" ]; then
        . "$1/.venv/bin/activate"
    else
        echo "sdpoly is installed. To put it on this shell's path, type:" >&2
        printf '\n    . "%s"\n\n' "$1/scripts/setup.sh" >&2
    fi
}

sdpoly_setup
