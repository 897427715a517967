"""Cover a text's comments and markup, so that every other character keeps its place.

To cover a number only keeps it from being read. It is still reported as not checked, unless it is
also *excused*: as part of a true comment, or as the markup's own.
"""

import re
from collections.abc import Callable

from sdpoly.verify.terms import PAD

ENTRY = re.compile(r"^ *%S +(?:A[0-9]{6,} |-?[0-9]+,)", re.MULTILINE)  # %S A001170 or %S 1,
FIELD = re.compile(r" *%([STUVWXO]) +(?:(A[0-9]{6,})\b)?")  # %T A001170: the fields that are read

# #N/A, #DIV/0! or ####: a spreadsheet's errors stand where a number should, and are no comments.
_ERROR = r"#(?:N/A|NV\b|[A-Z/0]{1,9}[!?]|#{1,400} *[,;\t] *[0-9])"
_MARK = rf"(?!{_ERROR})(?:#|//|\\\\|%(?![0-9]+ *=))"  # but not PARI/GP's %1 =
_BLOCK = r"\(\*(?:(?!\(\*).){0,2000}?\*\)|/\*(?:(?!/\*).){0,2000}?\*/"  # (* a *) or /* a */
_COMMENT_OR_QUOTE = re.compile(
    rf"^[ \t]*(?P<line>{_MARK}.*)"  # a line such as # a
    rf'|^[ \t]*"{_MARK}[^"\n]*(?:$|"[^0-9\n]*$)'  # "# a",, as a spreadsheet saves it
    r'|(?P<quote>(?<![^,;|\t \n])"[^"]*(?:""[^"]*)*"(?![^,;|\t \n]))'  # "a ""b"" c", in CSV
    rf"|{_BLOCK}|^ *(?s:{_BLOCK})",  # one that starts a line may have several
    re.MULTILINE,
)
# The end of 63 # a, 63 // a or 63 \\ a; but not of run #2, | # shapes |, or Out[1] //InputForm=.
_REMARK = re.compile(rf"(?<![|\s])[ \t]+(?!{_ERROR}|//\w+=|(?<=[^\W\d] )#[0-9])(?:#|//|\\\\).*")
_FIELDS = re.compile(r"([,;|\t])[0-9]")  # the ,63 in 5,a # b,63

# \begin{, \[, \displaystyle and the like, or 5 & 63, on a line that is no comment.
_LATEX = re.compile(
    r'^[^#%"\\\n]{0,200}(?:\\(?:begin\{|[\[(,*]|cdot|l?dots|left|newc|math|display|text|num\{|color)'
    r"|[0-9$] *& *\$?[0-9])|^\\def\\sdpoly",
    re.MULTILINE,
)
_LATEX_COMMENT = re.compile(r"(?<![\\0-9])(?<![0-9] )%(?![0-9]+ *=).*")  # 63 \\ % a, but not 3%
_LATEX_OWN = re.compile(
    r"""\\begin\{(?:tabular|longtable|array)\}(?:\[\w\])?\{(?:[^{}]|\{[^{}]*\}){0,999}\}  # {r|r}
    |\\(?:begin|end|cline|label|(?:text|cell|row)?color)\{[^{}]{0,99}\}
    |\\newcommand\{\\Bold\}\[1\]\{\\mathbf\{\#1\}\}|</?html>  # which Sage puts around its LaTeX
    |\\multicolumn\{\d+\}\{[^{}]{0,99}\}
    |^\\def\\sdpoly(?:fold|row)\#1\S*(?:[ ]plus\.2pt\S*|[ ]\#\d\S*)*$  # what `-f latex` defines
    """,
    re.MULTILINE | re.VERBOSE,
)
_ROW_END = re.compile(r"\\\\(?:\[\w{1,9}\])?|\\cr\b")  # \\, \\[2pt] or \cr
_THOUSANDS = re.compile(r"(?<=[0-9])(?:\\,|\{,\})(?=[0-9]{3})")  # in 2\,693 or 2{,}693
_MINUS = re.compile(r"\$-\$(?:\\sdpolyfold )?")  # as `-f latex` writes it
_DOTS = re.compile(r"\\[lc]?dots[bc]?")  # \ldots
_COMMAND = re.compile(r"\\(?:[A-Za-z]{2,}|[][()!;:, *])|(?<!\\)[{}]|\\(?=[{}])")  # \hline, \[, {

