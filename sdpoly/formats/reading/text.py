"""From bytes to lines, with comments and markup dropped. No later stage sees either."""

import codecs
import re
from collections.abc import Iterator
from typing import NamedTuple

from sdpoly.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_COLOUR = re.compile(r"\x1b(?:\[[0-9;:]*[mK]|\(B)")
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_PLAIN = str.maketrans(
    "⁰¹²³⁴⁵⁶⁷⁸⁹０１２３４５６７８９−·⋅×│┃", "01234567890123456789-***||", "\ufeff"
)

ENTRY = re.compile(r"^ *%S +(?:A[0-9]{6,} |-?[0-9]+,)", re.MULTILINE)  # of the OEIS
FIELD = re.compile(r" *%([STUVWXO]) +(?:(A[0-9]{6,})\b)?")  # its other fields are comments

# A spreadsheet's error values start with # too, and stand where a number should.
_ERROR = r"#(?:N/A|NV\b|[A-Z/0]{1,9}[!?]|#{1,400}\s*[,;\t]\s*[0-9])"
_MARK = rf"(?!{_ERROR})(?:#|//|\\\\|```|%(?![0-9]+ *=))"
# A spreadsheet puts a comment in quotes. With a number beside it, though, it is a label.
_COMMENT = re.compile(
    rf'{_MARK}|\(\*.*\*\)$|/\*.*\*/$|"{_MARK}[^"]*(?:$|"(?!.*[,;:\t ]"?[0-9]+"?(?:[,;\t ]|$)))'
)
_REMARK = re.compile(rf"\s(?!{_ERROR}|//\w+=)(?:#|//|\\\\)")  # at the end of a line
_RULE = re.compile(r"[-=+:|\s\u2500-\u257f]{3,}")
# In CSV a quote opens a field only at its start, and inside one it is doubled.
_QUOTED = re.compile(
    rf'^[ \t]*{_MARK}.*|((?<![^,;|\t \n])"[^"]*(?:""[^"]*)*"(?![^,;|\t \n]))', re.MULTILINE
)
_FOLDED = re.compile(r" {3,}(?=[0-9]+$)")  # the rest of a count that `--format table` has folded
# Where a list goes on, Mathematica starts the line with >, and R with the place in brackets.
_GOING_ON = re.compile(
    r'^ *(?:>(?!>| *(?:[A-Za-z]{2}|\w *(?::?=|<-))|.*[;:] *$)|\[[0-9]+,?\](?= +[-"0-9])'
    r"|(?:\[,[0-9]+\] *)+$)"
)

_LATEX = re.compile(
    r'^[^#%"\\\n]{0,200}(?:\\(?:begin\{|\[|,|cdot|[l]?dots|left|mathcal)|[0-9$] *& *\$?[0-9])'
    r"|^ *\$[^ ]|^\\def\\sdpoly",
    re.MULTILINE,
)
_MARKUP = re.compile(
    r"\\begin\{(?:tabular|longtable|array)\}(?:\[\w\])?"
    r"\{(?:[^{}]|\{[^{}]*\}){0,999}\}|\\(?:begin|end|cline|label)\{[^{}]{0,99}\}"
    r"|\\multicolumn\{\d+\}\{[^{}]{0,99}\}|\\(?![lc]?dots)(?:[A-Za-z]{2,}|[][()!;: ])|(?<!\\)[{}$]"
)


class Line(NamedTuple):
    """The text ends with a line break, unless the next line goes on with it."""

    number: int
    text: str
    is_comment: bool = False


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
    text = _COLOUR.sub("", text).replace("\r\n", "\n").replace("\r", "\n")
    return text if text.isascii() else _RAISED.sub(r"^\g<0>", text).translate(_PLAIN)


def lines(whole: str) -> Iterator[Line]:
    last, fold = None, ""
    for line in _uncommented(whole):
        number, text, is_comment = line
        if is_comment:
            if not last:  # numpy and gnuplot put a header there
                yield line
            continue
        if last and re.search(r"(?<![A-Za-z]{2})(?<!\\)\\$", last.text.rstrip()[-3:]):
            yield Line(last.number, last.text.rstrip()[:-1])
            text = text.lstrip()
        elif last and _is_folded(fold, text):
            yield last
            text = text.lstrip()
        elif last:
            yield Line(last.number, last.text + "\n")
        if text == line.text:
            fold = text
        last = Line(number, text)
    if last and re.search(r"[0-9, ]\\$", last.text.rstrip()[-2:]):
        raise InputError(f"line {last.number} is continued with \\, and nothing follows")
    if last:
        yield Line(last.number, last.text + "\n")


def _is_folded(row: str, text: str) -> bool:
    """Whether the text is digits alone, right under a long last number of the row."""
    indent = _FOLDED.match(text)
    if not indent or len(text) > len(row):
        return False
    index, count = row[: indent.end()], row[indent.end() :]
    return bool(re.fullmatch(r" *(?:[0-9]+ {2,})+", index) and re.fullmatch(r"[-0-9]{8,}", count))


def _uncommented(whole: str) -> Iterator[Line]:
    is_entry, is_latex = ENTRY.search(whole), _LATEX.search(whole)
    between = "|" if not re.search(r"\\begin\{(?:align|eqnarray|split)", whole) else " "
    # A line break in a quoted field ends no row.
    whole = _QUOTED.sub(lambda found: found[0].replace("\n", "\v"), whole)
    number, at = 1, 0
    for found in re.finditer(".+", whole):
        number += whole.count("\n", at, found.start()) + whole.count("\v", at, found.start())
        at, text = found.start(), found[0].rstrip("\x1a")
        if is_entry and FIELD.match(text):
            rows = [text]
        elif _COMMENT.match(text.strip()) and not (is_latex and text.lstrip().startswith("\\\\")):
            yield Line(number, text.strip().lstrip("#/%\\ "), is_comment=True)
            continue
        elif is_latex:
            rows = _unmarked(text.replace("&", between))
        else:
            rows = [_GOING_ON.sub(" ", text if '"' in text else _REMARK.split(text, maxsplit=1)[0])]
        yield from (Line(number, x) for x in rows if x.strip() and not _RULE.fullmatch(x.strip()))


def _unmarked(text: str) -> list[str]:
    """The rows in a line of LaTeX, as they would be typed with no markup."""
    text = re.sub(r"(?<=[0-9])(?:\\,|\{,\})(?=[0-9]{3})", "\u2009", text).replace("\\,", " ")
    text = re.sub(r"\\sdpolyfold ", "", text)
    rows = re.split(r"\\\\(?:\[\w{1,9}\])?", re.sub(r"(?<!\\)%.*|^\\def\\sdpoly.*", "", text))
    return [
        re.sub(r"\\(?=[{}])", "", re.sub(r"\\[lc]?dots", "...", _MARKUP.sub("", x))) for x in rows
    ]
