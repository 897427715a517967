"""Write hints, warnings and errors to standard error."""

import os
import re
import sys
from contextlib import suppress

import click

_COMMAND = re.compile(r"""['"]sdpoly .*['"]|(?<=run: ).*""")  # advice such as 'sdpoly gf'


def has_terminal() -> bool:
    return bool(sys.stderr and sys.stderr.isatty())


def width() -> int:
    """Return the columns that a line may fill on the terminal, without starting another."""
    with suppress(OSError, ValueError):
        return (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1
    return 79


def say(message: str) -> None:
    """Write a message as one line, or on a terminal as lines that break between words."""
    # A user's text may be in it, and a terminal must not obey its control codes.
    message = "".join(c if c.isprintable() else repr(c)[1:-1] for c in message)
    if has_terminal() and len(message) > width():
        from textwrap import fill

        # An advised command stays whole, so that it can be pasted.
        glued = _COMMAND.sub(lambda command: command[0].replace(" ", "\0"), message)
        lines = fill(glued, max(width(), 1), break_long_words=False, break_on_hyphens=False)
        message = lines.replace("\0", " ")
    write(message + "\n")


def write(text: str) -> None:
    with suppress(OSError):
        click.echo(text, err=True, nl=False)


def erase_line() -> None:
    """Blank the terminal's current line. Spaces do so on every console, as escape codes do not."""
    write(f"\r{'':{width()}}\r")
