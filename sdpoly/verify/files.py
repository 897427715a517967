"""Check a file of terms, from its name to a verdict."""

import os
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from io import BufferedIOBase
from typing import Any, cast

from sdpoly import counting
from sdpoly.errors import InputError, LimitError
from sdpoly.request import FIRST_ENTRY, Request, require_whole
from sdpoly.results import Verdict
from sdpoly.verify import reading
from sdpoly.verify.comparison import compare
from sdpoly.verify.containers import load
from sdpoly.verify.expected import Counts, Span
from sdpoly.verify.judge import Judge
from sdpoly.verify.reading.page import Page
from sdpoly.verify.reading.tables import SAMPLE
from sdpoly.verify.reading.text import Line
from sdpoly.verify.terms import Asked, Rank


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
            page = reading.opened(data, asked)
            del data
            return _verdict(page, options, span, strict)
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}; check the path") from None
    except InputError as error:
        raise type(error)(f"cannot check {name}: {error}") from error


def _verdict(page: Page, options: dict[str, Any], span: Span, strict: bool) -> Verdict:
    counts = Counts()
    judge = Judge(page, options, span, counts)
    try:
        if chosen := judge.chosen(reading.readings(page)):
            chosen.read(page)
        contents = reading.finished(page)
        if not chosen or chosen.table.header:
            judge.refuse_others(reading.proposed(page, reading.outside(page)))
        verdict = compare(contents, options, span, counts)
    except LimitError:
        raise
    except InputError:
        _refuse_a_triangle(page, options, span, counts)
        raise
    if verdict.outcome == "wrong" and contents.rank < Rank.DECLARED:
        _refuse_a_triangle(page, options, span, counts)
    message, outcome = verdict.message, verdict.outcome
    if contents.is_announced:
        message += f"; read as {contents.read_as}"
    if contents.unchecked and outcome in ("agree", "incomplete"):
        message += f"; not checked: {', '.join(contents.unchecked)}"
        outcome = "unchecked" if strict and verdict.ok else outcome
    return replace(
        verdict,
        outcome=outcome,
        message=message,
        unchecked=contents.unchecked,
        read_as=contents.read_as,
    )


def _refuse_a_triangle(page: Page, options: dict[str, Any], span: Span, counts: Counts) -> None:
    """Rows that are right as a triangle's are not wrong. But only the user says what is counted."""
    asked, lines = page.asked, page.lines[:SAMPLE]
    if asked.by or asked.column or asked.is_sequence or sum(len(x.text) for x in lines) > 10**5:
        return
    for by in FIRST_ENTRY:
        other = Page(
            [Line(page.line(x.start), x.text + "\n") for x in lines], asked._replace(by=by)
        )
        judge = Judge(other, options | {"by": by}, span, counts)
        if judge.fits_a_grid(reading.proposed(other, other.lines)):
            page.fail(lines[0].start, f"its rows are those of a triangle; give --by {by}")
