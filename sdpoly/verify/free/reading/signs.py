"""Hold a sign before the counts to one rule: it is before every count, or before none."""

import re
from collections import Counter
from typing import NamedTuple

from sdpoly.verify.free.reading.found import Found
from sdpoly.verify.free.reading.page import Page, Piece
from sdpoly.verify.terms import TOTAL, quoted

REACH = 40  # characters before a count in which its sign is looked for
HIDDEN = "\ufffd"  # marks the place of a sign that covering the markup has hidden
JOINED = "\u2003"  # a space in the place of a hyphen or a point that joins a word to a count

QUOTES = "\"'`“”‘’„«»"
DRAWN = r"\u239b-\u23b3\u2500-\u257f"  # the pieces of tall brackets and of boxes
ARROW = r"->|=>|<-|[→↦⇒⟶]"
# The marks between a count and the word, number or separator before it: the - of 5 - 63.
_MARKS = re.compile(r"(?:(?![\n\t,;|)\]}])[\W_])*\Z")
_NO_SIGN = re.compile(rf"\.\.+|[\s{QUOTES}{DRAWN}:=(\[{{⟨…，、；：]")  # dots, brackets, : and =


class Sign(NamedTuple):
    """A count, and the marks beside it, which may be none."""

    piece: Piece
    marks: str


def require_uniform(page: Page, text: str, found: Found) -> None:
    """Refuse a sign that stands before some counts and not before others, as in 6 - 216.

    The counts are compared in three groups: those that are first on their lines, those that follow
    another on a line, and totals.
    """
    firsts, inner, totals = list[Sign](), list[Sign](), list[Sign]()
    end = 0
    for count, term in found.in_order():
        follows = bool(end) and text.find("\n", end, count.start) < 0
        group = totals if term.k == TOTAL else inner if follows else firsts
        group.append(Sign(count, _sign_before(page, text, count, found)))
        end = count.end
    firsts = firsts[_opens_the_list(text, found, firsts, inner) :]
    _require_alike(page, firsts + _odd_word(text, found, firsts))
    _require_alike(page, _no_sign_to_compare(firsts, inner) + inner)
    _require_alike(page, totals)


def runs_on(text: str, count: Piece, following: Piece) -> bool:
    """Tell whether two counts run on as in a sentence, and are not each on a row of its own."""
    gap = text[count.end : following.start]
    return "\n" not in gap or "," in gap


def _opens_the_list(text: str, found: Found, firsts: list[Sign], inner: list[Sign]) -> bool:
    """Tell whether the first sign belongs to a title or is a bullet, as in Results - 1, 2, 6."""
    is_list = found.origin == "list" and bool(inner)
    if is_list and text.find("\n", firsts[0].piece.end, inner[0].piece.start) < 0:
        return True
    is_wrapped = found.is_bare_list and runs_on(text, *found.counts[:2])
    return is_wrapped and not any(sign.marks for sign in firsts[1:2])


def _odd_word(text: str, found: Found, firsts: list[Sign]) -> list[Sign]:
    """Return as a sign a word that stands before one count alone, as in 6 about 216 under 5 63."""

    def starts_with_a_word(count: Piece) -> bool:
        return text[text.rfind("\n", 0, count.start) + 1].isalpha()

    worded = [sign.piece for sign in firsts if sign.piece.gap.label]
    if not found.contents.has_indices or len(worded) != 1 or len(firsts) < 3:
        return []
    [count] = worded
    # A row may be a sentence, such as For n = 8 I get 2693.
    is_sentence = starts_with_a_word(count) and not starts_with_a_word(firsts[0].piece)
    is_joined = text.endswith(JOINED, 0, count.start)
    return [] if is_sentence or is_joined else [Sign(count, count.gap.label)]


def _no_sign_to_compare(firsts: list[Sign], inner: list[Sign]) -> list[Sign]:
    """Return an empty sign to set against a lone one, as in 1, ~ 2, since that shows no layout."""
    is_lone = len(inner) == 1 and inner[0].marks not in ("+", "/", *(x.marks for x in firsts[:1]))
    return [Sign(inner[0].piece, "")] if is_lone else []


def _require_alike(page: Page, signs: list[Sign]) -> None:
    times = Counter(sign.marks for sign in signs)
    if len(times) > 1:
        rarest = min(filter(None, times), key=times.__getitem__)
        count = next(sign.piece for sign in signs if sign.marks == rarest)
        fault = f"{quoted(rarest)} stands before {quoted(count.text)}, but not before every count"
        page.fail(count.start, f"{fault}; delete it, or join a minus sign to its digits")


def _sign_before(page: Page, text: str, count: Piece, found: Found) -> str:
    if not found.is_picked and not page.hidden_signs:
        return ""  # a field or a grammar has accounted for every other mark
    marks = _MARKS.search(text, max(0, count.start - REACH), count.start)
    start = marks.start() if marks else count.start
    places = (at for at in range(start, count.start + 1) if text[at : at + 1] == HIDDEN)
    hidden = "".join(page.hidden_signs.get(at, "") for at in places)
    shown = text[start : count.start].replace(HIDDEN, "") if found.is_picked else ""
    if found.origin != "column":  # there an arrow may lead to a whole row, and not to each count
        shown = re.sub(ARROW, "", shown)
    return _NO_SIGN.sub("", shown) + hidden
