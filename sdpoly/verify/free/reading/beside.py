"""Look at what stands beside each count, once a reading has been chosen.

The rules here can refuse the reading, or name a mark as not checked. They never choose another
reading. They say what may stand beside a count, so a mark that nobody has thought of is refused.
"""

import re
from collections.abc import Mapping

from sdpoly.verify.free.reading import signs
from sdpoly.verify.free.reading.found import Found
from sdpoly.verify.free.reading.page import Page, Piece
from sdpoly.verify.free.reading.signs import ARROW, DRAWN, HIDDEN, JOINED, QUOTES, REACH, Sign
from sdpoly.verify.free.reading.text import MINUS
from sdpoly.verify.terms import quoted

LONGEST_WORD = 200  # characters

# What may always touch a count: before it, as in a(5)=63 or 5->63; and after it, as in 63, or 63.
_BEFORE = re.compile(rf"(?:[\s{QUOTES}{DRAWN},;:=|(\[{{⟨，、；：]|{ARROW}|\.\.|…)\Z")
_AFTER = re.compile(rf"[\s{QUOTES}{DRAWN},;:|)\]}}⟩，、；。…]|\.(?![^\W_])")
# What may touch the counts if it touches every one of them, as in 5/63, 5—63, 63shapes or 63個.
_BEFORE_ALL = re.compile(r"(?:[*_/\\#@+)\]}&•\u3040-\u9fff\uac00-\ud7af]|[\w)][-–—.!?])\Z")
_AFTER_ALL = re.compile(r"[*_/\\!(\[{&=\u3040-\u9fff\uac00-\ud7af]|->|[^\W\d_]{3}")
# What opens a list, as in Counts--1, a(n)—1, ¿1 or > 1; and what ends it, as in 63—I think or 63?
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
# A word that a hyphen or a point joins to a count: the Counts- of Counts-1, or the -pi of 63-pi.
_WORD_BEFORE = re.compile(r"(?<!\w)[^\W\d]\w*[-.]\Z")
_WORD_AFTER = re.compile(r"[-.][^\W\d_](?:[-.]?\w)*")
# An arrow after a count, or all of another mark up to a separator or a number: the +x of 63+x, 216.
_MARK = re.compile(rf"{ARROW}|[^\s\d{QUOTES},;:|)\]}}，、；。]*(?<!\.)")
_MINUS = re.compile(rf"{MINUS} +\Z")  # a true minus sign, apart from its digits: the start of − 63

Marks = dict[int, str]  # each by its place on the page


def visible(page: Page) -> str:
    """Return the text with each sign that markup hid marked, and pairs such as ** blanked."""

    def undressed(found: re.Match[str]) -> str:
        kept = "stressed" if found["stressed"] else "tuple" if found["tuple"] else None
        inside = " " * (found.start(kept) - found.start()) + found[kept] if kept else ""
        return inside.ljust(len(found[0]))

    return _replaced(_DRESS.sub(undressed, page.text), dict.fromkeys(page.hidden_signs, HIDDEN))


def doubtful_marks(page: Page, text: str, found: Found) -> dict[int, str]:
    """Return, by its line, each mark that may or may not change a count. `text` is `visible`.

    Refuse a count that is only part of a token, or that has a sign which the others lack.
    """
    before, after = _joined_words(text, found)
    text = _without_ends(page, _parted(text, found, before, after), found)
    others = _other_marks(page, text, found)
    signs.require_uniform(page, text, found)
    doubtful = _lone_minus(page, found)
    for marks in (before, after, others):
        is_layout = len(marks) == len(found.counts) > 1 and len({*marks.values()}) == 1
        doubtful |= {} if is_layout else marks
    return {page.line(at): mark for at, mark in sorted(doubtful.items(), reverse=True)}


def _joined_words(text: str, found: Found) -> tuple[Marks, Marks]:
    """Find the words that are joined to the starts of counts, and those joined to their ends."""
    before, after = Marks(), Marks()
    for count in found.counts if found.is_picked else ():
        start = max(0, count.start - LONGEST_WORD)
        is_joined = text.endswith(("-", "."), 0, count.start)  # which saves a slow search
        if is_joined and (word := _WORD_BEFORE.search(text, start, count.start)):
            before[count.start - 1] = word[0]
        if word := _WORD_AFTER.match(text, count.end):
            after[count.end] = word[0]
    return before, after


def _parted(text: str, found: Found, before: Marks, after: Marks) -> str:
    """Put a space for each joint of a word, so that the other rules do not refuse it.

    If every count has a hyphen on that side, as in 63-x over 216-, they all become spaces.
    """
    starts, ends = [x.start - 1 for x in found.counts], [x.end for x in found.counts]
    for words, places in ((before, starts), (after, ends)):
        is_everywhere = bool(words) and all(text[at : at + 1] == "-" for at in places)
        text = _replaced(text, dict.fromkeys(places if is_everywhere else words, JOINED))
    return text


def _lone_minus(page: Page, found: Found) -> Marks:
    """Find a true minus sign before the first count and not the second, which is no bullet."""
    first, *second = (
        _MINUS.search(page.source, max(0, x.start - REACH), x.start) for x in found.counts[:2]
    )
    return {first.start(): MINUS} if first and found.is_bare_list and not any(second) else {}


def _without_ends(page: Page, text: str, found: Found) -> str:
    """Blank the punctuation at either end of a list, unless the next count has it too."""
    if not found.is_bare_list:
        return text
    first, second, before_last, last = *found.counts[:2], *found.counts[-2:]
    opening, again = (_OPENING.search(page.source[: x.start][-REACH:]) for x in (first, second))
    if opening and not again:
        start = first.start - len(opening[0])
        text = text[:start] + re.sub(r"\W", " ", opening[0]) + text[first.start :]
    ending, again = (_ENDING.match(text, x.end) for x in (last, before_last))
    if ending and not again and (ending["joins"] or signs.runs_on(text, before_last, last)):
        text = text[: last.end] + " " + text[last.end + 1 :]
    return text


def _other_marks(page: Page, text: str, found: Found) -> Marks:
    """Return the marks after the counts. Refuse any that is not on every count, as in 216k."""
    counts = found.counts
    has_stars = found.origin == "fields" and any(text.startswith("*", x.end) for x in counts)
    if not found.is_picked and not has_stars:
        return {}  # a field or a grammar has accounted for every other mark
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
    marks = (_MARK.match(text, sign.piece.end) for sign in touched_after)
    return {mark.start(): mark[0] for mark in marks if mark}


def _token_at(page: Page, count: Piece) -> str:
    """Return the count as the file has it, with all that touches it."""
    before = re.split(r"[\s,;|=:(\[{]", page.source[max(0, count.start - 9) : count.start])[-1]
    after = re.split(r"[\s,;|)\]}]", page.source[count.end : count.end + 9])[0]
    return before + page.source[count.start : count.end] + after


def _replaced(text: str, characters: Mapping[int, str]) -> str:
    """Return the text with these characters at these places."""
    if not characters:
        return text
    changed = list(text)
    for at, character in characters.items():
        changed[at] = character
    return "".join(changed)
