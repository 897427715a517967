"""Find the comments of a text, by the rules for its kind."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from sdpoly.verify.free.reading.kinds import TextKind

OEIS_FIELD = re.compile(r" *%([STUVWXO]) +(?:(A[0-9]{6,})\b)?")  # %T A001170, which is read

# #N/A, #DIV/0! or ####,5: a spreadsheet's errors stand where a number should.
_ERROR = r"#(?:N/A|NV\b|[A-Z/0]{1,9}[!?]|#{1,400} *[,;\t] *[0-9])"
_MARK = rf"(?!{_ERROR})(?:#|//|\\\\|%(?![0-9]+ *=))"  # but not PARI/GP's %1 =
_LINE = rf"^[ \t]*(?P<line>{_MARK}.*)"  # a line such as # a
_SAVED_LINE = rf'^[ \t]*(?P<saved>"{_MARK}[^"\n]*(?:$|"[^0-9\n]*$))'  # "# a",, from a spreadsheet
_QUOTE = r'(?P<quote>(?<![^,;|\t \n])"[^"]*(?:""[^"]*)*"(?![^,;|\t \n]))'  # "a ""b"" c", in CSV
_STRING = r"""(?P<string>"[^"\\\n]*(?:\\.[^"\\\n]*)*"|(?<![^\[{,: \n])'[^'\n]*')"""  # "a\"b" or 'a'
_BLOCK = r"\(\*(?:(?!\(\*).){0,2000}?\*\)|/\*(?:(?!/\*).){0,2000}?\*/"  # (* a *) or /* a */
_BLOCKS = rf"(?P<block>{_BLOCK}|^ *(?s:{_BLOCK}))"  # one that starts a line may have several
_REMARK = (  # the end of 63 # a, 63 // a or 63 \\ a
    rf"(?<![|\s])[ \t]+(?!{_ERROR}"
    r"|//\w+="  # but not of Out[1] //InputForm=
    r"|(?<=[^\W\d] )#[0-9]"  # or of run #2
    r"|#{3,} *(?:$|[^\w\s]))"  # or of 6 ####, where the count was too wide to print
    r"(?P<remark>(?:#|//|\\\\).*)"
)
_LATEX_REMARK = r"(?<![\\0-9])(?<![0-9] )(?P<remark>%(?![0-9]+ *=).*)"  # 63 \\ % a, but not 3%
# The row \\server\share, //server,5 or //10.0.0.1/share, but not //check(7, 760) or //7,760
_PATH = re.compile(r"(?:\\\\|//)(?:[\w.$-]+[\\/]|[^\W\d][\w.$-]*[,;|\t]).*[0-9]")

_PARTS = {
    "entry": [_LINE, _REMARK],
    "json": [_LINE, _STRING, _BLOCKS, _REMARK],
    "latex": [r"(?![ \t]*\\\\)" + _LINE, _LATEX_REMARK],  # \\ ends a row
    "delimited": [_LINE, _SAVED_LINE, _QUOTE, _BLOCKS, _REMARK],
    "text": [_LINE, _SAVED_LINE, _QUOTE, _BLOCKS, _REMARK],
}
_FIELD_WITH_NUMBER = re.compile(r"([,;|\t])[0-9]")  # the ,63 in 5,a # b,63


class Span(NamedTuple):
    """A part of the text that is not read as it stands.

    It is a comment on a "line" of its own, or any other "comment"; or it may be a comment, and is
    "unsure"; or it is a "quote", in which a line break ends no row.
    """

    start: int
    end: int
    role: Literal["line", "comment", "unsure", "quote"]


def spans(text: str, kind: TextKind) -> Iterator[Span]:
    """Yield the comments and the quoted fields of a text, in order."""
    pattern, at = re.compile("|".join(_PARTS[kind.name]), re.MULTILINE), 0
    while found := pattern.search(text, at):
        part = found.lastgroup or ""
        start, at = found.span(part)
        if part == "quote":
            yield Span(start, at, "quote")
        elif part == "line":
            is_field = kind.name == "entry" and OEIS_FIELD.match(found[0])
            is_row = _PATH.match(found[part]) and kind.is_full_row(found[0])
            if not is_field and not is_row:
                yield Span(start, at, "line")
        elif part != "string":
            before = text[text.rfind("\n", max(0, start - 2000), start) + 1 : start][-2000:]
            after = text[at : at + 2000].partition("\n")[0]
            is_in_quotes = part == "remark" and kind.name != "json" and before.count('"') % 2
            if is_in_quotes or _swallows_a_field(kind, before, found[part], after):
                at = start + 1
            elif part == "remark" and _may_have_fields(kind, before, found[part]):
                yield Span(start, at, "unsure")
            else:
                yield Span(start, at, "comment")


def _swallows_a_field(kind: TextKind, before: str, comment: str, after: str) -> bool:
    """Tell whether a full row of delimited fields would be short without this comment."""
    if kind.name != "delimited" or kind.separator not in comment:
        return False
    fills_its_lines = not before.strip() and not after.strip()
    return not fills_its_lines and any(
        map(kind.is_full_row, (before + comment + after).split("\n"))
    )


def _may_have_fields(kind: TextKind, before: str, remark: str) -> bool:
    """Tell whether the remark may be part of a field, with further fields after it."""
    has_fields = set(_FIELD_WITH_NUMBER.findall(remark)) & set(before)
    return kind.name != "latex" and bool(has_fields or remark.rstrip().endswith("|"))
