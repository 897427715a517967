"""Find the form of a text, from how it starts and from the options, and read it in that form."""

import re

from sdpoly.errors import InputError
from sdpoly.verify.options import FileOptions
from sdpoly.verify.reader import (
    brackets,
    documents,
    fields,
    limits,
    lists,
    names,
    oeis,
    series,
    tables,
)
from sdpoly.verify.reader.containers import Text
from sdpoly.verify.reader.lines import Line, split
from sdpoly.verify.reader.numbers import has_digit
from sdpoly.verify.terms import Reading

MOST_TITLES = 50  # lines above a list or a series
OPENING_LINES, OPENING_LENGTH = 3, 200  # lines and characters, which are enough to show a form

_FENCE = re.compile(r"^```[a-z]* *$", re.MULTILINE)  # ```csv, round a block in Markdown
_NAME = r"\s*[A-Za-z_][\w.]*(?: [A-Za-z][\w.-]*)*(?:\([^()]*\))?"  # counts, first terms or G(q,1)
_ASSIGNED = re.compile(rf"{_NAME} *(?::=|<-|[=:])")  # such a name, and its equals sign
_NAMED = re.compile(rf"{_NAME}[ ,]+(?=[-0-9])")  # or with no such sign, before a number
_THREE_NUMBERS = re.compile(r"\s*(?:-?[0-9]+[, \t]+){2}-?[0-9]")  # 1, 2, 6
# A number after the brackets have closed, as in `[5] 63` or `a(5) = 63`, which is no list.
_INDEXED = re.compile(r"[^\[({]*[\[({][^\[({\])}]*[\])}][^\[({\d]*\d")
_LONG_NUMBER = re.compile(r"(?<=[0-9]{3})[0-9]+")  # all of a number after its third digit


def read(text: Text, options: FileOptions) -> Reading:
    """Return the terms of a text, or raise InputError."""
    limits.require_room(text.content)
    reading = _read(text, options)
    if not reading or not any(term.n or reading.flattening for term in reading.terms):
        raise InputError("there are no terms in it; check the program that wrote it")
    return reading._replace(set_aside=[*reading.set_aside, *text.set_aside])


def _read(text: Text, options: FileOptions) -> Reading | None:
    form, content = options.form, _FENCE.sub("", text.content)
    if form == "json" or (not form and documents.OPENING.match(content)):
        return documents.read(content, options)
    if form == "oeis" or (not form and oeis.TERMS.search(content)):
        return oeis.read(content, options)
    lines, comments = split(content)
    is_table = form == "table" or (text.is_sheet and not form)
    if not is_table and (reading := _list_or_series(lines, options)):
        return reading
    if not any(has_digit(line.text) for line in lines):
        return None
    return tables.read(lines, comments, options, text.is_sheet)


def _list_or_series(lines: list[Line], options: FileOptions) -> Reading | None:
    """Read what follows any titles as a series or a list, if it opens as one or is said to be."""
    form = options.form
    for i, line in enumerate(lines[:MOST_TITLES]):
        name = _name(line.text, is_last=line is lines[-1])
        body = [Line(line.number, line.text[len(name) :]), *lines[i + 1 :]]
        opening = _opening(body[:OPENING_LINES])
        if form in (None, "series") and _opens_a_series(opening, options):
            return series.read(body, options)
        if form != "series" and _opens_brackets(opening, name):
            return lists.read(brackets.items(body), options)
        if not has_digit(line.text):
            line.require_title()
            continue
        body = [line for line in body if line.text.strip()]
        if form == "series":
            return series.read(body or [line], options)
        if form == "terms":
            return lists.flat(lists.one_to_a_line(body), options)
        is_named_once = name and not any(
            x.text.lstrip()[0].isalpha() for x in body[1:OPENING_LINES]
        )
        if form == "list" or (is_named_once and _THREE_NUMBERS.match(opening)):
            return lists.flat(lists.cells(fields.rows(body, fields.separator(body))), options)
        break
    return None


def _name(text: str, is_last: bool) -> str:
    """Return the name that starts a line, with its equals sign.

    Without that sign it is a name only on a line that has the whole list, and is no grid's header.
    """
    if found := _ASSIGNED.match(text[:OPENING_LENGTH]):
        return found[0]
    found = _NAMED.match(text[:OPENING_LENGTH])
    return found[0] if found and is_last and names.role(found[0]) in (None, "count") else ""


def _opening(lines: list[Line]) -> str:
    """Return the start of some lines, with each number cut short, since its length says nothing."""
    return "\n".join(_LONG_NUMBER.sub("", line.text)[:OPENING_LENGTH] for line in lines).strip()


def _opens_brackets(opening: str, name: str) -> bool:
    first, *others = opening.split("\n")
    if not brackets.OPENING.match(first) or _INDEXED.match(first):
        return False
    # Lines such as (5, 1, 2) are the rows of a table.
    is_row = first.endswith(")") and any(line.lstrip().startswith(first[0]) for line in others)
    return bool(name) or not is_row


def _opens_a_series(opening: str, options: FileOptions) -> bool:
    if opening == "0":  # which is a polynomial only if something says how far it goes
        return options.degree is not None
    return series.OPENING.match(opening) is not None
