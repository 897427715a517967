"""What a stream can show. A file has no colour and no window, whatever the environment says."""

import os
import stat
from typing import TextIO

from rich.console import Console

PAGE = 80  # the width of a file


def console_for(out: TextIO) -> Console:
    """With NO_COLOR there are no escape codes at all, not even for bold."""
    is_file = stat.S_ISREG(os.fstat(out.fileno()).st_mode)
    plain = is_file or bool(os.environ.get("NO_COLOR"))
    return Console(
        file=out,
        color_system=None if plain else "auto",
        width=PAGE if is_file and not has_edge(out) else None,
        markup=False,
        highlight=False,
    )


def has_edge(out: TextIO) -> bool:
    """A terminal has one, and COLUMNS draws one for standard output."""
    return out.isatty() or (out.fileno() == 1 and os.environ.get("COLUMNS", "").isdigit())


def can_print(out: TextIO, text: str) -> bool:
    try:
        text.encode(out.encoding or "ascii")
    except UnicodeEncodeError:
        return False
    return True
