"""Cut a text into lines, and take out its comments, its rules and the markup of LaTeX."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sdpoly.errors import InputError
from sdpoly.verify.terms import quoted

_CONTINUED = re.compile(r"(?<!\\)(?:\\\n[0-9]*)+")  # 1234\ and 5678 on the next line, as from bc
# A comment, or quoted text, in which # is no mark. The errors #DIV/0! and #N/A are no comments.
_COMMENT = re.compile(r'(?:^"|^|(?<=\s))#(?![A-Z/0]+[!?]|N/A)(?P<comment>.*)|"[^"]*"')
_LATEX = re.compile(r"\\begin\{|\\hline|\\\\\s*$", re.MULTILINE)  # which shows that a text is LaTeX
_LATEX_COMMENT = re.compile(r"(?<!\\)%(?P<comment>.*)")  # % but not \%
_LATEX_MARKUP = re.compile(
    r"^\\def\\sdpoly.*"  # the macros that sdpoly writes for long numbers
    r"|\\begin\{[a-z*]+\}(?:\[[^\[\]]*\]|\{(?:[^{}]|\{[^{}]*\})*\})*"  # \begin{tabular}{rp{2cm}}
    r"|\\(?:end|cline|label)\{[^{}]*\}"
    r"|\\(?:hline|toprule|midrule|bottomrule|centering|medskip|noindent)\b"
    r"|\\(?:sdpolyfold|sdpolyrow|relax)\b ?"
    r"|\$"
)
_BLANK = re.compile(r'[\s,;|&"\x1a]*')  # an empty row, as a spreadsheet saves it
_RULE = re.compile(r'[-=+:─-╿\ufffd\s,;|"]*')  # ---+--- or ╠══╬══╣, if it has two of _STROKE
_STROKE = re.compile(r"[-=─-╿\ufffd]")
_PLAIN = {**dict.fromkeys("−–", "-"), **dict.fromkeys("│┃║┆", "|"), "\ufeff": ""}


class Line(NamedTuple):
    number: int
    text: str

    def refusal(self, fault: str = "is not like the other rows") -> InputError:
        """Return the error for a line that cannot be read."""
        advice = "mend it, or start it with # if it has no count"
        return InputError.at_line(self.number, f"{quoted(self.text)} {fault}; {advice}")

    def require_title(self) -> None:
        """Raise InputError unless the line has a word. A line of stars is Fortran's overflow."""
        if not any(map(str.isalpha, self.text)) or self.text.lstrip().startswith("#"):
            raise self.refusal("is neither a title nor a row")


def split(text: str) -> tuple[list[Line], list[Line]]:
    """Return the lines that say something, and the comments that have a line to themselves."""
    for typographic, plain in _PLAIN.items():
        text = text.replace(typographic, plain)
    is_latex = _LATEX.search(text) is not None
    lines, comments = [], []
    for number, line in enumerate(_CONTINUED.sub(_joined, text).split("\n"), 1):
        if is_latex or "#" in line:
            line, comment = _without_comment(line, _LATEX_COMMENT if is_latex else _COMMENT)
            if comment and not line.strip():
                comments.append(Line(number, comment))
        for part in _latex_rows(line) if is_latex else [line]:
            if part[:1].isdigit() or not _is_blank_or_rule(part):
                lines.append(Line(number, part.rstrip()))
    return lines, comments


def _joined(continued: re.Match[str]) -> str:
    """Join the digits of a continued number, and put its line ends after it."""
    return continued[0].replace("\\\n", "") + "\n" * continued[0].count("\n")


def _without_comment(line: str, pattern: re.Pattern[str]) -> tuple[str, str]:
    for found in pattern.finditer(line):
        if found["comment"] is not None:
            return line[: found.start()], found["comment"]
    return line, ""


def _latex_rows(line: str) -> Iterator[str]:
    plain = _LATEX_MARKUP.sub("", line).replace("\\,", ",").replace("{,}", ",")  # 2\,693
    return (row for row in plain.split("\\\\") if not row.lstrip().startswith("#"))


def _is_blank_or_rule(line: str) -> bool:
    if _BLANK.fullmatch(line):
        return True
    return _RULE.fullmatch(line) is not None and len(_STROKE.findall(line)) > 1
