"""JSON, and dictionaries that are printed like it, where a key names the counts."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from sdpoly.formats import FORMAT_VERSION
from sdpoly.request import spelling
from sdpoly.verify.reading import names
from sdpoly.verify.reading.page import Cell, Page
from sdpoly.verify.reading.tables import SIZES, Table
from sdpoly.verify.terms import Rank, quoted

# The start of {"area" or [{'n', or of a list whose first row has names: [["n".
_OPENING = re.compile(r"""(?:\[\s*){0,8}(?:\{|\[\s*\[)\s*["'](?![-\d])""")
_NAME = re.compile(r"""["']([^\W\d][^"'\n]{0,40})["']\s*[:,\]]""")  # "count":
_TOKEN = re.compile(
    r"""(?P<open>(?:[A-Za-z][\w.]{0,30})?[\[({])                         # [ or array(
    |(?P<close>[\])}])|(?P<comma>,)|(?P<key>:|=>?)|(?P<gap>\.\.\.|…)
    |"(?P<text>[^"\\\n]*(?:\\.[^"\\\n]*)*)"|'(?P<name>[^'\n]*)'            # "63" or 'n'
    |(?P<word>\S[^][(){},:=\s"…]*)                                      # 63 or null
    """,
    re.VERBOSE,
)


@dataclass(slots=True)
class Group:
    """What a pair of brackets holds. An item's key is None unless it is in a dictionary."""

    start: int
    items: "list[Node]" = field(default_factory=list)
    keys: "list[Node | None]" = field(default_factory=list)


Node: TypeAlias = Cell | Group


def tables(page: Page) -> list[Table]:
    """Records with the same keys are the rows of one table."""
    found: list[Table] = []
    if not any(_names_counts(page, name[1]) for name in _NAME.finditer(page.text)):
        return found
    at = 0
    while opening := _OPENING.search(page.text, at):
        node, at = _parse(page, opening.start())
        for table in _tables(page, node):
            page.include(opening.start(), at)
            if found and _texts(table.header) and _texts(found[-1].header) == _texts(table.header):
                found[-1].rows.extend(table.rows)
            elif table.rows:
                found.append(table)
    return found


def _texts(header: list[Cell] | None) -> list[str]:
    return [cell.text for cell in header or []]


def _names_counts(page: Page, name: str) -> bool:
    name = name.lower()
    chosen = (page.asked.column or "").lower()
    return names.role(name) == "count" or name in ("coefficients", "format_version", chosen)


def _parse(page: Page, start: int) -> tuple[Node, int]:
    """The brackets that open at `start`, and where they end."""
    stack, calls = [Group(start)], [False]
    keys: list[Node | None] = [None]  # at each depth, of the item that is to come
    last, has_gap = "", False
    for token in _TOKEN.finditer(page.text, start):
        kind, group = token.lastgroup or "", stack[-1]
        node: Node | None = None
        if kind == "comma" == last:
            page.fail(token.start(), "a term is missing between two separators")
        elif kind == "open":
            page.require_depth(len(stack), token.start())
            stack.append(Group(token.start()))
            calls.append(len(token[0]) > 1)
            keys.append(None)
        elif kind == "close":
            keys.pop()
            node = _argument(stack.pop()) if calls.pop() else stack.pop()
        elif kind == "key" and group.items and not keys[-1] and not group.keys[-1]:
            group.keys.pop()
            keys[-1] = group.items.pop()
        elif kind == "key":
            page.fail(token.start(), f"{token[0]!r} is out of place; write a list as [1, 2, 6]")
        elif kind in ("word", "text", "name"):
            node = Cell(token[kind].strip(), *token.span())
        has_gap, last = has_gap or kind == "gap", kind
        if node is not None:
            if has_gap and isinstance(node, Cell):
                page.fail(token.start(), "terms follow a gap; give each its index")
            if len(stack) == 1:
                return node, token.end()
            stack[-1].items.append(node)
            stack[-1].keys.append(keys[-1])
            keys[-1] = None
            page.hold(1 if isinstance(node, Cell) else 3, len(stack[-1].items))
    page.fail(len(page.text) - 1, "its brackets do not balance; is it cut short?")


def _argument(call: Group) -> Node:
    """The list in array([…], dtype=int)."""
    plain = [item for item, key in zip(call.items, call.keys, strict=True) if key is None]
    return plain[0] if len(plain) == 1 else call


def _cells(node: Node | None) -> Iterator[Cell]:
    """With their keys."""
    if isinstance(node, Cell):
        yield node
    elif node:
        for key, item in zip(node.keys, node.items, strict=True):
            yield from _cells(key)
            yield from _cells(item)


def _entries(page: Page, node: Node) -> dict[str, tuple[Cell, Node]]:
    """Those of a dictionary whose keys are names, by the name in small letters."""
    if isinstance(node, Cell):
        return {}
    pairs = [
        (x, item) for x, item in zip(node.keys, node.items, strict=True) if isinstance(x, Cell)
    ]
    if all(key.text[:1].isdigit() for key, _ in pairs):
        return {}
    entries = {key.text.lower(): (key, item) for key, item in pairs}
    if len(pairs) < len(node.items):
        page.fail(node.start, "only some items have a key; write a dictionary as {1: 1, 2: 2}")
    if len(entries) < len(pairs):
        page.fail(node.start, "an object has the same key twice; keep one")
    return entries


def _tables(page: Page, node: Node) -> Iterator[Table]:
    """All that names declare, at any depth."""
    if isinstance(node, Cell):
        return
    entries = _entries(page, node)
    values = {name: item for name, (_, item) in entries.items()}
    counts = [item for name, item in values.items() if _names_counts(page, name)]
    sizes = [item for name, item in values.items() if names.role(name) in SIZES]
    header = [key for key, _ in entries.values()]
    if "series" in entries and "format_version" in entries:
        page.fail(node.start, "it holds the output of 'series'; verify reads that of 'coeffs'")
    if "coefficients" in entries:
        _take_settings(page, node, values)
        yield from _counts(page, *entries["coefficients"])
    elif "columns" in entries and isinstance(data := values.get("data"), Group):  # from pandas
        yield Table([[*_cells(row)] for row in data.items], [*_cells(values["columns"])])
    elif counts and isinstance(counts[0], Group) and any(isinstance(x, Group) for x in sizes):
        yield _columns(page, entries)
    elif counts and isinstance(counts[0], Group):
        _take_settings(page, node, values)
        yield from _counts(page, *next(x for x in entries.values() if x[1] is counts[0]))
    elif _is_record(page, values):
        row = [x if isinstance(x, Cell) else Cell("[…]", x.start, x.start) for x in node.items]
        yield Table([row], header)
    elif not entries and node.items and _is_row_of_names(page, node.items[0]):
        header, *rows = ([*_cells(item)] for item in node.items)
        yield Table(rows, header)
    else:
        for item in node.items:
            yield from _tables(page, item)


def _is_record(page: Page, values: dict[str, Node]) -> bool:
    """It has a size and a count, or one of them and no list. A number alone may be of anything."""
    has_size = any(names.role(name) in SIZES for name in values)
    counts = [name for name in values if _names_counts(page, name)]
    if has_size and counts:
        return True
    is_flat = not any(map(_is_group, values.values()))
    return is_flat and (has_size or any(name not in names.VAGUE for name in counts))


def _is_group(node: Node) -> bool:
    return isinstance(node, Group)


def _is_row_of_names(page: Page, node: Node) -> bool:
    is_list = isinstance(node, Group) and not any(node.keys)
    return is_list and any(_names_counts(page, cell.text) for cell in _cells(node))


def _counts(page: Page, name: Cell, node: Node) -> Iterator[Table]:
    """The value of a key that names the counts: records, a list, rows, or counts by their sizes."""
    if isinstance(node, Cell) or not any([*node.keys, *map(_is_group, node.items)]):
        yield Table([[cell] for cell in _cells(node)], [name._replace(text="count")])
    elif any(_entries(page, item) for item in node.items[:1]):
        for item in node.items:
            if not _entries(page, item):
                page.fail(item.start, 'it is no record such as {"area":5,"count":63}; mend it')
            yield from _tables(page, item)
    else:
        pairs = zip(node.keys, node.items, strict=True)
        yield Table([[*_cells(key), *_cells(item)] for key, item in pairs], rank=Rank.PLAIN)


def _columns(page: Page, entries: dict[str, tuple[Cell, Node]]) -> Table:
    """From names to lists, or as pandas has it to dictionaries from row numbers."""
    columns, numbering = [], None
    for key, node in entries.values():
        if isinstance(node, Group):
            numbers = [cell for x in node.keys for cell in _cells(x)]
            numbering = _texts(numbers) if numbering is None else numbering
            if _texts(numbers) != numbering:
                page.fail(node.start, "its columns number their rows differently; save it as CSV")
            for cell in numbers:
                page.use(cell)
            columns.append([key, *(cell for item in node.items for cell in _cells(item))])
    return Table(columns).turned(page)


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
    if page.extent and settings != page.contents.settings:
        page.fail(document.start, "this document counts something else; check it apart")
    for name, value in settings.items():
        page.set(name, value, document.start)
