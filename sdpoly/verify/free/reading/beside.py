"""Look at what stands beside each count, once a reading has been chosen.

The two rules here can refuse the reading, and never choose another. They say what may stand
beside a count, so a mark that nobody has thought of is refused too.
"""

import re
from collections import Counter
from typing import NamedTuple

from sdpoly.verify.free.reading.found import Found
from sdpoly.verify.free.reading.page import Page, Piece
from sdpoly.verify.terms import TOTAL, quoted

REACH = 40  # characters before a count in which its sign is looked for
HIDDEN = "\ufffd"  # marks the place of a sign that covering the markup has hidden

_QUOTES = "\"'`“”‘’„«»"
_DRAWN = r"\u239b-\u23b3\u2500-\u257f"  # the pieces of tall brackets and of boxes
_ARROW = r"->|=>|<-|[→↦⇒⟶]"
# What may always touch a count: before it, as in a(5)=63 or 5->63; and after it, as in 63, or 63.
_BEFORE = re.compile(rf"(?:[\s{_QUOTES}{_DRAWN},;:=|(\[{{⟨，、；：]|{_ARROW}|\.\.|…)\Z")
_AFTER = re.compile(rf"[\s{_QUOTES}{_DRAWN},;:|)\]}}⟩，、；。…]|\.(?![^\W_])")
# What may touch the counts if it touches every one of them, as in 5/63, 5—63, 63shapes or 63個.
_BEFORE_ALL = re.compile(r"(?:[*_/\\#@+)\]}&•\u3040-\u9fff\uac00-\ud7af]|[\w)][-–—.!?])\Z")
_AFTER_ALL = re.compile(r"[*_/\\!(\[{&=\u3040-\u9fff\uac00-\ud7af]|->|[^\W\d_]{3}")
# What opens a list, as in Counts-1, a(n)—1, ¿1 or > 1; and what ends it, as in 63-I think or 63?
_OPENING = re.compile(r"(?:[^\W\d_]\w+[-–—.!?]+|[\w)\]”](?:—|--)|[¿¡]|(?<![^\n])[>*•]+ +)\Z")
_ENDING = re.compile(
    r"""(?P<joins>[-–—.!?]+[ ("“]?[^\W\d_] ?[^\W\d_])|(?:—|--|[!?！？])(?![^\w\s]*\w)"""
)
# Pairs of marks that only dress a count: **63**, _63_, <td>63</td>, <63> or <|5 -> 63|>.
_DRESS = re.compile(
    r"(?<![\w*])(\*{1,3}|_{1,2})(?P<stressed>[-\d][\d,. !?]*)\1(?![\w*])"
    r"""|</?[A-Za-z][\w:]*(?: +[\w:-]+=(?:"[^"<>\n]*"|'[^'<>\n]*'|\w+))* */?>"""
    r"|<\|?(?P<tuple> *\d[^<\n]{0,99999}?[\d\])}] *)\|?>"
)
# The marks between a count and the word, number or separator before it: the - of 5 - 63.
_MARKS = re.compile(r"(?:(?![\n\t,;|)\]}])[\W_])*\Z")
_NO_SIGN = re.compile(rf"\.\.+|[\s{_QUOTES}{_DRAWN}:=(\[{{⟨…，、；：]")  # dots, brackets, : and =


class Sign(NamedTuple):
    """A count, and the marks beside it, which may be none."""

    piece: Piece
    marks: str


def visible(page: Page) -> str:
    """Return the text with each sign that markup hid marked, and pairs such as ** blanked."""

    def undressed(found: re.Match[str]) -> str:
        kept = "stressed" if found["stressed"] else "tuple" if found["tuple"] else None
        inside = " " * (found.start(kept) - found.start()) + found[kept] if kept else ""
        return inside.ljust(len(found[0]))

    text = _DRESS.sub(undressed, page.text)
    if not page.hidden_signs:
        return text
    characters = list(text)
    for at in page.hidden_signs:
        characters[at] = HIDDEN
    return "".join(characters)


def without_ends(page: Page, text: str, found: Found) -> str:
    """Blank the punctuation at either end of a list, unless the next count has it too."""
    if not found.is_bare_list:
        return text
    first, second, before_last, last = *found.counts[:2], *found.counts[-2:]
    opening, again = (_OPENING.search(page.source[: x.start][-REACH:]) for x in (first, second))
    if opening and not again:
        start = first.start - len(opening[0])
        text = text[:start] + re.sub(r"\W", " ", opening[0]) + text[first.start :]
    ending, again = (_ENDING.match(text, x.end) for x in (last, before_last))
    if ending and not again and (ending["joins"] or _runs_on(text, before_last, last)):
        text = text[: last.end] + " " + text[last.end + 1 :]
    return text


