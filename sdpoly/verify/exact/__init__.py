"""The exact reader: a file must be in one named format, just as `coeffs` writes it.

Only the way in which it was saved may differ, as docs/verify.md lists. Nothing is guessed and
nothing is passed over, so any other character is an error. This package shares no rule with the
free reader.
"""

from dataclasses import replace

from sdpoly.errors import InputError
from sdpoly.verify import containers
from sdpoly.verify.exact import records, rows
from sdpoly.verify.terms import Contents


def read(data: bytes, name: str, by: str | None) -> Contents:
    """Return the terms of a file in the format of that name, or raise InputError with a line.

    `by` is the kind of triangle that the user says the file is, if any.
    """
    text = containers.plain_text(data)
    if name == "json":
        contents = records.read_document(text, by)
    elif name == "jsonl":
        contents = records.read_lines(text, by)
    else:
        contents = rows.read(text, name, by)
    if not contents.terms:
        raise InputError("there are no terms in it")
    containers.RowLimit().require(len(contents.terms))
    return replace(contents, read_as=name, is_exact=True)
