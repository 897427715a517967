"""Find what stands in for a count, such as the nan of [1, 2, 6, nan].

Programs print a *failure*, such as nan, None or ****, where they have no number. A failure in a
count's place is refused, unless it only pads a triangle. Any other token in a count's place, and a
failure elsewhere on a line of data, is named as not checked.
"""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence

from sdpoly.verify.free.reading import names
from sdpoly.verify.free.reading.found import Found
from sdpoly.verify.free.reading.page import Page, Piece
from sdpoly.verify.free.reading.spellings import FAILURE
from sdpoly.verify.terms import TOTAL, StandIn, Term

LINES_SAMPLED = 50  # at each end of the data, which show how its lines start
LONGEST_KEY = 60  # characters, with what follows it
LONGEST_START = 200  # characters before the first count of a line

_SPACING = r"""[\s,;|"'&]*"""
_NEXT_FAILURE = re.compile(  # the , nan after a count; or the ], [nan that starts a new row
    rf"(?P<gap>{_SPACING}(?P<row>[\])}}]{_SPACING}[\[({{]{_SPACING})?)(?P<token>{FAILURE.pattern})"
)
_LAST_FAILURE = re.compile(  # the nan, before a count; or the nan], [ that ends the row above
    rf"(?P<token>{FAILURE.pattern})[ \t,;|\"'&]*(?P<row>[\])}}]{_SPACING}[\[({{] *)?\Z"
)
# The x of 1, 2, x or [1 2 x], and of [x, 1, 2]. A list may end in words such as etc., or in dots.
_ITEM = r"(?!-\d|etc\b|respectively|more\b|usw\b)[^\s\d,;.…⋮\[\](){}\"'=\\][^\s,;\[\](){}=]{0,30}"
_NEXT_ITEM = re.compile(
    rf"(?: *, *(?={_ITEM} *,? *$)|[\s,;]+(?={_ITEM}\s*[\])}}]))(?P<token>{_ITEM})", re.MULTILINE
)
_LAST_ITEM = re.compile(rf"[\[{{] *(?P<token>{_ITEM}) *, *\Z")
_KEY = re.compile(
    r"""([^\W\d][\w.()/-]*)["']? *(?:[:=]|->|=>)[ "']*\Z"""
)  # the ratio= of ratio=NaN
_WORD_AFTER = re.compile(rf" +(?!{FAILURE.pattern})[^\W\d_]")  # as in None of these
_TOKEN = re.compile(r"""(?<![^\s,;:=|(\[{>"'])[^\s,;:=|()\[\]{}"']+""")  # ??? in a3 = ???
_NUMBER = re.compile(rf"\d+(?:\.\d+)?|{FAILURE.pattern}")  # or what stands in for one


def find(page: Page, text: str, found: Found) -> Iterator[StandIn]:
    """Yield the stand-ins on the page. `text` is the page's, as `beside.visible` returns it."""
    if found.origin == "grammar":
        return  # which has refused every token that is out of place
    pairs = found.in_order()
    counts = [count for count, _ in pairs]
    placed: dict[int, StandIn] = {}  # by where each starts
    for count, term in pairs if found.origin in ("list", "rows") else ():
        in_row = term if found.origin == "rows" and term.k != TOTAL else None
        if _may_follow(text, count):
            for at, stand_in in _before(page, text, count, in_row):
                placed.setdefault(at, stand_in)
        if term.k != TOTAL:
            placed.update(_after(page, text, count, in_row))
    yield from placed.values()

    starts = [count.start for count in counts]
    data, others = [], []
    for line in page.lines:
        first = bisect_left(starts, line.start)
        if first < len(counts) and starts[first] < line.end:
            data.append((line, counts[first]))
        else:
            others.append(line)
    if found.origin != "fields":  # where a header names every other column
        for line, count in data:
            yield from _on_a_line_of_data(page, text, line, count, placed)
    yield from _on_other_lines(page, text, others, data, found, placed)


def _may_follow(text: str, count: Piece) -> bool:
    """Tell whether anything but another number may come just before the count."""
    return not text[max(0, count.start - 3) : count.start].rstrip(", ")[-1:].isdigit()


def _after(page: Page, text: str, count: Piece, term: Term | None) -> Iterator[tuple[int, StandIn]]:
    """Yield the stand-ins after a count, whose `term` is given if it is in a triangle's row."""
    at, step = count.end, 0
    while (failure := _NEXT_FAILURE.match(text, at)) and not _WORD_AFTER.match(text, failure.end()):
        if "\n" in failure["gap"] and not failure["row"] and "," not in failure["gap"]:
            break  # the next line is judged as a line
        step += max(1, failure["gap"].count(","))
        term = None if failure["row"] else term
        yield _placed(page, failure, term, step)
        at = failure.end()
    if not step and (item := _NEXT_ITEM.match(text, at)):
        yield _placed(page, item, term, 1)


