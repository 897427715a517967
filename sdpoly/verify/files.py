"""Take a file from its name to a verdict."""

import os
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from io import BufferedIOBase
from typing import cast

from sdpoly.errors import InputError
from sdpoly.results import Verdict
from sdpoly.verify import containers
from sdpoly.verify.options import FileOptions


def check_file(
    path: str | os.PathLike[str],
    options: FileOptions,
    working: Callable[[], AbstractContextManager[None]] = nullcontext,
) -> Verdict:
    """Recompute every term in a file and return the verdict, or raise an error that names the file.

    The path "-" is standard input. `working` encloses the work, which starts once all the input
    has come.
    """
    name = "standard input" if path == "-" else repr(os.fspath(path))
    try:
        data = _load(path)
        with working():
            # A reader is imported only if it is used, since the free one is slow to import.
            if options.input_format:
                from sdpoly.verify import exact

                return exact.check(data, options)
            from sdpoly.verify import free

            return free.check(data, options)
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}; check the path") from None
    except InputError as error:
        raise type(error)(f"cannot check {name}: ", error.words, line=error.line) from None


def _load(path: str | os.PathLike[str]) -> bytes:
    if path == "-" and sys.stdin is None:
        raise InputError("it is closed; name a file instead")
    with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
        return containers.load(cast(BufferedIOBase, file))
