"""The exact reader: a file must be in one named format, just as `coeffs` writes it.

Only the way in which it was saved may differ, as docs/verify.md lists. Nothing is guessed and
nothing is passed over, so any other character is an error. This package shares no rule with the
free reader.
"""

from dataclasses import replace

from sdpoly.errors import InputError, LimitError
from sdpoly.results import Verdict
from sdpoly.verify import containers
from sdpoly.verify.comparison import Comparison, compare
from sdpoly.verify.diagnosis import diagnose, places_checked
from sdpoly.verify.exact import causes, records, rows
from sdpoly.verify.expected import Computed, ExpectedCounts, subject_of
from sdpoly.verify.options import FileOptions
from sdpoly.verify.terms import Contents
from sdpoly.verify.verdicts import verdict


def check(data: bytes, options: FileOptions) -> Verdict:
    """Return the verdict on a file in the options' format, or raise InputError if it is not so."""
    contents = read(data, options)
    expected = ExpectedCounts(subject_of(contents, options.counted), contents, Computed())
    comparison = compare(contents, options, expected)
    _refuse_extra_places(comparison)
    # `coeffs` leaves no hole, and ends no row early.
    sizes = [size for size, _ in places_checked(comparison)]
    found = diagnose(comparison, whole=range(min(sizes, default=1), max(sizes, default=0) + 1))
    if found.shift:
        found = found._replace(hint=_surplus_terms(comparison, found.shift))
    return verdict(comparison, found)


def read(data: bytes, options: FileOptions) -> Contents:
    """Return the terms of a file in the options' format, or raise InputError with the cause."""
    text = containers.plain_text(data)
    try:
        contents = _parse(text, options)
    except LimitError:
        raise
    except InputError as error:
        raise causes.explained(error, text, options, _parse) from None
    containers.RowLimit().require(len(contents.terms))
    return replace(contents, read_as=options.input_format or "")


def _parse(text: str, options: FileOptions) -> Contents:
    if options.input_format == "json" and text.strip():
        return records.read_document(text, options.by)
    if options.input_format == "jsonl":
        return records.read_lines(text, options.by)
    return rows.read(text, options.input_format or "", options.by)


def _refuse_extra_places(comparison: Comparison) -> None:
    """Refuse a term for a place that `coeffs` leaves out, even if the term is a right zero."""
    expected = comparison.expected
    for term in () if comparison.wrong else comparison.reached:
        is_too_small = expected.place(term)[0] < expected.subject.first
        if is_too_small or (not term.value.digits and expected.is_padding(term)):
            raise InputError.at_line(term.line, "coeffs writes no term for this place; delete it")


def _surplus_terms(comparison: Comparison, shift: int) -> str | None:
    """Advise deleting the first terms of a shifted file, if they are for sizes below one cell."""
    subject = comparison.expected.subject
    size, _ = comparison.expected.place(comparison.reached[0], shift)
    if size >= subject.first:
        return None
    which = "the first" if shift >= -1 else f"the first {-shift}"
    also = "" if comparison.contents.is_list else ", and lower every index by 1"
    return f"coeffs writes no term for {subject.size} {size}, so delete {which}{also}"
