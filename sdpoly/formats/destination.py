"""Where output goes. A file is replaced whole or not at all; anything else is written in place."""

import errno
import os
import re
import signal
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import FrameType
from typing import TextIO

from sdpoly.errors import OutputError

_FATAL = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
]


class Destination:
    """Make it before the work starts: it raises OutputError at once if it cannot be written."""

    def __init__(self, path: str | None) -> None:
        self.path = None if path == "-" else path
        self._replaced: str | None = None  # the regular file that gets replaced
        with self._reporting():
            self._descriptor = 1 if self.path is None else _descriptor_named(self.path)
            if self._descriptor is not None:
                os.fstat(self._descriptor)
            elif self.path is not None:
                self._probe(self.path)

    @property
    def is_terminal(self) -> bool:
        return self._descriptor is not None and os.isatty(self._descriptor)

    @contextmanager
    def open(self) -> Iterator[TextIO]:
        with self._reporting():
            if self._replaced:
                with _replacing(self._replaced) as out:
                    yield out
            elif self._descriptor is not None:
                # Not sys.stdout, which would fail again, and loudly, as Python exits.
                encoding = getattr(sys.stdout, "encoding", None)
                with open(
                    self._descriptor,
                    "w",
                    1 << 16,
                    encoding,
                    "backslashreplace",
                    "\n",
                    closefd=False,
                ) as out:
                    yield out
            else:
                with open(str(self.path), "w", encoding="utf-8", newline="\n") as out:
                    yield out

    def _probe(self, path: str) -> None:
        try:
            mode = os.stat(path).st_mode
        except FileNotFoundError:
            if not os.path.basename(path):
                raise
            mode = stat.S_IFREG
        else:
            if stat.S_ISDIR(mode):
                raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
            if not os.access(path, os.W_OK):
                raise OSError(errno.EACCES, os.strerror(errno.EACCES))
        if stat.S_ISREG(mode):
            self._replaced = os.path.realpath(path)
            with _temporary(self._replaced):
                pass

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except BrokenPipeError:
            raise
        except OSError as error:
            name = "standard output" if self.path is None else repr(self.path)
            advice = (
                "free some space" if error.errno == errno.ENOSPC else "name another file with -o"
            )
            raise OutputError(f"cannot write {name}: {error.strerror}; {advice}") from error


def _descriptor_named(path: str) -> int | None:
    """/dev/stdout and its kin. Replacing the file behind one would cut off the shell's `>>`."""
    for _ in range(8):
        path = os.path.abspath(path)
        if named := re.fullmatch(r"/dev/std(out|err)|/(?:dev|proc/self)/fd/([0-9]{1,9})", path):
            return int(named[2]) if named[2] else 1 if named[1] == "out" else 2
        if not os.path.islink(path):
            break
        path = os.path.join(os.path.dirname(path), os.readlink(path))
    return None


@contextmanager
def _replacing(path: str) -> Iterator[TextIO]:
    with _temporary(path) as out:
        with suppress(FileNotFoundError):
            os.chmod(out.name, stat.S_IMODE(os.stat(path).st_mode))
        yield out
        out.flush()
        os.fsync(out.fileno())
        out.close()
        os.replace(out.name, path)


@contextmanager
def _temporary(beside: str) -> Iterator[TextIO]:
    """A new file that is gone afterwards, even if a signal ends the program."""
    name = os.path.join(os.path.dirname(beside), f".sdpoly-{os.urandom(6).hex()}.tmp")

    def remove() -> None:
        with suppress(OSError):
            os.unlink(name)

    def die(number: int, frame: FrameType | None) -> None:
        remove()
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    caught = [number for number in _FATAL if signal.getsignal(number) == signal.SIG_DFL]
    for number in caught:
        signal.signal(number, die)
    try:
        with open(name, "x", encoding="utf-8", newline="\n") as out:
            yield out
    finally:
        remove()
        for number in caught:
            signal.signal(number, signal.SIG_DFL)
