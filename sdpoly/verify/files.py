"""Take a file from its name to a verdict."""

import os
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from io import BufferedIOBase
from typing import cast

from sdpoly import counting
from sdpoly.errors import InputError
from sdpoly.results import Verdict
from sdpoly.verify.comparison import compare
from sdpoly.verify.options import FileOptions
from sdpoly.verify.reader import containers, forms
from sdpoly.verify.verdicts import verdict


def check_file(
    path: str | os.PathLike[str],
    options: FileOptions,
    working: Callable[[], AbstractContextManager[None]] = nullcontext,
) -> Verdict:
    """Recompute every term in a file and return the verdict, or raise an error that names the file.

    The path "-" is standard input. `working` encloses the work, which starts once all the input
    has come.
    """
    counting.cost(options.subject.up_to(options.subject.first))  # which fails if no engine answers
    name = "standard input" if path == "-" else repr(os.fspath(path))
    try:
        text = containers.text_of(_load(path))
        with working():
            read = partial(forms.read, text)
            reading = read(options)
            return verdict(reading, compare(reading, options), options, read)
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}; check the path") from None
    except InputError as error:
        raise type(error)(f"cannot check {name}: ", error.words, line=error.line) from None


def _load(path: str | os.PathLike[str]) -> bytes:
    if path == "-" and sys.stdin is None:
        raise InputError("it is closed; name a file instead")
    with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
        return containers.load(cast(BufferedIOBase, file))