def _runs_on(text: str, count: Piece, following: Piece) -> bool:
    """Tell whether two counts run on as in a sentence, and are not each on a row of its own."""
    gap = text[count.end : following.start]
    return "\n" not in gap or "," in gap


def require_whole_tokens(page: Page, text: str, found: Found) -> None:
    """Refuse a count that is only part of a token, as in .216 or 216k. `text` is `visible`."""
    counts = found.counts
    has_stars = found.origin == "fields" and any(text.startswith("*", x.end) for x in counts)
    if not found.is_picked and not has_stars:
        return  # a field or a grammar has accounted for every other mark
    touched_before, touched_after = [], []
    for count in counts:
        before, after = text[max(0, count.start - 2) : count.start], text[count.end : count.end + 3]
        if before and before[-1] != " " and not _BEFORE.search(before):
            touched_before.append(Sign(count, before[-1] if _BEFORE_ALL.search(before) else ""))
        if after and after[0] != "\n" and not _AFTER.match(after):
            other = "" if after[0].isalnum() else after[0]  # it must be the same on every count
            touched_after.append(Sign(count, "any" if _AFTER_ALL.match(after) else other))
    for touched in (touched_before, touched_after):
        is_alike = touched is touched_before or len({sign.marks for sign in touched}) == 1
        is_layout = len(touched) == len(counts) > 1 and all(sign.marks for sign in touched)
        if touched and not (is_layout and is_alike):
            count = min(touched, key=lambda sign: bool(sign.marks)).piece
            token = quoted(_token_at(page, count))
            page.fail(count.start, f"{token} is not a whole number; write one, such as 63")


def _token_at(page: Page, count: Piece) -> str:
    """Return the count as the file has it, with all that touches it."""
    before = re.split(r"[\s,;|=:(\[{]", page.source[max(0, count.start - 9) : count.start])[-1]
    after = re.split(r"[\s,;|)\]}]", page.source[count.end : count.end + 9])[0]
    return before + page.source[count.start : count.end] + after


def require_uniform_signs(page: Page, text: str, found: Found) -> None:
    """Refuse a sign that stands before some counts and not before others, as in 6 - 216.

    The counts are compared in three groups: those that are first on their lines, those that follow
    another on a line, and totals. `text` is `visible`.
    """
    firsts, inner, totals = list[Sign](), list[Sign](), list[Sign]()
    end = 0
    for count, term in found.in_order():
        follows = bool(end) and text.find("\n", end, count.start) < 0
        group = totals if term.k == TOTAL else inner if follows else firsts
        group.append(Sign(count, _sign_before(page, text, count, found)))
        end = count.end
    is_list = found.origin == "list"
    if is_list and inner and text.find("\n", firsts[0].piece.end, inner[0].piece.start) < 0:
        firsts = firsts[1:]  # the sign of Results - 1, 2, 6 belongs to its title
    elif found.is_bare_list and _runs_on(text, *found.counts[:2]):
        firsts = firsts if any(sign.marks for sign in firsts[1:2]) else firsts[1:]
    if len(inner) == 1 and inner[0].marks not in ("+", "/", *(x.marks for x in firsts[:1])):
        inner.insert(0, Sign(inner[0].piece, ""))  # one sign alone shows no layout
    worded = [sign.piece for sign in firsts if sign.piece.gap.label]
    if found.contents.has_indices and len(worded) == 1 and len(firsts) > 2:
        is_sentence = text[text.rfind("\n", 0, worded[0].start) + 1].isalpha()  # For n = 8 I get
        if not is_sentence or text[text.rfind("\n", 0, firsts[0].piece.start) + 1].isalpha():
            firsts.append(Sign(worded[0], worded[0].gap.label))  # as in 6 about 216, under 5 63

    for group in (firsts, inner, totals):
        times = Counter(sign.marks for sign in group)
        if len(times) > 1:
            rarest = min(filter(None, times), key=times.__getitem__)
            count = next(sign.piece for sign in group if sign.marks == rarest)
            fault = (
                f"{quoted(rarest)} stands before {quoted(count.text)}, but not before every count"
            )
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
        shown = re.sub(_ARROW, "", shown)
    return _NO_SIGN.sub("", shown) + hidden
