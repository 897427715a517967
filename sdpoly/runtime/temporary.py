"""Remove temporary files afterwards, even if a signal ends the program."""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import FrameType

# Those that end a program by default, and are sent to it from outside.
_NAMES = (
    *("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGPIPE", "SIGBREAK"),
    *("SIGXCPU", "SIGALRM", "SIGVTALRM", "SIGPROF", "SIGUSR1", "SIGUSR2"),
)
_FATAL = [number for number in signal.Signals if number.name in _NAMES]  # that this system has

_paths: list[str] = []


@contextmanager
def removing(path: str) -> Iterator[None]:
    """Remove a file, or a folder of files, after the block.

    Make it inside the block, so that no signal can come between.
    """
    _paths.append(path)
    caught = [number for number in _FATAL if signal.getsignal(number) == signal.SIG_DFL]
    for number in caught:
        signal.signal(number, _die)
    try:
        yield
    finally:
        _remove(path)
        _paths.remove(path)
        for number in caught:
            signal.signal(number, signal.SIG_DFL)


def _remove(path: str) -> None:
    with suppress(OSError):
        if not os.path.isdir(path):
            return os.unlink(path)
        for name in os.listdir(path):
            os.unlink(os.path.join(path, name))
        os.rmdir(path)


def _die(number: int, frame: FrameType | None) -> None:
    if sys.platform == "win32":  # which cannot delete an open file, so let each be closed first
        raise KeyboardInterrupt
    for path in _paths:
        _remove(path)
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)
