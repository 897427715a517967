"""Find out what a stream can show. rich knows that, but a file never has colour or a window."""

import os
import stat
from typing import TextIO

from rich.console import Console
from rich.style import Style

PAGE_WIDTH, LEAST_WIDTH = 80, 8  # of a file; and of any window, however narrow it says it is


def console_for(out: TextIO) -> Console:
    """Return rich's console for a stream."""
    is_file = stat.S_ISREG(os.fstat(out.fileno()).st_mode)
    console = Console(file=out, force_terminal=False if is_file else None)
    console.width = PAGE_WIDTH if is_file and not has_edge(out) else max(console.width, LEAST_WIDTH)
    return console


def styled(console: Console, text: str, style: str) -> str:
    """Return the text with the escape codes for a style, if the console takes any."""
    is_plain = console.no_color or console.legacy_windows or not console.color_system
    return text if is_plain else Style.parse(style).render(text)


def has_edge(out: TextIO) -> bool:
    """Tell whether lines must fit a width, as on a terminal or on standard output with COLUMNS."""
    return out.isatty() or (out.fileno() == 1 and "COLUMNS" in os.environ)


def can_print(out: TextIO, text: str) -> bool:
    try:
        text.encode(out.encoding or "ascii")
    except UnicodeEncodeError:
        return False
    return True
