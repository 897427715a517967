"""Draw the progress bar on standard error, from a thread of its own."""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from datetime import timedelta
from functools import cache
from typing import TYPE_CHECKING

from sdpoly.runtime import progress, ticker

if TYPE_CHECKING:
    from rich.progress import Progress

DELAY = 0.5  # shorter work shows no bar, and does not pay for importing rich


@contextmanager
def progress_bar(meter: progress.Meter) -> Iterator[None]:
    began = time.monotonic()

    def paint() -> None:
        if time.monotonic() - began > DELAY and (bar := shown()):
            done, label = meter.done, [*meter.open, "working"][0]
            label += f", round {meter.round}" if meter.round > 1 else ""
            seconds = (time.monotonic() - meter.began) * (1 - done) / done if done > 1e-4 else None
            left = "" if seconds is None else f"about {timedelta(seconds=round(seconds))} left"
            bar.update(bar.task_ids[0], description=label, completed=done, left=left, refresh=True)

    with ExitStack() as stack:
        shown = cache(lambda: _show(stack))
        with ticker.ticking(paint):
            yield


def _show(stack: ExitStack) -> "Progress | None":
    from rich.progress import BarColumn, Progress, TaskProgressColumn

    from sdpoly.formats.terminal import console_for

    console = console_for(sys.stderr)
    if console.is_dumb_terminal:
        return None
    bar = Progress(
        "{task.description:<13}",
        BarColumn(30),
        TaskProgressColumn(),
        "{task.fields[left]}",
        console=console,
        transient=True,
        auto_refresh=False,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    stack.enter_context(bar)
    console.show_cursor()  # Ctrl-C kills the process outright, with no chance to do so then
    bar.add_task("", total=1, left="")
    return bar
