"""Bare terms, as the OEIS, PARI/GP and Mathematica print them: 1, 2, 6 or {1, 2, 6}.

Or a list of pairs of an index and a term.
"""

import re
from collections.abc import Iterator

from sdpoly.errors import InputError
from sdpoly.formats.reading import terms
from sdpoly.formats.reading.layout import is_header
from sdpoly.formats.reading.terms import Contents, Term
from sdpoly.formats.reading.text import Line, check_brackets

# A prompt or a name may come before the bracket: "%1 = [", "Out[1]= {", "a = [".
_OPENING = re.compile(
    r"\s*(?:[\w%]{1,20}(?:\[[0-9]+\])?\s*:?=\s*)?(?=[\[{(][\s\[{(\"']*(?:[-+0-9]|$))"
)
_ITEM = re.compile(r'"[^"]*"|[^,;"\[\]{}()]+|[,;"]')
_ELLIPSES = ("...", "\u2026")


def read(lines: list[Line], triangle: bool) -> Contents | None:
    """None if the lines are better read as a table; one term a line is a table of one column."""
    contents = Contents()
    start = next((i for i, line in enumerate(lines) if not _is_title(line)), len(lines))
    titles, lines = lines[:start], lines[start:]
    if not lines:
        return None
    has_header = _has_header([*titles, *lines[:20]], len(titles) + 6)
    is_closed = lines[-1].text.rstrip(" ~.;").endswith(("]", "}", ")"))
    if has_header and not is_closed:  # a remark in a table may start with a bracket
        return None
    if opening := _OPENING.match(lines[0].text):
        lines = [Line(lines[0].number, lines[0].text[opening.end() :]), *lines[1:]]
        check_brackets(lines)
        if not triangle and sum(len(re.findall(r"[\[{(]", line.text)) for line in lines) > 1:
            contents.terms = _pairs(lines)
    elif has_header or not _is_bare_list(lines, triangle):
        return None
    for title in titles:
        contents.skip_title(*title)

    contents.terms = contents.terms or list(items(lines))
    return contents


def _pairs(lines: list[Line]) -> list[Term]:
    """{{1, 1}, {2, 2}}, in any brackets."""
    shape = re.sub(
        r"[^][{}(),]+", "n", re.sub(r"[\s~.;]", "", "".join(line.text for line in lines))
    )
    found = list(items(lines))
    inner = re.findall(r"[\[{(]n,n[\]})]", shape)
    if 2 * len(inner) != len(found) or len(re.findall(r"[\[{(]", shape)) > len(inner) + 1:
        raise InputError(
            "it has several lists that are not pairs; if they are a triangle, give --by duplex"
        )
    return [
        count._replace(place=terms.index(str(size.value), size.line))
        for size, count in zip(found[::2], found[1::2], strict=True)
    ]


def items(lines: list[Line]) -> Iterator[Term]:
    ended = False
    for number, text in lines:
        previous, spaced = "", not re.search("[,;]", text)
        for item in filter(None, map(str.strip, _ITEM.findall(text.rstrip().rstrip("~.")))):
            if item in _ELLIPSES:
                ended = True
            elif item not in (",", ";"):
                if ended:
                    raise InputError(f"line {number}: terms follow a gap; give each its index")
                for part in item.split() if spaced else [item]:
                    yield Term(number, terms.count(part, number))
            elif previous in (",", ";"):
                raise InputError(f"line {number}: a term is missing between two separators")
            previous = item


def _has_header(lines: list[Line], reach: int) -> bool:
    """One word, such as "Terms:", may as well head a list."""
    return any(
        not re.fullmatch(r'\s*"?[\w()]+:?"?\s*', line.text[:40]) and is_header(line, lines[i + 1 :])
        for i, line in enumerate(lines[:reach])
    )


def _is_title(line: Line) -> bool:
    return line.text.lstrip(" \t\"'")[:1].isalpha() and not _OPENING.match(line.text)


def _is_bare_list(lines: list[Line], triangle: bool) -> bool:
    first = lines[0].text.strip()
    if "\t" in first and len(lines) > 1:
        return False
    fields = re.split(r"\s*[,;]\s*|\s+", first.strip(",; "))
    if len(lines) > 1:
        # A list that runs on has a comma at the break, or more terms than a table has columns.
        if first.endswith(",") and (", " in first or not lines[-1].text.rstrip().endswith(",")):
            return True
        one_long_number = all(len(field) == 3 for field in fields[3:])
        return len(fields) > 4 and "," in first and not one_long_number
    if len(fields) == 2:  # the list 1,2 or the row 5,63
        return ", " in first or bool(re.fullmatch(r"1,[23]", first))
    if len(fields) == 3:  # the list 1,2,6 or the row 5,0,61
        return not (triangle or fields[1] == "0") or ", " in first
    return len(fields) > 3
