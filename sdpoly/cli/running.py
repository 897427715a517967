"""What surrounds the work of a long command: threads, the progress bar, timings and hints."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import wraps
from typing import Any

import click

from sdpoly.cli.options import Whole, memory_size, together
from sdpoly.runtime import machine, progress
from sdpoly.runtime import threads as thread_pool

LONG = 60  # seconds


class Run:
    def __init__(self, quiet: bool) -> None:
        self._quiet = quiet
        self.seconds, self._announced = 0.0, False

    @contextmanager
    def working(self, bar: bool = True) -> Iterator[None]:
        """Enclose the computation, and not the writing: the bar is gone before any output."""
        began, meter = time.perf_counter(), progress.Meter(self._expect)
        with ExitStack() as stack:
            stack.enter_context(progress.watch(meter))
            if bar and not self._quiet and sys.stderr and sys.stderr.isatty():
                from sdpoly.cli.bar import progress_bar

                stack.enter_context(progress_bar(meter))
            yield
        self.seconds += time.perf_counter() - began

    def hint(self, message: str) -> None:
        if not self._quiet:
            say(message)

    def _expect(self, seconds: float) -> None:
        if seconds > 1:  # a shorter run is too small for this to pay
            machine.share_one_arena()
        if seconds < LONG / 5 or self._announced or self._quiet:
            return
        if (seconds := seconds * machine.slowness()) > LONG:
            self._announced = True
            over_bar = "\r\x1b[K" if sys.stderr and sys.stderr.isatty() else ""
            say(f"{over_bar}note: this will take about {_duration(seconds)}")


def _duration(seconds: float) -> str:
    for unit, length in (("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 1.5 * length:
            return f"{seconds / length:.0f} {unit}"
    return "a minute"


def long_command(function: Callable[..., int | None]) -> Callable[..., int | None]:
    """Add --threads, --memory, --time and --quiet. The command gets a Run as its first argument."""

    @wraps(function)
    def command(
        threads: int | None, memory: int | None, timed: bool, quiet: bool, **options: Any
    ) -> int | None:
        run, began = Run(quiet), time.perf_counter()
        with machine.grant(memory), thread_pool.limit(threads):
            code = function(run, **options)
        if timed:
            rest = time.perf_counter() - began - run.seconds
            say(f"time: {run.seconds:.3f} s computing, {rest:.3f} s writing")
        return code

    return together(
        click.option("--threads", type=Whole(1), metavar="N", help="Default: every usable core."),
        click.option(
            "--memory",
            callback=memory_size,
            metavar="SIZE",
            help="Such as 8G. Default: what is free.",
        ),
        click.option("--time", "timed", is_flag=True, help="Report the time on standard error."),
        click.option("-q", "--quiet", is_flag=True, help="No progress bar and no hints."),
    )(command)


def say(message: str) -> None:
    with suppress(OSError):
        click.echo(message, err=True)
