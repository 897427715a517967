"""Read the terms in a file, and account for every other number in it.

    bytes ─ `packages` ─ `text` ─ `page` ─ `shapes` ─┬─ `rows` ─────┬─ `roles` ─┬─ terms
                                                     ├─ `brackets` ─┘           │
                                                     └─ `sums` ─────────────────┘

A number is marked on the page when it is used: as a count, an index or a setting. What is left
unmarked is reported as not checked, so no grammar can lose a number. See docs/verify.md.
"""

from sdpoly.errors import InputError
from sdpoly.formats.reading import packages, shapes, text
from sdpoly.formats.reading.page import Page
from sdpoly.formats.reading.terms import Asked, Contents


def read(data: bytes, asked: Asked) -> Contents:
    page = Page(text.lines(text.decode(packages.unpacked(data))), asked)
    shapes.read(page)
    page.contents.unchecked = page.leftovers()
    if not page.contents.terms:
        where = "".join(f"{x} has numbers, but " for x in page.contents.unchecked[:1])
        raise InputError(
            f"{where}there are no terms in it; write them as 1, 2, 6 or in rows n,a(n)"
        )
    return page.contents