_ANSWER = re.compile(  # %1 =, Out[1]//InputForm=, Out[1]: or (%i1) (%o1)
    r"^ *(?:%\d+ *=|Out ?\[\d+\](?: ?//\w+)? *[=:]|(?:\(%i\d+\) *)?\(%o\d+\))", re.MULTILINE
)
_QUESTION = re.compile(r"^ *(?:In ?\[\d+\]:=?|\(%i\d+\)|\([\d:]+\) gp ?>)", re.MULTILINE)  # In[1]:=
_GOING_ON = (
    re.compile(  # Mathematica's > before the rest of an answer; not Maple's before a command
        r"^ *>(?!>| *(?:[A-Za-z]{2}|\w *(?::?=|<-))|.*[;:] *$)", re.MULTILINE
    )
)
_PLACE = re.compile(  # R's [7] or [7,] before numbers, and its line [,1] [,2]
    r'^ *(?:\[(?P<place>[0-9]+),?\](?= +[-"0-9])|(?:\[,[0-9]+\] *)+$)', re.MULTILINE
)
_ITEM = re.compile(r"^\[\[[0-9]+\]\](?=\n *\[1\] )", re.MULTILINE)  # R's [[7]] over [1] 758
_OFFSET = re.compile(r"^OFFSET\s+[0-9]+,[0-9]+$", re.MULTILINE)  # on an OEIS page: OFFSET 1,2
_TYPED = re.compile(  # mpz(63) or np.int64(63), as an item of a list
    r"(?<![^\[({,:\s])[A-Za-z][\w.]{1,30}\('?(?P<number>-?[0-9][0-9.e+]*)'?\)(?= *[,:\]})])"
)
_PROGRESS = re.compile(r"^(\[ *[0-9]+)/[0-9]+\](?= +\w)", re.MULTILINE)  # [5/40] in a log
_GENERATOR = re.compile(r"\$\.[12]\b")  # Magma's names for variables that have none


class Marked:
    def __init__(self, source: str) -> None:
        self.text = source
        self.excused = bytearray(len(source))
        self.comments: list[tuple[int, int]] = []  # those that are whole lines
        self._is_entry, self._is_latex = bool(ENTRY.search(source)), bool(_LATEX.search(source))
        self.text = _COMMENT_OR_QUOTE.sub(self._comment_or_quote, source)
        self._cover(_GENERATOR, lambda x: "q" if x[0] == "$.1" else "w", excuse=True)
        self._cover(_THOUSANDS, lambda x: "\u2009".ljust(len(x[0]), PAD))
        if self._is_latex:
            self._latex()
        else:
            self.text = _REMARK.sub(self._remark, self.text)
        self.text = self.text.replace("$", " ").replace("```", "   ")
        self._cover(_GOING_ON)
        self._cover(_ANSWER, lambda _: "Out", excuse=True)
        self._cover(_QUESTION, lambda _: ">>>", excuse=True)
        self._cover(_TYPED, lambda x: " " * (x.start("number") - x.start()) + x["number"])
        self._cover(_PROGRESS, lambda x: x[1].replace("[", " "))
        self._cover(_OFFSET, lambda _: "OFFSET")
        self._cover(_ITEM, excuse=True)
        # R starts at [1]. In a file that starts [5] 63, those are the sizes.
        first = _PLACE.search(self.text)
        if first and (first["place"] in (None, "0", "1") or ",]" in first[0]):
            self._cover(_PLACE, excuse=True)

    def _latex(self) -> None:
        is_aligned = re.search(r"\\begin\{(?:align|eqnarray|split)|& *[=+]", self.text)
        self._cover(_LATEX_COMMENT, excuse=True)
        self._cover(_LATEX_OWN, excuse=True)
        self._cover(_ROW_END, lambda _: "\n", excuse=True)
        self._cover(_MINUS, lambda x: "-".rjust(len(x[0])))
        self._cover(_DOTS, lambda _: "...")
        self._cover(_COMMAND)
        self.text = self.text.replace("&", " " if is_aligned else "|")

    def _cover(
        self,
        pattern: re.Pattern[str],
        by: Callable[[re.Match[str]], str] = lambda _: "",
        excuse: bool = False,
    ) -> None:
        def cover(found: re.Match[str]) -> str:
            if excuse:
                self._excuse(found)
            return by(found).ljust(len(found[0]))

        self.text = pattern.sub(cover, self.text)

    def _excuse(self, found: re.Match[str]) -> str:
        self.excused[found.start() : found.end()] = b"\1" * len(found[0])
        return " " * len(found[0])

    def _comment_or_quote(self, found: re.Match[str]) -> str:
        if found["quote"]:  # in which a line break ends no row
            return found[0].replace("\n", "\v")
        is_field = self._is_entry and FIELD.match(found[0])
        is_row_end = self._is_latex and found[0].lstrip().startswith("\\\\")
        if is_field or is_row_end:
            return found[0]
        if found["line"]:
            self.comments.append(found.span("line"))
        return self._excuse(found)

    def _remark(self, found: re.Match[str]) -> str:
        """It may be part of a field, and then the fields after it are not excused."""
        before = self.text[self.text.rfind("\n", 0, found.start()) + 1 : found.start()]
        if before.count('"') % 2:
            return found[0]
        if set(_FIELDS.findall(found[0])) & set(before) or found[0].rstrip().endswith("|"):
            return " " * len(found[0])
        return self._excuse(found)