def _before(
    page: Page, text: str, count: Piece, term: Term | None
) -> Iterator[tuple[int, StandIn]]:
    """Yield any stand-in just before a count, whose `term` is as in `_after`."""
    start = max(0, count.start - LONGEST_KEY)
    failure = _LAST_FAILURE.search(text, start, count.start)
    found = failure or _LAST_ITEM.search(text, start, count.start)
    if found and not _KEY.search(text, start, found.start("token")):
        yield _placed(page, found, None if failure and failure["row"] else term, -1)


def _placed(page: Page, found: re.Match[str], term: Term | None, step: int) -> tuple[int, StandIn]:
    """Return where a match starts, and its stand-in for the place `step` entries after the term."""
    at, token = found.start("token"), found["token"]
    stand_in = StandIn(page.line(at), token, is_failure=bool(FAILURE.fullmatch(token)))
    return at, stand_in._replace(at=term.at, k=term.k, step=step) if term else stand_in


def _on_a_line_of_data(
    page: Page, text: str, line: Piece, count: Piece, placed: dict[int, StandIn]
) -> Iterator[StandIn]:
    """Yield each word such as nan on the line, unless a key says that it is not a count."""
    for failure in FAILURE.finditer(text, line.start, line.end):
        if failure.start() in placed:
            continue
        key = _KEY.search(text, max(line.start, failure.start() - LONGEST_KEY), failure.start())
        # The key is the count's own, or the a3 of a3 = nan.
        is_a_count = bool(key and key[1].rstrip("0123456789") == count.gap.label)
        if is_a_count or not key:
            yield StandIn(page.line(failure.start()), failure[0], is_failure=is_a_count)


def _on_other_lines(
    page: Page,
    text: str,
    others: Sequence[Piece],
    data: Sequence[tuple[Piece, Piece]],
    found: Found,
    placed: dict[int, StandIn],
) -> Iterator[StandIn]:
    """Yield what stands in the count's place on each line that starts like a row but has none."""
    sample = [*data[:LINES_SAMPLED], *data[-LINES_SAMPLED:]]
    openings = (text[line.start : count.start] for line, count in sample)
    shapes = {_shape(opening) for opening in openings if len(opening) < LONGEST_START}
    near = _near_the_data(page, others, found.extent)
    for line in others:
        if found.origin == "fields" and any(map(str.isdigit, line.text)):
            continue  # the table has dealt with it, or its numbers are named as not checked
        if line.start in near and not line.text.strip("* \t"):
            yield StandIn(page.line(line.start), line.text, is_failure=False)
            continue
        for token in _TOKEN.finditer(text, line.start, min(line.end, line.start + LONGEST_START)):
            opening = text[line.start : token.start()]
            if _shape(opening) not in shapes or token.start() in placed:
                continue
            has_words = any(map(str.isalpha, opening))
            failure = FAILURE.match(text, token.start())
            is_alone = failure and line.start in near and not _WORD_AFTER.match(text, failure.end())
            if failure and (has_words or is_alone):
                yield StandIn(page.line(token.start()), failure[0], is_failure=True)
            elif has_words and _names_a_count(opening) and not token[0][0].isdigit():
                yield StandIn(page.line(token.start()), token[0], is_failure=False)


def _near_the_data(page: Page, others: Sequence[Piece], extent: range) -> set[int]:
    """Return the starts of the lines within the data, and of those that adjoin it.

    A line adjoins the data if only lines with failures lie between them.
    """
    above = [line for line in reversed(others) if line.end <= extent.start]
    below = [line for line in others if line.start >= extent.stop]
    near = {line.start for line in others[len(above) : len(others) - len(below)]}
    for side in (above, below):
        for line in side:
            near.add(line.start)
            if not FAILURE.search(line.text):
                break
    return near


def _names_a_count(opening: str) -> bool:
    """Tell whether the start of a line ends in a key such as a3 = or count:."""
    key = _KEY.search(opening)
    return bool(key and (key[1][-1].isdigit() or names.role(key[1]) == "count"))


def _shape(opening: str) -> str:
    """Return the start of a line with no spaces or quotation marks, and with 0 for each number."""
    return "".join(_NUMBER.sub("0", opening).replace('"', "").split())
