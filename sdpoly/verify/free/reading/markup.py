"""Cover a text's comments and markup with spaces, so that every other character keeps its place.

To cover a number only keeps it from being read. It is still reported as not checked, unless it is
also *excused*: as part of a true comment, or as the markup's own. Markup that may change what a
number means, such as LaTeX's sign for "about", is remembered as a *hidden sign*.
"""

import re
from collections.abc import Callable

from sdpoly.verify.free.reading import comments
from sdpoly.verify.free.reading.kinds import TextKind
from sdpoly.verify.free.reading.spellings import PAD

_LATEX_OWN = re.compile(
    r"""\\begin\{(?:tabular|longtable|array)\}(?:\[\w\])?\{(?:[^{}]|\{[^{}]*\}){0,999}\}  # {r|r}
    |\\(?:begin|end|cline|label|(?:text|cell|row)?color)\{[^{}]{0,99}\}
    |\\newcommand\{\\Bold\}\[1\]\{\\mathbf\{\#1\}\}|</?html>  # which Sage puts around its LaTeX
    |\\multi(?:column|row)(?:\[\w\])?\{-?\d+\}\{[^{}]{0,99}\}
    |^\\def\\sdpoly(?:fold|row)\#1\S*(?:[ ]plus\.2pt\S*|[ ]\#\d\S*)*$  # what `-f latex` defines
    """,
    re.MULTILINE | re.VERBOSE,
)
# The commands that change only how a number looks, or where it stands.
_TYPOGRAPHIC = (
    r"(?:math|text)(?:bf|rm|it|sf|tt|normal|style)?|bf|rm|it|sf|tt|em|emph|bm|boldsymbol|bfseries"
    r"|num|numprint|SI|underline|boxed|[mf]box|ensuremath|displaystyle|left|right|[bB]igg?[lr]?"
    r"|q?quad|hfill|allowbreak|newline|linebreak|hline|(?:top|mid|bottom)rule|relax|sdpoly\w+"
    r"|small|large|footnotesize|scriptsize|tiny|centering|raggedright|raggedleft|noindent|item"
    r"|(?:small|med|big)skip"
)
# The {2} of \rule{2}{3}: of several arguments, the first is a setting.
_SETTING = re.compile(rf"\\(?!(?:{_TYPOGRAPHIC})\b)[A-Za-z]+\{{[^{{}}]{{0,99}}\}}(?=\{{)")
_SIGN = re.compile(rf"\\(?!(?:{_TYPOGRAPHIC})(?![A-Za-z]))[A-Za-z]{{2,}}")  # \approx, \geq or \pm
_ROW_END = re.compile(r"\\\\(?:\[\w{1,9}\])?|\\cr\b")  # \\, \\[2pt] or \cr
_THOUSANDS = re.compile(r"(?<=[0-9])(?:\\,|\{,\})(?=[0-9]{3})")  # in 2\,693 or 2{,}693
_MINUS = re.compile(r"\$-\$(?:\\sdpolyfold |(?=[0-9]))")  # in $-$218, as `-f latex` writes it
_DOTS = re.compile(r"\\[lc]?dots[bc]?")  # \ldots
_COMMAND = re.compile(r"\\(?:[A-Za-z]{2,}|[][()!;:, *])|(?<!\\)[{}]|\\(?=[{}])")  # \hline, \[, {
_ALIGNED = re.compile(r"\\begin\{(?:align|eqnarray|split)|& *[=+]")  # where & parts no columns
# The $ of $216, if it has no partner on its line.
_DOLLAR = re.compile(r"^(?:[^$\n]*\$[^$\n]*\$)*[^$\n]*(\$)[0-9][^$\n]*$", re.MULTILINE)

