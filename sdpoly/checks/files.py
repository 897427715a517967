"""Check a file of terms, from its name to a verdict."""

import os
import sys
from contextlib import nullcontext
from typing import Any

from sdpoly import reader
from sdpoly.checks.comparison import compare
from sdpoly.errors import InputError
from sdpoly.request import Request, require_whole
from sdpoly.results import Verdict


def check_file(path: str | os.PathLike[str], options: dict[str, Any], start: int | None) -> Verdict:
    """`options` are a Request's, and "-" is standard input. Every error names the file."""
    Request(1, **options)  # a fault in the options is not the file's
    if start is not None:
        require_whole("start", start, 0)
    name = "standard input" if path == "-" else repr(os.fspath(path))
    try:
        if path == "-" and sys.stdin is None:
            raise InputError("it is closed; name a file instead")
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            contents = reader.read(file, flattened=options.get("by_duplex", False))
        return compare(contents, options, start)
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}; check the path") from None
    except InputError as error:
        raise type(error)(f"cannot check {name}: {error}") from None
