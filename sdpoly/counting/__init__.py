"""Answer questions about the counts, with whichever engine is best for each.

`choosing` picks the engine. On it rest `generating`, for a rational series, `gallery`, for the
polyominoes themselves, and `forecast`, for the size of an answer.
"""

from sdpoly.counting.choosing import cost, numbering, sequence, side_by_side, term, triangle

__all__ = ["cost", "numbering", "sequence", "side_by_side", "term", "triangle"]
