"""Read terms from a file, as programs write them and as people save them.

Every line ends up as terms, as a blank or comment, as a header, as a title that is reported, or
as an error. docs/verify.md lists what is accepted.
"""

from sdpoly.errors import InputError
from sdpoly.formats.reading import documents, lists, oeis, packages, polynomials, tables, text
from sdpoly.formats.reading.terms import Contents


def read(data: bytes, triangle: bool = False) -> Contents:
    """`triangle` says that the user called it one, which decides some ambiguous layouts."""
    whole = text.decode(packages.unpacked(data))
    contents = documents.read(whole) if documents.is_json(whole) else oeis.read(whole)
    if contents is None:
        page = text.page(whole)
        contents = (
            polynomials.read(page.lines, triangle)
            or lists.read(page.lines, triangle)
            or tables.read(page, triangle)
        )
        contents.notes += page.notes
    if not contents.terms:
        raise InputError("there are no terms in it; see 'sdpoly verify --help' for what is read")
    return contents
