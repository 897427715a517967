"""What each part of the free reader returns: some terms, and where on the page they stand."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from sdpoly.verify.free.reading.page import Page, Piece
from sdpoly.verify.terms import Contents, Term

# How the counts were cut out of the text. A "grammar", as for JSON or a series, has a place for
# every token. "fields" under a header are taken whole. The others are picked out of their lines:
# side by side in a "list" or in the "rows" of a triangle, or else in a "column".
Origin = Literal["grammar", "fields", "list", "rows", "column"]


class Found(NamedTuple):
    """The terms that have been read, with the pieces of text that they came from."""

    contents: Contents
    counts: Sequence[Piece]  # the piece of text for each term
    extent: range  # from the first character of the data to the last; the rest is title or footer
    origin: Origin = "grammar"
    is_declared: bool = True  # by a name or a grammar, and not only by the form of the lines

    @property
    def is_picked(self) -> bool:
        """Whether the counts were picked out of their lines, whatever else stands there."""
        return self.origin in ("list", "rows", "column")

    @property
    def is_bare_list(self) -> bool:
        """Whether several counts were picked one after another, with no index between them."""
        is_flat = self.contents.is_list and self.contents.terms[0].k is None
        return len(self.counts) > 1 and (self.origin == "list" or (self.is_picked and is_flat))

    def in_order(self) -> list[tuple[Piece, Term]]:
        """List each count's piece of text with its term, in their order on the page."""
        return sorted(zip(self.counts, self.contents.terms, strict=True), key=lambda x: x[0].start)


NOTHING = Found(Contents([]), [], range(0))


def spanning(*extents: range) -> range:
    """Return the least range that has all of these, apart from any that are empty."""
    filled = [extent for extent in extents if extent] or [range(0)]
    return range(min(x.start for x in filled), max(x.stop for x in filled))


def joined(page: Page, parts: Sequence[Found]) -> Found:
    """Return the terms of several tables as one. The last table says how they were read."""
    settings = parts[0].contents.settings
    for part in parts[1:]:
        settings = page.merged(settings, part.contents.settings, part.extent.start)
    contents = replace(
        parts[-1].contents,
        terms=[term for part in parts for term in part.contents.terms],
        settings=settings,
        sizes=spanning(*(part.contents.sizes for part in parts)),
        omits_zeros=any(part.contents.omits_zeros for part in parts),
        stand_ins=[x for part in parts for x in part.contents.stand_ins],
    )
    counts = [piece for part in parts for piece in part.counts]
    return Found(contents, counts, spanning(*(x.extent for x in parts)), parts[-1].origin)
