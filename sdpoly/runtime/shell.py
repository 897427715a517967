"""Write a command that a message advises, so that the user's own shell will take it."""

import sys
from collections.abc import Sequence


def command_line(words: Sequence[str]) -> str:
    """Join the words, with double quotes where Windows needs them, and single ones elsewhere."""
    if sys.platform == "win32":
        from subprocess import list2cmdline

        return list2cmdline(words)
    from shlex import join

    return join(words)
