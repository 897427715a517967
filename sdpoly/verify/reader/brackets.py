"""Read a list in brackets, such as [1, 2, 6], c(1, 2, 6) or [(1, 1), (2, 2)]."""

import re

from sdpoly.errors import InputError
from sdpoly.verify.reader.lines import Line
from sdpoly.verify.reader.lists import Cell, Inner, Item
from sdpoly.verify.terms import quoted

DEEPEST = 8  # brackets within brackets
CLOSING = {"[": "]", "(": ")", "{": "}"}

# How a list starts: [1, or [[], or array([1, or c(1, or a bracket at the end of its line.
OPENING = re.compile(r"""(?:[A-Za-z_][\w.]*\(|[\[({])[\[({\s]*(?:[-+.0-9"'\]]|$)""")
# One bracket, perhaps after a name; a comma; or anything else, which should be a number.
_TOKEN = re.compile(r"(?:[A-Za-z_][\w.]*)?(\()|([\[{\])},])|([^\s\[\](){},]+)")


def items(lines: list[Line]) -> list[Item]:
    """Return what the outermost brackets hold, or if there are several of those, a list of each."""
    outside: list[Item] = []
    lists, closers, is_after_item = [outside], list[str](), False
    for line, text in lines:
        for token in _TOKEN.finditer(text.removesuffix(";") if line == lines[-1].number else text):
            mark = token[1] or token[2]
            if mark in CLOSING and len(closers) < DEEPEST:
                lists[-1].append(inner := Inner(line, []))
                lists.append(inner.items)
                closers.append(CLOSING[mark])
            elif closers and mark == closers[-1]:
                del lists[-1], closers[-1]
            elif not mark and closers:
                lists[-1].append(Cell(line, token[3].strip("\"'")))
            elif mark != "," or not is_after_item:
                fault = f"{quoted(token[0])} is out of place in a list; mend it, or take it out"
                raise InputError.at_line(line, fault)
            is_after_item = mark != "," and mark not in CLOSING
    if closers:
        raise InputError.at_line(lines[-1].number, f"the list does not end; add {closers[-1]!r}")
    if len(outside) > 1 or not isinstance(outermost := outside[0], Inner):
        return outside
    # The brackets of a call, as in array([1, 2]), are not a level of the list.
    is_call = lines[0].text.lstrip()[:1].isalpha()
    if is_call and len(outermost.items) == 1 and isinstance(outermost.items[0], Inner):
        return outermost.items[0].items
    return outermost.items
