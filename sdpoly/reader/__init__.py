"""Read terms from a file, as programs write them and as people save them.

Every line ends up as terms, as a blank or comment, as a header, as a title that is reported, or
as an error. docs/verify.md lists what is accepted.
"""

import re
from typing import BinaryIO

from sdpoly.errors import InputError
from sdpoly.reader import documents, lists, tables, text
from sdpoly.reader.terms import Contents


def read(file: BinaryIO, flattened: bool = False) -> Contents:
    """`flattened` says that the file is a triangle, which decides some ambiguous layouts."""
    lines = text.content_lines(text.decode(text.load(file)))
    start = "".join(line.text for line in lines[:3])
    if re.match(r'[\s\[]*\{\s*"', start):
        contents = documents.read(lines)
    else:
        contents = lists.read(lines, flattened) or tables.read(lines, flattened)
    if not contents.terms:
        raise InputError("there are no terms in it; see 'sdpoly verify --help' for what is read")
    return contents
