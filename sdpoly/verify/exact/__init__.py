"""The exact reader: a file must be in one named format, just as `coeffs` writes it.

Only the way in which it was saved may differ, as docs/verify.md lists. Nothing is guessed and
nothing is passed over, so any other character is an error. This package shares no rule with the
free reader.
"""

from dataclasses import replace

from sdpoly.errors import InputError, LimitError
from sdpoly.verify import containers
from sdpoly.verify.exact import causes, records, rows
from sdpoly.verify.options import FileOptions
from sdpoly.verify.terms import Contents


def read(data: bytes, options: FileOptions) -> Contents:
    """Return the terms of a file in the options' format, or raise InputError with a line."""
    text = containers.plain_text(data)
    try:
        contents = _parse(text, options)
    except LimitError:
        raise
    except InputError as error:
        raise causes.explained(error, text, options, _parse) from None
    containers.RowLimit().require(len(contents.terms))
    return replace(contents, read_as=options.input_format or "", is_exact=True)


def _parse(text: str, options: FileOptions) -> Contents:
    if options.input_format == "json" and text.strip():
        return records.read_document(text, options.by)
    if options.input_format == "jsonl":
        return records.read_lines(text, options.by)
    return rows.read(text, options.input_format or "", options.by)
