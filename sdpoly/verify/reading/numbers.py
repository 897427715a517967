"""The numbers on each line, each with the words and marks before it."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from sdpoly.verify.reading.page import Cell, Gap, Page, Row
from sdpoly.verify.terms import PAD, spelt_count

SAMPLE = 200  # lines, which show how thousands are parted

_UNIT = r"(?:[mµμun]?s|m?secs?|(?:milli)?seconds?|min(?:ute)?s?|h|hours?|days?|[kKMG]i?B)\b"
# These are never counts or sizes, so they are passed over, and are reported as not checked.
_MEASURE = re.compile(
    r"(?<![\w.])(?:\d{4}-\d\d-\d\d(?:T(?=\d))?|\d\d?/\d\d?/\d{4})"  # 2026-01-02 or 1/2/2026
    r"|(?<![\d.:])\d\d?:\d\d:\d\d(?:\.\d+|,\d{3}(?= ))?Z?(?![\d:])"  # 10:11:12.5
    rf"|(?<![\w.])(?:\d+[hm]){{0,2}}\d{{1,12}}(?:\.\d+)?(?:%|{_UNIT})"  # 0m1.2s or 99%
    rf"|(?<![\w.])\d{{1,12}}\.\d+(?:e-\d+)? {_UNIT}(?! ?=)"  # 12.3 seconds
    rf"|(?<![\w.])\d{{1,12}} {_UNIT}(?![ =:]*\d)"  # 3 ms, but not the 63 ms of count=63 ms=3
)
_NUMBER = re.compile(
    r"(?:(?<=\b[a-z])(?=\d+ *= *-?\d+(?![\d*^]|[, ]+\d))"  # the 5 of a5 = 63
    r"|(?<![A-Za-z\d])(?<!\d\.)(?<!\d[-+]))"  # but no other digits of a name
    r"(?:(?<![-\w)\]])-|(?<=[,=]\s)- +)?"  # a sign, but not the dash of 5 - 63
    rf"\d+(?:(?:[.'’_/*^+\u00a0\u2009\u202f-]|\.\.|\*\^|[eE][-+]?){PAD}*\d+)*"  # 2'693, 2.1e3, 1/2
    r"(?:(?:[uU]?[lL]{1,2}|n)\b|\ufffc|[*^][A-Za-z(])?"  # 63ULL; or 2*y, which is then no number
    r"|#(?:N/A|[A-Z/0]{1,9}[!?])"  # #REF!, which stands in a number's place
    r"|^[^\W\d](?=[,;\t]\d+$)"  # and so does the x of x,1
)
_WORD = re.compile(r"\ba ?[(\[_] ?n\b|[^\W\d_][^\W_]*(?:[._-][^\W\d_]\w*)*")  # a(n), half_perimeter
_AND = re.compile(r"\A[ ,]*and +\Z")  # all that is between 19 and 63
_BLANK = re.compile(r"([,;|\t])(?= *(?:[-–—.]|NaN|nan)? *\1)")  # the first comma of 5,,2 or 5,-,2
_DECIMAL = re.compile(r"-?\d+,\d+(?:[eE][-+]?\d+)?")  # 63,5


def by_line(page: Page, lines: list[Cell]) -> list[Row]:
    """Of those lines that have any."""
    rows, before, at = list[Row](), "\n", 0
    for line in lines:
        text = _MEASURE.sub(lambda found: " " * len(found[0]), line.text)
        row, end = [], 0
        before += page.text[at : line.start]
        for found in islice(_NUMBER.finditer(text), page.most + 1):
            gap = _gap(before + text[end : found.start()])
            start, end = found.span()
            row.append(Cell(found[0].replace(" ", ""), line.start + start, line.start + end, gap))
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
    """Only the ends of a long stretch of prose tell anything."""
    return gap if len(gap) < 2000 else f"{gap[:500]}\n{gap[-500:]}"


@lru_cache(256)
def _gap(text: str) -> Gap:
    text = _AND.sub(", ", text)
    first, last = text.partition("\n")[0], text.rpartition("\n")[2]
    words = _WORD.findall(last)
    return Gap(
        marks=_WORD.sub("", text),
        label=words[-1] if words else "",
        has_words=bool(_WORD.search(text)),
        trails=bool(_WORD.search(first)),
        blanks=len(_BLANK.findall(last)),
    )


def spellings(rows: list[Row]) -> Iterator[list[Row]]:
    """The rows as they are, and then as they are if a comma or a space parts thousands.

    In 6,216 over 8,2,693 the first comma does not, so up to three numbers are kept apart.
    """
    yield rows
    ends = [row[:SAMPLE] for row in rows[:SAMPLE] + rows[SAMPLE:][-SAMPLE:]]
    seen = [ends]
    for mark in ", ":
        for kept in range(4):
            sample = [_joined(row, mark, kept) for row in ends]
            if sample not in seen:
                seen.append(sample)
                yield [_joined(row, mark, kept) for row in rows]


def _joined(row: Row, mark: str, kept: int) -> Row:
    groups = [[cell] for cell in row[: kept + 1]]
    for cell in row[kept + 1 :]:
        if cell.gap.marks == mark and not cell.gap.has_words:
            groups[-1].append(cell)
        else:
            groups.append([cell])
    if len(groups) == len(row):
        return row
    joined, has_decimals = [], any("," not in cell.gap.marks for cell in row[1:])
    for group in groups:
        text = mark.join(cell.text for cell in group)
        is_one = len(group) > 1 and (
            spelt_count(text) or (has_decimals and _DECIMAL.fullmatch(text))
        )
        joined += [group[0]._replace(text=text, end=group[-1].end)] if is_one else group
    return joined
