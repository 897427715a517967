"""From bytes to the lines that have something on them."""

import codecs
import re
from collections.abc import Iterator
from typing import NamedTuple

from sdpoly.errors import InputError, LimitError

MOST_DEPTH = 8  # of brackets

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A spreadsheet's error values start with # too, and stand where a number should.
_ERROR_VALUE = r"#(?:N/A|NV\b|[A-Z/0]+[!?]|#+\s*[,;\t]\s*[0-9])"
COMMENT = re.compile(rf"(?!{_ERROR_VALUE})(#|//|\\\\|```|%(?![0-9]+ *=))|\(\*.*\*\)$|/\*.*\*/$")
_REMARK = re.compile(rf"\s(?!{_ERROR_VALUE})(?:#|//|\\\\)")  # at the end of a line
_COLOUR = re.compile(r"\x1b(?:\[[0-9;:]*[mK]|\(B)")
_FILLER = " \t,;|\"'\u00a0\ufeff\x1a"  # all that an empty row of a spreadsheet has
_RULE = re.compile(r"[-=+:|\s\u2500-\u257f]{3,}")
STRING = r'"[^"\\]*(?:\\.[^"\\]*)*"?'  # in JSON
# In CSV a quote opens a field only at its start, and inside one it is doubled.
_QUOTED = r'(?<![^,;|\t ])"[^"]*(?:""[^"]*)*'
_CLOSING = re.compile(r'[^"]*(?:""[^"]*)*"(?!")')


class Line(NamedTuple):
    number: int
    text: str


class Page(NamedTuple):
    lines: list[Line]
    caption: Line | None  # the last comment above them all, where numpy and gnuplot put a header
    notes: list[str]


def decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    even, odd = data[0:400:2], data[1:400:2]
    if not encoding and max(even.count(0), odd.count(0)) * 2 > len(even):
        encoding = "utf-16-be" if even.count(0) > odd.count(0) else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"it is not valid {encoding.upper()}; save it as UTF-8") from None
        # Every legacy code page has the digits where ASCII does, so the choice changes no count.
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError("it is not text; save it as CSV or as a b-file")
    return _COLOUR.sub("", text)


def numbered(whole: str) -> list[Line]:
    """Files joined end to end have byte-order marks in the middle."""
    raw = re.split(r"\r\n|\r|\n", whole)
    return [Line(number, text.strip("\ufeff\x1a")) for number, text in enumerate(raw, 1)]


def page(whole: str) -> Page:
    lines: list[Line] = []
    continued: list[Line] = []
    caption, notes = None, []
    for number, raw in _records(numbered(whole)):
        bare = raw.strip()
        if not bare.strip(_FILLER) or _RULE.fullmatch(bare):
            continue
        if _is_comment(bare):
            caption = caption if lines else Line(number, bare.lstrip("#/%\\ "))
            continue
        if breaks := raw.count("\n"):
            notes.append(f"lines {number} to {number + breaks} are one row, by their quotes")
        if bare.endswith("\\") and bare[-2:-1] in "0123456789, ":  # Mathematica's line break
            continued.append(Line(number, raw.lstrip()[: raw.lstrip().rindex("\\")]))
            continue
        text = raw if '"' in raw else _REMARK.split(raw, maxsplit=1)[0]
        if continued:
            number = continued[0].number
            text, continued = "".join(part.text for part in continued) + text.lstrip(), []
        lines.append(Line(number, text))
    if continued:
        raise InputError(f"line {continued[-1].number} is continued with \\, and nothing follows")
    return Page(lines, caption, notes[:3])


def _is_comment(bare: str) -> bool:
    """A spreadsheet puts a comment in quotes. With numbers beside it, though, it is a label."""
    if bare.startswith('"'):
        beside = bare[1:].partition('"')[2]
        return bool(
            COMMENT.match(bare[1:]) and not re.search(r'[,;\t ]"?[0-9]+"?(?:[,;\t ]|$)', beside)
        )
    return bool(COMMENT.match(bare))


def _records(lines: list[Line]) -> Iterator[Line]:
    """Join the lines of a quoted field. A quote that no field's end answers joins nothing."""
    i = 0
    while i < len(lines):
        last = i
        if '"' in lines[i].text and not COMMENT.match(lines[i].text.strip()):
            last = _last_line_of_record(lines, i)
        text = "\n".join(line.text for line in lines[i : last + 1]) if last > i else lines[i].text
        yield Line(lines[i].number, text)
        i = last + 1


def _last_line_of_record(lines: list[Line], first: int) -> int:
    last, rest = first, lines[first].text
    while any(not field[1] for field in re.finditer(_QUOTED + '("?)', rest)):
        closings = ((j, _CLOSING.match(lines[j].text)) for j in range(last + 1, len(lines)))
        last, closing = next(((j, found) for j, found in closings if found), (last, None))
        if not closing or (rest := closing.string[closing.end() :])[:1] not in ",;|\t ":
            return first
    return last


def check_brackets(lines: list[Line]) -> None:
    depth = 0
    for line in lines:
        for bracket in re.finditer(rf"{STRING}|[][{{}}]", line.text):
            depth += (bracket[0] in ("[", "{")) - (bracket[0] in ("]", "}"))
            if depth > MOST_DEPTH:
                raise LimitError(
                    f"line {line.number} nests brackets past the limit of {MOST_DEPTH}"
                )
    if depth:
        raise InputError(
            f"its brackets do not balance by line {lines[-1].number}; is it cut short?"
        )
