"""Send output to a stream or a file. A file is replaced whole or not at all."""

import errno
import os
import re
import stat
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from io import TextIOWrapper
from typing import TextIO

from sdpoly.errors import OutputError
from sdpoly.runtime import temporary


class Destination:
    """A place to write to, which raises OutputError when it is made if it cannot be written."""

    def __init__(self, path: str | None) -> None:
        self.path = None if path == "-" else path
        self._replaced: str | None = None  # the regular file that gets replaced
        with self._reporting():
            owner, number = (os.getpid(), 1) if self.path is None else _descriptor_named(self.path)
            self._descriptor = number if owner == os.getpid() else None
            if self._descriptor is not None:
                os.write(self._descriptor, b"")  # fails unless it is open for writing
            elif self.path is not None and _probe(self.path) and owner is None:
                self._replaced = os.path.realpath(self.path)
                with _temporary(self._replaced):
                    pass

    @property
    def is_terminal(self) -> bool:
        return self._descriptor is not None and os.isatty(self._descriptor)

    @contextmanager
    def open(self) -> Iterator[TextIO]:
        with self._reporting(), self._stream() as out:
            if str(self.path).lower().endswith(".gz"):
                from gzip import GzipFile

                packed = GzipFile("", "wb", 6, out.buffer, mtime=0)  # the same bytes on every run
                with TextIOWrapper(packed, "utf-8", newline="\n") as text:
                    yield text
            else:
                yield out

    def _stream(self) -> AbstractContextManager[TextIO]:
        if self._replaced:
            return _replacing(self._replaced)
        if self._descriptor is None:  # a device, a named pipe, or another process's descriptor
            return open(str(self.path), "a", encoding="utf-8", newline="\n")
        # Not sys.stdout, which would fail again, and loudly, as Python exits.
        encoding = getattr(sys.stdout, "encoding", None)
        return open(self._descriptor, "w", 1 << 16, encoding, "backslashreplace", "\n", False)

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except BrokenPipeError:
            raise
        except OSError as error:
            is_stream = self._descriptor is not None
            if sys.platform == "win32" and error.errno == errno.EINVAL and is_stream:
                raise BrokenPipeError(errno.EPIPE, "the reader closed the pipe") from error
            name = "standard output" if self.path is None else repr(self.path)
            advice = (
                "free some space" if error.errno == errno.ENOSPC else "name another file with -o"
            )
            raise OutputError(f"cannot write {name}: {error.strerror}; {advice}") from error


def _probe(path: str) -> bool:
    """Tell whether the path is or will be a regular file, or raise OSError if it is unwritable."""
    try:
        mode = os.stat(path).st_mode
    except FileNotFoundError:
        if not os.path.basename(path):
            raise
        return True
    if stat.S_ISREG(mode) or stat.S_ISDIR(mode):
        os.close(os.open(path, os.O_WRONLY))  # so if renaming fails, writing in place will not
    elif not os.access(path, os.W_OK):  # to open a named pipe and close it would end its reader
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    return stat.S_ISREG(mode)


def _descriptor_named(path: str) -> tuple[int, int] | tuple[None, None]:
    """Return the process and the descriptor that a path such as /dev/stdout names, if it names one.

    Replacing the file behind a descriptor would cut off the shell's `>>`.
    """
    for _ in range(40):  # the most links that a kernel follows
        folder = os.path.realpath(os.path.dirname(path))
        path = os.path.join(folder, os.path.basename(path))
        if named := re.fullmatch(r"/(?:dev|proc/([0-9]+)(?:/task/[0-9]+)?)/fd/([0-9]{1,9})", path):
            return int(named[1] or os.getpid()), int(named[2])
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None, None


@contextmanager
def _replacing(path: str) -> Iterator[TextIO]:
    """Open a temporary file, and put it in the place of the file at this path once it is whole."""
    with _temporary(path) as out:
        with suppress(FileNotFoundError):
            _inherit(os.stat(path), out.name)
        yield out
        out.flush()
        os.fsync(out.fileno())
        out.close()
        try:
            os.replace(out.name, path)
        except OSError as error:  # a bind mount, or another user's file in a sticky folder
            if error.errno not in (errno.EBUSY, errno.EXDEV, errno.EPERM, errno.EACCES):
                raise
            _copy_in_place(out.name, path)


def _inherit(old: os.stat_result, path: str) -> None:
    """Give the new file the mode, group and owner of the old, as far as that is allowed."""
    if hasattr(os, "chown"):
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.chown(path, owner, group)
    with suppress(PermissionError):  # some file systems have no modes
        os.chmod(path, stat.S_IMODE(old.st_mode))


def _copy_in_place(source: str, path: str) -> None:
    from shutil import copyfileobj

    os.chmod(source, 0o600)
    # No O_CREAT, which Linux refuses for another user's file in a sticky folder.
    with open(source, "rb") as new, open(os.open(path, os.O_WRONLY | os.O_TRUNC), "wb") as old:
        copyfileobj(new, old)


@contextmanager
def _temporary(beside: str) -> Iterator[TextIO]:
    name = os.path.join(os.path.dirname(beside), f".sdpoly-{os.urandom(6).hex()}.tmp")
    with temporary.removing(name), open(name, "x", encoding="utf-8", newline="\n") as out:
        yield out
