"""Write a command that a message advises, so that the user's own shell will take it."""

import re
import sys
from collections.abc import Sequence

_PLAIN = re.compile(r"[\w./\\:=+*?-]+")  # a word that cmd.exe leaves alone: a\b.csv, but not 10^9


def command_line(words: Sequence[str]) -> str:
    """Join the words, with double quotes where Windows needs them, and single ones elsewhere."""
    if sys.platform == "win32":
        from subprocess import list2cmdline

        # A word that starts with a space is always quoted, and that space is then taken out.
        return " ".join(
            x if _PLAIN.fullmatch(x) else '"' + list2cmdline([f" {x}"])[2:] for x in words
        )
    from shlex import join

    return join(words)
