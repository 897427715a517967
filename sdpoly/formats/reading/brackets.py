"""Lists, matrices and dictionaries, in any language's brackets. JSON is among them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from sdpoly.formats import FORMAT_VERSION
from sdpoly.formats.reading import roles
from sdpoly.formats.reading.page import Cell, Page
from sdpoly.formats.reading.roles import Table
from sdpoly.formats.reading.terms import quoted
from sdpoly.request import spelling

_TOKEN = re.compile(
    r"""(?P<open>(?:[A-Za-z][\w.]{0,30})?[\[({]|<\|)|(?P<close>[\])}]~?|\|>)|(?P<comma>[,;|])
    |(?P<key>:|=>?|->)|(?P<gap>\.\.\.|…)|"(?P<text>[^"\\\n]*(?:\\.[^"\\\n]*)*)"|'(?P<name>[^'\n]*)'
    |(?P<word>\S[^][(){},;|:=\s"…-]*)""",
    re.VERBOSE,
)
_GROUPS = re.compile(
    r"(?:[^\S\n\t][0-9]{3}(?![0-9]))+"
)  # of a number with spaces for its thousands
_ANOTHER = re.compile(r"[\s,;]*(?=[\[({])")


@dataclass(slots=True)
class Group:
    """What a pair of brackets holds. An item's key is None unless it is in a dictionary."""

    start: int
    items: "list[Node]" = field(default_factory=list)
    keys: "list[Node | None]" = field(default_factory=list)
    breaks: list[int] = field(default_factory=list)  # the items after which a semicolon comes


Node: TypeAlias = Cell | Group


def parse(page: Page, start: int, end: int | None = None) -> tuple[Group, int]:
    """The text up to `end`, as if it were in brackets; or the brackets that follow one another
    from `start`, and where they end."""
    stack, names, text = [Group(start)], [""], page.text
    keys: list[Node | None] = [None]  # at each depth, of the item that is to come
    at, last, has_gap = start, "", False
    while token := _TOKEN.search(text, at, end or len(text)):
        kind, group = token.lastgroup or "", stack[-1]
        if kind == "comma" == last and "\n" not in text[at : token.start()]:
            page.fail(at, "a term is missing between two separators")
        at, node = token.end(), None
        if kind == "open":
            page.require_depth(len(stack), token.start())
            stack.append(Group(token.start()))
            names.append(token[0][:-1].strip("<"))
            keys.append(None)
        elif kind == "close" and len(stack) > 1:
            keys.pop()
            is_call = names.pop() or (
                token[0] == ")" and group.keys[:1] == [None] and group.keys[-1]
            )
            node = _argument(stack.pop()) if is_call else stack.pop()
        elif kind == "key" and group.items and not keys[-1] and not group.keys[-1]:
            group.keys.pop()
            keys[-1] = group.items.pop()
        elif kind in ("close", "key"):
            page.fail(token.start(), f"{token[0]!r} is out of place; write a list as [1, 2, 6]")
        elif token[0] == ";":
            group.breaks.append(len(group.items))
        elif kind == "word":
            more = _GROUPS.match(text, at)
            if more and (last == "comma" or text.startswith(",", more.end())):
                at = more.end()
            if word := text[token.start() : at].rstrip("."):
                node = Cell(word, token.start(), at)
        elif kind in ("text", "name"):
            node = Cell(token[kind].strip(), *token.span())
        has_gap, last = has_gap or kind == "gap", kind
        if node is not None:
            if has_gap and isinstance(node, Cell):
                page.fail(token.start(), "terms follow a gap; give each its index")
            stack[-1].items.append(node)
            stack[-1].keys.append(keys[-1])
            keys[-1] = None
            page.hold(1 if isinstance(node, Cell) else 3, len(stack[-1].items))
            if end is None and len(stack) == 1 and not _ANOTHER.match(text, at):
                break
    if len(stack) > 1:
        page.fail(at - 1, "its brackets do not balance; is it cut short?")
    return stack[0], at


def _argument(call: Group) -> Node:
    """The numbers of mpz(5), of array([…], dtype=int), or of Matrix(2, 2, […])."""
    plain = [item for item, key in zip(call.items, call.keys, strict=True) if key is None]
    groups = [item for item in plain if isinstance(item, Group)]
    return groups[0] if len(groups) == 1 else plain[0] if len(plain) == 1 else call


def cells(node: Node) -> Iterator[Cell]:
    if isinstance(node, Cell):
        yield node
    else:
        for item in node.items:
            yield from cells(item)


def read(page: Page, node: Node) -> None:
    while isinstance(node, Group) and len(node.items) == 1 and not any(node.keys):
        inner = node.items[0]
        if isinstance(inner, Cell) or (node.start != inner.start and _is_pair(page, inner)):
            break
        node = inner
    if isinstance(node, Cell):
        return roles.read_list(page, [node])
    if any(node.keys):
        return _dictionary(page, node)
    groups = [item for item in node.items if isinstance(item, Group)]
    if groups and len(groups) < len(node.items):
        page.fail(node.start, "it has several lists, and numbers between them; write [[1, 1], …]")
    if any(any(group.keys) or any(map(_is_record, group.items[:1])) for group in groups):
        for group in groups:  # JSON's rows, or its documents
            read(page, group)
    elif groups:
        roles.read(page, Table([[*cells(group)] for group in groups], is_nested=True))
    elif node.breaks and _is_matrix(node):
        every, width = [*cells(node)], node.breaks[0]
        rows = [every[i : i + width] for i in range(0, len(every), width)]
        roles.read(page, Table(rows, is_nested=True))
    else:
        roles.read_list(page, cells(node))


def _is_matrix(group: Group) -> bool:
    """As in [1, 1; 2, 2]."""
    width = group.breaks[0]
    return width > 1 and group.breaks == [*range(width, len(group.items), width)]


def _is_pair(page: Page, group: Group) -> bool:
    return len(group.items) == 2 and isinstance(group.items[0], Cell) and not page.asked.by


def _is_record(node: Node) -> bool:
    return isinstance(node, Group) and any(node.keys)


def _dictionary(page: Page, group: Group) -> None:
    """From indices to counts, from names to a row or to columns, or a whole JSON document."""
    pairs = [(key, item) for key, item in zip(group.keys, group.items, strict=True) if key]
    if len(pairs) < len(group.items):
        page.fail(group.start, "only some items have a key; write a dictionary as {1: 1, 2: 2}")
    names = [key for key, _ in pairs if isinstance(key, Cell) and not key.text[:1].isdigit()]
    if not names:
        rows = [[*cells(key), *cells(item)] for key, item in pairs]
        return roles.read(page, Table(rows, indices=len([*cells(pairs[0][0])])))
    entries = {key.text.lower(): item for key, item in pairs if isinstance(key, Cell)}
    if len(entries) < len(pairs):
        page.fail(group.start, "an object has the same key twice; keep one")
    if "series" in entries and "format_version" in entries:
        page.fail(group.start, "it holds the output of 'series'; verify reads that of 'coeffs'")
    if "coefficients" in entries:
        _take_settings(page, group, entries)
        return read(page, entries["coefficients"])
    header = [key for key, _ in pairs if isinstance(key, Cell)]
    counts = [item for key, item in entries.items() if roles.role(key) == "count"]
    if counts and isinstance(counts[0], Group) and not any(counts[0].keys):
        return roles.read(page, Table([[*cells(key), *cells(x)] for key, x in pairs]).turned(page))
    row = [x if isinstance(x, Cell) else Cell("[…]", x.start, x.start) for x in group.items]
    roles.read(page, Table([row], header, is_nested=True))


def _take_settings(page: Page, document: Group, entries: dict[str, Node]) -> None:
    given = {name: x for name, x in entries.items() if isinstance(x, Cell) and x.text != "null"}
    settings: dict[str, int | str] = {}
    if version := given.get("format_version"):
        if not 1 <= page.index(version) <= FORMAT_VERSION:
            page.fail(version.start, f"it has format_version {version.text}; update sdpoly")
        settings = {"size": "area", "weight": 1}  # what a whole document does not name, it lacks
    for name, cell in given.items():
        if name in ("model", "lattice", "size"):
            settings[name] = spelling(cell.text)
        elif name in ("weight", "duplex", "modulus"):
            if page.count(cell).exponent:
                page.fail(
                    cell.start, f"its {name} {quoted(cell.text)} is rounded; write it in full"
                )
            settings[name] = int(page.count(cell).digits)
        elif name == "degree":
            page.use(cell)
    before = {name: x for name, x in page.contents.settings.items() if name != "by"}
    if page.contents.terms and settings != before:
        page.fail(document.start, "this document counts something else; check it apart")
    for name, value in settings.items():
        page.set(name, value, document.start)
