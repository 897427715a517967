"""Say which terms a file lacks, and which it has more than once."""

from collections import Counter
from itertools import pairwise

from sdpoly.verify.expected import ExpectedCounts, Place

MOST_NAMED = 5  # gaps or repeats; the rest are only counted


def gaps_and_repeats(places: list[Place], expected: ExpectedCounts) -> str:
    """Return a clause on the gaps and the repeats between the first place and the last, or ""."""
    first, last = min(places), max(places)
    gaps = missing(places, expected, range(first[0], last[0] + 1), (first, last))
    repeats = _repeats(places, expected, after_gaps=bool(gaps))
    return "; " + ", and ".join(filter(None, [gaps, repeats])) if gaps or repeats else ""


def missing(
    places: list[Place],
    expected: ExpectedCounts,
    sizes: range,
    between: tuple[Place, Place] | None = None,
) -> str:
    """Return a clause such as "area 4 and 7 to 9 are missing" for these sizes, or "" if none is.

    With `between`, an entry of a triangle is missing only if it lies between those two places.
    """
    present = set(places)
    rows = sorted({n for n, _ in present if n in sizes})
    gaps = [
        (a + 1, f"{a + 1}" if b - a == 2 else f"{a + 1} to {b - 1}")
        for a, b in pairwise([sizes.start - 1, *rows, sizes.stop])
        if b - a > 2 or (b - a == 2 and not expected.is_blank(a + 1))
    ]
    if expected.subject.by:
        entries = ((n, k) for n in rows for k in expected.entries(n))
        lacking = [place for place in entries if place not in present]
        if between:
            lacking = [place for place in lacking if between[0] < place < between[1]]
        gaps += [(place[0], _name(place, expected)) for place in lacking]
    names = [name for _, name in sorted(gaps, key=lambda gap: gap[0])]
    if not names:
        return ""
    verb = "is" if len(names) == 1 and " to " not in names[0] else "are"
    return f"{expected.subject.size} {_listed(names)} {verb} missing"


def _repeats(places: list[Place], expected: ExpectedCounts, after_gaps: bool) -> str:
    times = {place: count for place, count in sorted(Counter(places).items()) if count > 1}
    if not times:
        return ""
    often = "twice" if max(times.values()) == 2 else "more than twice"
    if len(set(times.values())) > 1:
        often = "more than once"
    names = _listed([_name(place, expected) for place in times])
    clause = f"{names} {'come' if len(times) > 1 else 'comes'} {often}"
    return clause if after_gaps else f"{expected.subject.size} {clause}"


def _name(place: Place, expected: ExpectedCounts) -> str:
    n, k = place
    return f"{n}" if k is None else f"{n} ({expected.subject.by} {k})"


def _listed(names: list[str]) -> str:
    if len(names) > MOST_NAMED:
        names = [*names[:MOST_NAMED], f"{len(names) - MOST_NAMED} more"]
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"