_ANSWER = re.compile(  # %1 =, Out[1]//InputForm=, Out[1]: or (%i1) (%o1)
    r"^ *(?:%\d+ *=|Out ?\[\d+\](?: ?//\w+)? *[=:]|(?:\(%i\d+\) *)?\(%o\d+\))", re.MULTILINE
)
_QUESTION = re.compile(r"^ *(?:In ?\[\d+\]:=?|\(%i\d+\)|\([\d:]+\) gp ?>)", re.MULTILINE)  # In[1]:=
# Mathematica's > before the rest of an answer, but not Maple's before a command.
_GOING_ON = re.compile(r"^ *>(?!>| *(?:[A-Za-z]{2}|\w *(?::?=|<-))|.*[;:] *$)", re.MULTILINE)
_PLACE = re.compile(  # R's [7] or [7,] before numbers, and its line [,1] [,2]
    r'^ *(?:\[(?P<place>[0-9]+),?\](?= +(?:[-"0-9*]|NA|NaN|Inf))|(?:\[,[0-9]+\] *)+$)', re.MULTILINE
)
_ITEM = re.compile(r"^\[\[[0-9]+\]\](?=\n *\[1\] )", re.MULTILINE)  # R's [[7]] over [1] 758
_OFFSET = re.compile(r"^OFFSET\s+[0-9]+,[0-9]+$", re.MULTILINE)  # on an OEIS page: OFFSET 1,2
_TYPED = re.compile(  # mpz(63) or np.int64(63), as an item of a list
    r"(?<![^\[({,:\s])[A-Za-z][\w.]{1,30}\('?(?P<number>-?[0-9][0-9.e+]*)'?\)(?= *[,:\]})])"
)
_PROGRESS = re.compile(r"^(\[ *[0-9]+)/[0-9]+\](?= +\w)", re.MULTILINE)  # [5/40] in a log
_GENERATOR = re.compile(r"\$\.[12]\b")  # Magma's names for variables that have none
_SKELETON = re.compile(r"<<[0-9]+>>")  # Mathematica's mark for so many terms left out


class Covered:
    """A text with its comments and markup covered."""

    def __init__(self, source: str, kind: TextKind) -> None:
        self.text = source
        self.excused = bytearray(len(source))  # 1 at each place that is excused
        self.hidden_signs: dict[int, str] = {}  # by where each starts
        self.comment_lines: list[tuple[int, int]] = []  # the start and end of each

        self._comments(kind)
        self._cover(_GENERATOR, lambda x: "q" if x[0] == "$.1" else "w", excuse=True)
        self._cover(_THOUSANDS, lambda x: "\u2009".ljust(len(x[0]), PAD))
        self._cover(_MINUS, lambda x: "-".rjust(len(x[0])))
        if kind.name == "latex":
            self._latex()
        if self.text.count("$") % 2:
            self.hidden_signs |= {x.start(1): "$" for x in _DOLLAR.finditer(self.text)}
        self.text = self.text.replace("$", " ").replace("```", "   ")
        self._sessions()

    def _comments(self, kind: TextKind) -> None:
        parts, at = [], 0
        for start, end, role in comments.spans(self.text, kind):
            if role == "line":
                self.comment_lines.append((start, end))
            if role in ("line", "comment"):
                self._excuse(start, end)
            kept = self.text[start:end].replace("\n", "\v") if role == "quote" else ""
            parts += [self.text[at:start], kept.ljust(end - start)]
            at = end
        self.text = "".join([*parts, self.text[at:]])

    def _latex(self) -> None:
        is_aligned = _ALIGNED.search(self.text)
        self._cover(_LATEX_OWN, excuse=True)
        self._cover(_ROW_END, lambda _: "\n", excuse=True)
        self._cover(_DOTS, lambda _: "...")
        self.hidden_signs |= {x.start(): x[0] for x in _SIGN.finditer(self.text)}
        self._cover(_SETTING)
        self._cover(_COMMAND)
        self.text = self.text.replace("&", " " if is_aligned else "|")

    def _sessions(self) -> None:
        """Cover the prompts and the other marks that programs put round their answers."""
        for found in _GOING_ON.finditer(self.text):
            above = self.text[max(0, found.start() - 200) : found.start()].rstrip()
            goes_on = above.endswith((",", "+", "-", "*", "(", "[", "{"))
            if not goes_on or self.text[found.end() : found.end() + 1].isdigit():
                self.hidden_signs[found.end() - 1] = ">"
        self._cover(_GOING_ON)
        self._cover(_SKELETON, lambda _: "...", excuse=True)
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

    def _cover(
        self,
        pattern: re.Pattern[str],
        by: Callable[[re.Match[str]], str] = lambda _: "",
        excuse: bool = False,
    ) -> None:
        """Put what `by` returns, padded with spaces, in the place of each match."""

        def cover(found: re.Match[str]) -> str:
            if excuse:
                self._excuse(*found.span())
            return by(found).ljust(len(found[0]))

        self.text = pattern.sub(cover, self.text)

    def _excuse(self, start: int, end: int) -> None:
        self.excused[start:end] = b"\1" * (end - start)
