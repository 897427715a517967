"""Check a file of terms, from its name to a verdict."""

import os
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from io import BufferedIOBase
from typing import Any, cast

from sdpoly import counting
from sdpoly.errors import InputError
from sdpoly.formats import reading
from sdpoly.formats.reading.packages import load
from sdpoly.formats.reading.terms import Asked
from sdpoly.request import Request, require_whole
from sdpoly.results import Verdict
from sdpoly.verify.comparison import compare
from sdpoly.verify.truth import Span


def check_options(options: dict[str, Any], span: Span) -> dict[str, Any]:
    """As a Request spells them. A fault in the options is not a file's."""
    request = Request(1 if span.degree is None else span.degree, **options)
    counting.cost(replace(request, degree=1))  # which raises if no engine answers
    for name, value in (("start", span.start), ("offset", span.offset)):
        if value is not None:
            require_whole(name, value, 0)
    if span.degree is not None and span.degree < max(span.start or 0, request.first):
        raise InputError("--degree is before the first size, so it would demand nothing; raise it")
    return {name: getattr(request, name) for name in options}


def check_file(
    path: str | os.PathLike[str],
    options: dict[str, Any],
    span: Span,
    column: str | int | None = None,
    strict: bool = False,
    working: Callable[[], AbstractContextManager[None]] = nullcontext,
) -> Verdict:
    """`options` are a Request's, and "-" is standard input. Every error names the file.

    `working` encloses the work, which starts once all the input has come.
    """
    options = check_options(options, span)
    is_sequence = "duplex" in options or options.get("weight", 1) != 1
    asked = Asked(
        options.get("by"), span.start, None if column is None else str(column), is_sequence
    )
    name = "standard input" if path == "-" else repr(os.fspath(path))
    try:
        if path == "-" and sys.stdin is None:
            raise InputError("it is closed; name a file instead")
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            data = load(cast(BufferedIOBase, file))
        with working():
            contents = reading.read(data, asked)
            del data
            return _with_leftovers(compare(contents, options, span), contents.unchecked, strict)
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}; check the path") from None
    except InputError as error:
        raise type(error)(f"cannot check {name}: {error}") from error


def _with_leftovers(verdict: Verdict, unchecked: list[str], strict: bool) -> Verdict:
    if unchecked and verdict.outcome in ("agree", "incomplete"):
        message = f"{verdict.message}; not checked: {', '.join(unchecked)}"
        outcome = "unchecked" if strict and verdict.ok else verdict.outcome
        verdict = replace(verdict, outcome=outcome, message=message)
    return replace(verdict, unchecked=unchecked)
