"""Find the numbers on each line, each with the words and marks before it."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from sdpoly.verify.free.reading.page import Gap, Page, Piece, Row
from sdpoly.verify.free.reading.spellings import FAILURE, PAD, spelt_count

LINES_SNIFFED = 200  # lines, which show how thousands are parted

_UNIT = r"(?:[mµμun]?s|m?secs?|(?:milli)?seconds?|min(?:ute)?s?|h|hours?|days?|[kKMG]i?B)\b"
# These are never counts or sizes, so they are passed over, and are reported as not checked.
_MEASURE = re.compile(
    r"(?<![\w.])(?:\d{4}-\d\d-\d\d(?:T(?=\d))?|\d\d?/\d\d?/\d{4})"  # 2026-01-02 or 1/2/2026
    r"|(?<![\d.:])\d\d?:\d\d:\d\d(?:\.\d+|,\d{3}(?= ))?Z?(?![\d:])"  # 10:11:12.5
    rf"|(?<![\w.])(?:\d+[hm]){{0,2}}\d{{1,12}}(?:\.\d+)?(?:%|{_UNIT})"  # 0m1.2s or 99%
    rf"|(?<![\w.])\d{{1,12}}\.\d+(?:e-\d+)? {_UNIT}(?! ?=)"  # 12.3 seconds
    rf"|(?<![\w.])\d{{1,12}} {_UNIT}(?![ =:]*\d)"  # 3 ms, but not the 63 ms of count=63 ms=3
)
_EXPONENT = r"(?:[eE]|\.[eEdD])[-+]?|\.?\*\^|\.\*(?=10\^)"  # in 2.1e3, 63.e1, 63.d2 or 63.*^1
_NUMBER = re.compile(
    r"(?:(?<=\b[a-z])(?=\d+ *= *-?\d+(?![\d*^]|[, ]+\d))"  # the 5 of a5 = 63
    r"|(?<![A-Za-z\d])(?<!\d\.)(?<!\d[-+]))"  # but no other digits of a name
    r"(?:(?<![-\w)\]])-|(?<=[,=]\s)- +)?"  # a sign, but not the dash of 5 - 63
    rf"\d+(?:(?:[.'’_/*^+\u00a0\u2009\u202f-]|\.\.|{_EXPONENT}){PAD}*\d+)*"  # 2'693, 2.1e3, 1/2
    r"(?:(?:[uU]?[lL]{1,2}|n)\b|\ufffc|[*^][A-Za-z(])?"  # 63ULL; or 2*y, which is then no number
    r"|#(?:N/A|[A-Z/0]{1,9}[!?])"  # #REF!, which stands in a number's place
    r"|^[^\W\d](?=[,;\t]\d+$)"  # and so does the x of x,1
)
_WORD = re.compile(r"\ba ?[(\[_] ?n\b|[^\W\d_][^\W_]*(?:[._-][^\W\d_]\w*)*")  # a(n), half_perimeter
_AND = re.compile(r"\A[ ,]*and +\Z")  # all that is between 19 and 63
_BLANK = re.compile(r"([,;|\t])(?= *(?:[-–—.]|NaN|nan)? *\1)")  # the first comma of 5,,2 or 5,-,2
_DECIMAL = re.compile(r"-?\d+,\d+(?:[eE][-+]?\d+)?")  # 63,5


def by_line(page: Page, lines: list[Piece]) -> list[Row]:
    """Return a row of numbers for each of these lines that has any."""
    rows, before, at = list[Row](), "\n", 0
    for line in lines:
        text = _MEASURE.sub(lambda found: " " * len(found[0]), line.text)
        row, end = [], 0
        before += page.text[at : line.start]
        for found in islice(_NUMBER.finditer(text), page.limit.rows + 1):
            gap = _gap(before + text[end : found.start()])
            start, end = found.span()
            row.append(Piece(found[0].replace(" ", ""), line.start + start, line.start + end, gap))
            before = ""
        is_letter = len(text.strip()) == 1 and text.strip().isalpha()
        if is_letter and rows and len(rows[-1]) == 1 and before == "\n":
            row, before = [line._replace(gap=_gap(before))], ""  # it stands in a number's place
        page.hold(len(row), len(row))
        if row:
            rows.append(row)
        before, at = _shortened(before + text[end:]), line.end
    return rows


def _shortened(gap: str) -> str:
    """Cut the middle out of a long stretch of prose, since only its ends tell anything."""
    return gap if len(gap) < 2000 else f"{gap[:500]}\n{gap[-500:]}"


@lru_cache(256)
def _gap(text: str) -> Gap:
    text = _AND.sub(", ", text)
    blanks = len(_BLANK.findall(text.rpartition("\n")[2]))
    text = FAILURE.sub("", text)  # it is no label, and `stand_ins` will look at it
    words = _WORD.findall(text.rpartition("\n")[2])
    return Gap(
        marks=_WORD.sub("", text),
        label=words[-1] if words else "",
        has_words=bool(_WORD.search(text)),
        blanks=blanks,
    )


def spellings(rows: list[Row]) -> Iterator[list[Row]]:
    """Yield the rows as they are, and then as if 2,693 or 2 693 were one number.

    In the rows 6,216 and 8,2,693 the first comma follows a size. So there are also versions in
    which up to three numbers at the start of each row are not joined.
    """
    yield rows
    ends = [
        row[:LINES_SNIFFED] for row in rows[:LINES_SNIFFED] + rows[LINES_SNIFFED:][-LINES_SNIFFED:]
    ]
    seen = [ends]
    for mark in ", ":
        for kept in range(4):
            sample = [_joined(row, mark, kept) for row in ends]
            if sample not in seen:
                seen.append(sample)
                yield [_joined(row, mark, kept) for row in rows]


def _joined(row: Row, mark: str, kept: int) -> Row:
    """Join the numbers that `mark` parts into one, apart from the first `kept` of the row."""
    groups = [[piece] for piece in row[: kept + 1]]
    for piece in row[kept + 1 :]:
        if piece.gap.marks == mark and not piece.gap.has_words:
            groups[-1].append(piece)
        else:
            groups.append([piece])
    if len(groups) == len(row):
        return row
    joined, has_decimals = [], any("," not in piece.gap.marks for piece in row[1:])
    for group in groups:
        text = mark.join(piece.text for piece in group)
        is_one = len(group) > 1 and (
            spelt_count(text) or (has_decimals and _DECIMAL.fullmatch(text))
        )
        joined += [group[0]._replace(text=text, end=group[-1].end)] if is_one else group
    return joined
