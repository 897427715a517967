"""What surrounds the work of a long command: threads, the progress bar, timings and hints."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import wraps
from typing import Any

import click

from sdpoly.cli.options import Whole, memory_size, together
from sdpoly.runtime import machine
from sdpoly.runtime import threads as thread_pool


class Run:
    def __init__(self, threads: int | None, quiet: bool) -> None:
        self._threads, self._quiet = threads, quiet
        self.seconds = 0.0

    @contextmanager
    def working(self, bar: bool = True) -> Iterator[None]:
        """Enclose the computation, and not the writing: the bar is gone before any output."""
        began = time.perf_counter()
        with ExitStack() as stack:
            stack.enter_context(thread_pool.limit(self._threads))
            if bar and not self._quiet and sys.stderr and sys.stderr.isatty():
                from sdpoly.cli.bar import progress_bar

                stack.enter_context(progress_bar())
            yield
        self.seconds += time.perf_counter() - began

    def hint(self, message: str) -> None:
        if not self._quiet:
            say(message)


def long_command(function: Callable[..., int | None]) -> Callable[..., int | None]:
    """Add --threads, --memory, --time and --quiet. The command gets a Run as its first argument."""

    @wraps(function)
    def command(
        threads: int | None, memory: int | None, timed: bool, quiet: bool, **options: Any
    ) -> int | None:
        run, began = Run(threads, quiet), time.perf_counter()
        with machine.grant(memory):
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
