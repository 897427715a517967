"""What a stream can show."""

import os
from typing import TextIO

from rich.console import Console


def console_for(out: TextIO) -> Console:
    """With NO_COLOR there are no escape codes at all, not even for bold."""
    plain = bool(os.environ.get("NO_COLOR"))
    return Console(file=out, color_system=None if plain else "auto", markup=False, highlight=False)


def can_print(out: TextIO, text: str) -> bool:
    try:
        text.encode(out.encoding or "ascii")
    except UnicodeEncodeError:
        return False
    return True
