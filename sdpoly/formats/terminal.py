"""Find out what a stream can show, where a file never has colour or a window."""

import os
import stat
from contextlib import suppress
from typing import TextIO

from rich.console import Console

PAGE_WIDTH, PAGE_HEIGHT = 80, 25  # of a file, or of a window whose size is unknown
SENSIBLE_WIDTHS = range(8, 100_000)  # any other value of COLUMNS is ignored


def console_for(out: TextIO) -> Console:
    """Return rich's console for a stream, which under NO_COLOR writes no escape code at all."""
    is_file = stat.S_ISREG(os.fstat(out.fileno()).st_mode)
    width = PAGE_WIDTH if is_file and not has_edge(out) else _asked_width() or _window_width(out)

    def console(is_plain: bool) -> Console:
        return Console(
            file=out,
            color_system=None if is_plain else "auto",
            width=width,
            height=PAGE_HEIGHT,  # with both given, rich reads neither from the environment
            markup=False,
            highlight=False,
        )

    found = console(is_plain=is_file or bool(os.environ.get("NO_COLOR")))
    # The classic console of Windows would show the escape codes of captured text as they are.
    return console(is_plain=True) if found.legacy_windows else found


def has_edge(out: TextIO) -> bool:
    """Tell whether lines must fit a width, as on a terminal or on standard output with COLUMNS."""
    return out.isatty() or (out.fileno() == 1 and _asked_width() is not None)


def can_print(out: TextIO, text: str) -> bool:
    try:
        text.encode(out.encoding or "ascii")
    except UnicodeEncodeError:
        return False
    return True


def _asked_width() -> int | None:
    with suppress(ValueError):
        if (width := int(os.environ.get("COLUMNS", ""))) in SENSIBLE_WIDTHS:
            return width
    return None


def _window_width(out: TextIO) -> int:
    """Return the width of the stream's terminal, or failing that of any standard stream's."""
    for descriptor in (out.fileno(), 0, 1, 2):
        with suppress(OSError):
            return max(os.get_terminal_size(descriptor).columns or PAGE_WIDTH, SENSIBLE_WIDTHS[0])
    return PAGE_WIDTH
