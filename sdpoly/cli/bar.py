"""Draw the progress bar on standard error, from a thread of its own.

rich only lays the line out. Its own way to redraw and erase one goes through standard output on a
classic Windows console, and so fails when that is a pipe.
"""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from sdpoly.cli import messages
from sdpoly.runtime import progress, ticker

DELAY = 0.5  # shorter work shows no bar, and does not pay for importing rich
LENGTH = 26  # of the bar itself, which leaves room in 80 columns for the longest label


@contextmanager
def progress_bar(meter: progress.Meter) -> Iterator[None]:
    """Show the meter as a bar during the block, and erase it afterwards."""
    began, is_shown = time.monotonic(), False

    def paint() -> None:
        nonlocal is_shown
        if time.monotonic() - began > DELAY and (line := _line(meter)):
            is_shown = True
            messages.write(f"\r{line}")

    try:
        with ticker.ticking(paint):
            yield
    finally:
        if is_shown:
            messages.erase_line()


def _line(meter: progress.Meter) -> str:
    """Return the bar, padded to the terminal's width, or "" if none can be shown."""
    from rich.progress_bar import ProgressBar
    from rich.text import Text

    from sdpoly.formats.terminal import console_for

    console = console_for(sys.stderr)
    if console.is_dumb_terminal:
        return ""
    done, label = meter.done, [*meter.open, "working"][0]
    label += f", round {meter.round}" if meter.round > 1 else ""
    seconds = (time.monotonic() - meter.began) * (1 - done) / done if done > 1e-4 else None
    left = "" if seconds is None else f"about {timedelta(seconds=round(seconds))} left"
    pieces = console.render(ProgressBar(total=1, completed=done, width=LENGTH))
    bar = Text.assemble(*((piece.text, piece.style or "") for piece in pieces))
    bar.align("left", LENGTH)
    line = Text.assemble(f"{label:<13} ", bar, f" {done:4.0%} {left}")
    line.align("left", messages.width())
    if console.legacy_windows:  # which would show the escape codes as they are
        return line.plain
    with console.capture() as captured:
        console.print(line, end="", soft_wrap=True)
    return captured.get()
