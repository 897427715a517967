"""Which terms a file lacks, and which it has more than once."""

from collections import Counter
from itertools import pairwise

from sdpoly.verify.expected import ExpectedCounts, Place

NAMED = 5  # gaps or repeats; the rest are only counted


def flaws(places: list[Place], expected: ExpectedCounts) -> str:
    """What to add to a verdict of agreement. Only gaps between the first and last term count."""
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
    """Such as "area 4 and 7 to 9 are missing", or nothing."""
    present = set(places)
    rows = sorted({n for n, _ in present if n in sizes})
    gaps = [
        (a + 1, f"{a + 1}" if b - a == 2 else f"{a + 1} to {b - 1}")
        for a, b in pairwise([sizes.start - 1, *rows, sizes.stop])
        if b - a > 2 or (b - a == 2 and not expected.is_blank(a + 1))
    ]
    if expected.request.by:
        entries = ((n, k) for n in rows for k in expected.entries(n))
        lacking = (place for place in entries if place not in present)
        gaps += [
            (p[0], _name(p, expected))
            for p in lacking
            if not between or between[0] < p < between[1]
        ]
    names = [name for _, name in sorted(gaps, key=lambda gap: gap[0])]
    if not names:
        return ""
    verb = "is" if len(names) == 1 and " to " not in names[0] else "are"
    return f"{expected.request.size} {_listed(names)} {verb} missing"


def _repeats(places: list[Place], expected: ExpectedCounts, after_gaps: bool) -> str:
    times = {place: count for place, count in sorted(Counter(places).items()) if count > 1}
    if not times:
        return ""
    often = "twice" if max(times.values()) == 2 else "more than twice"
    if len(set(times.values())) > 1:
        often = "more than once"
    names, verb = (
        _listed([_name(place, expected) for place in times]),
        "come" if len(times) > 1 else "comes",
    )
    return (
        f"{names} {verb} {often}"
        if after_gaps
        else f"{expected.request.size} {names} {verb} {often}"
    )


def _name(place: Place, expected: ExpectedCounts) -> str:
    n, k = place
    return f"{n}" if k is None else f"{n} ({expected.request.by} {k})"


def _listed(names: list[str]) -> str:
    if len(names) > NAMED:
        names = [*names[:NAMED], f"{len(names) - NAMED} more"]
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"
