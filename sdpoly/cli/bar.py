"""The progress bar, drawn on standard error by a thread of its own."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from sdpoly.runtime import progress, threads

DELAY = 0.5  # shorter work shows no bar, and does not pay for importing rich


@contextmanager
def progress_bar(meter: progress.Meter) -> Iterator[None]:
    finished = threading.Event()
    painter = threads.start(lambda: _paint(meter, finished))
    try:
        yield
    finally:
        finished.set()
        if painter:
            painter.join()


def _paint(meter: progress.Meter, finished: threading.Event) -> None:
    if finished.wait(DELAY):
        return
    from rich.progress import BarColumn, Progress, TaskProgressColumn

    from sdpoly.formats.writing.terminal import console_for

    console = console_for(sys.stderr)
    if console.is_dumb_terminal:
        return
    with Progress(
        "{task.description:<13}",
        BarColumn(30),
        TaskProgressColumn(),
        "{task.fields[left]}",
        console=console,
        transient=True,
        auto_refresh=False,
        redirect_stdout=False,
        redirect_stderr=False,
    ) as bar:
        console.show_cursor()  # Ctrl-C kills the process outright, with no chance to do so then
        task = bar.add_task("", total=1, left="")
        while not finished.is_set():
            done, label = meter.done, [*meter.open, "working"][0]
            seconds = (time.monotonic() - meter.began) * (1 - done) / done if done > 1e-4 else None
            left = "" if seconds is None else f"about {timedelta(seconds=round(seconds))} left"
            bar.update(task, description=label, completed=done, left=left, refresh=True)
            finished.wait(0.2)
