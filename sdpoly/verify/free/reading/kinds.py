"""Tell which kind of text a file is. Each kind has its own comments, quotes and continued lines."""

import re
from collections import Counter
from itertools import islice
from typing import Literal, NamedTuple

LINES_SNIFFED = 20  # that show whether the lines are rows of delimited fields
SEPARATORS = "\t;|,"
QUOTED_FIELD = r'"[^"]*(?:""[^"]*)*"'  # "a ""b"" c"

_ENTRY = re.compile(r"^ *%S +(?:A[0-9]{6,} |-?[0-9]+,)", re.MULTILINE)  # %S A001170 or %S 1,
_JSON = re.compile(  # {"area": or {'n':, where no comment starts earlier on the line
    r"""^[^#%/\\\n{]{0,200}\{\s*(?:"[^"\n]{0,99}"|'[^'\n]{0,99}')\s*:""", re.MULTILINE
)
_LATEX = re.compile(
    r"""^[^\#%"\\\n]{0,200}  # on a line that is no comment:
        (?:\\(?:begin\{|[\[(,*]|cdot|l?dots|left|newc|math|display|text|num\{|color)  # \begin{, \[
        |[0-9$][ ]*&[ ]*\$?[0-9]  # 5 & 63
        |\$[ ]*\\\\)  # $1, 2$ \\
    |^\\def\\sdpoly  # as `-f latex` starts
    """,
    re.MULTILINE | re.VERBOSE,
)
_DATA_LINE = re.compile(r"^[ \t]*[^#\s].*", re.MULTILINE)  # one that is neither empty nor # a


class TextKind(NamedTuple):
    name: Literal["entry", "json", "latex", "delimited", "text"]  # an entry is one of the OEIS
    separator: str = ""  # of delimited fields
    separators: int = 0  # in a full row

    def is_full_row(self, line: str) -> bool:
        """Tell whether the line has as many delimited fields as most lines of the file."""
        return self.name == "delimited" and _count(self.separator, line) == self.separators


def kind_of(text: str) -> TextKind:
    if _ENTRY.search(text):
        return TextKind("entry")
    if "{" in text and _JSON.search(text):
        return TextKind("json")
    if ("\\" in text or "&" in text) and _LATEX.search(text):
        return TextKind("latex")
    lines = [line[0] for line in islice(_DATA_LINE.finditer(text), LINES_SNIFFED)]
    for separator in SEPARATORS if len(lines) > 1 else "":
        [(usual, times)] = Counter(_count(separator, line) for line in lines).most_common(1)
        is_wrapped_list = separator == "," and lines[0].rstrip().endswith(",")
        if usual and 2 * times > len(lines) and not is_wrapped_list:
            return TextKind("delimited", separator, usual)
    return TextKind("text")


def _count(separator: str, line: str) -> int:
    return (re.sub(QUOTED_FIELD, "", line) if '"' in line else line).count(separator)
