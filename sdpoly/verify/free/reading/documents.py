"""Find the tables in JSON, and in dictionaries printed like it, where a key names the counts."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from sdpoly.formats import FORMAT_VERSION
from sdpoly.request import spelling
from sdpoly.verify.free.reading import names
from sdpoly.verify.free.reading.found import spanning
from sdpoly.verify.free.reading.page import Page, Piece
from sdpoly.verify.free.reading.tables import SIZE_ROLES, Table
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


Node: TypeAlias = Piece | Group


def tables(page: Page) -> list[Table]:
    """List the tables of counts in any JSON on the page, with a row for each of its records."""
    found: list[Table] = []
    if not any(_names_counts(page, name[1]) for name in _NAME.finditer(page.text)):
        return found
    at = 0
    while opening := _OPENING.search(page.text, at):
        node, at = _parse(page, opening.start())
        for table in _tables(page, node):
            table = table._replace(origin="grammar", extent=range(opening.start(), at))
            if found and table.settings != found[-1].settings:
                page.fail(opening.start(), "this document counts something else; check it apart")
            if found and _texts(table.header) and _texts(found[-1].header) == _texts(table.header):
                found[-1].rows.extend(table.rows)
                found[-1] = found[-1]._replace(
                    extent=spanning(found[-1].extent, table.extent),
                    degree=max(filter(None, [found[-1].degree, table.degree]), default=None),
                )
            elif table.rows or table.degree:
                found.append(table)
    if found and not any(table.rows for table in found):  # or its settings might pass as a row
        page.fail(found[0].extent.start, "there are no terms in it")
    return [table for table in found if table.rows]


def _texts(header: list[Piece] | None) -> list[str]:
    return [piece.text for piece in header or []]


def _names_counts(page: Page, name: str) -> bool:
    name = name.lower()
    chosen = (page.options.column or page.options.counted.get("model", "")).lower()
    return names.role(name) == "count" or name in ("coefficients", "format_version", chosen)


def _parse(page: Page, start: int) -> tuple[Node, int]:
    """Parse the brackets that open at `start`, and return what they hold and where they end."""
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
            node = Piece(token[kind].strip(), *token.span())
        has_gap, last = has_gap or kind == "gap", kind
        if node is not None:
            if has_gap and isinstance(node, Piece):
                page.fail(token.start(), "terms follow a gap; give each its index")
            if len(stack) == 1:
                return node, token.end()
            stack[-1].items.append(node)
            stack[-1].keys.append(keys[-1])
            keys[-1] = None
            page.hold(1 if isinstance(node, Piece) else 3, len(stack[-1].items))
    page.fail(len(page.text) - 1, "its brackets do not balance; is it cut short?")


def _argument(call: Group) -> Node:
    """Return the list in a call such as array([…], dtype=int)."""
    plain = [item for item, key in zip(call.items, call.keys, strict=True) if key is None]
    return plain[0] if len(plain) == 1 else call


def _pieces(node: Node | None) -> Iterator[Piece]:
    """Yield every piece of text in the node, keys included."""
    if isinstance(node, Piece):
        yield node
    elif node:
        for key, item in zip(node.keys, node.items, strict=True):
            yield from _pieces(key)
            yield from _pieces(item)


def _entries(page: Page, node: Node) -> dict[str, tuple[Piece, Node]]:
    """Return the entries of a dictionary whose keys are names, by each name in small letters."""
    if isinstance(node, Piece):
        return {}
    pairs = [
        (x, item) for x, item in zip(node.keys, node.items, strict=True) if isinstance(x, Piece)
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
    """Yield all the tables that names declare in the node, at any depth."""
    if isinstance(node, Piece):
        return
    entries = _entries(page, node)
    values = {name: item for name, (_, item) in entries.items()}
    counts = [item for name, item in values.items() if _names_counts(page, name)]
    sizes = [item for name, item in values.items() if names.role(name) in SIZE_ROLES]
    header = [key for key, _ in entries.values()]
    if "series" in entries and "format_version" in entries:
        page.fail(node.start, "it holds the output of 'series'; verify reads that of 'coeffs'")
    if "coefficients" in entries:
        yield from _with_settings(page, values, _counts(page, *entries["coefficients"]))
    elif "columns" in entries and isinstance(data := values.get("data"), Group):  # from pandas
        yield Table([[*_pieces(row)] for row in data.items], [*_pieces(values["columns"])])
    elif counts and isinstance(counts[0], Group) and any(isinstance(x, Group) for x in sizes):
        yield _columns(page, entries)
    elif counts and isinstance(counts[0], Group):
        name, value = next(x for x in entries.values() if x[1] is counts[0])
        yield from _with_settings(page, values, _counts(page, name, value))
    elif _is_record(page, values):
        row = [x if isinstance(x, Piece) else Piece("[…]", x.start, x.start) for x in node.items]
        yield Table([row], header)
    elif not entries and node.items and _is_row_of_names(page, node.items[0]):
        header, *rows = ([*_pieces(item)] for item in node.items)
        yield Table(rows, header)
    else:
        for item in node.items:
            yield from _tables(page, item)


def _is_record(page: Page, values: dict[str, Node]) -> bool:
    """Tell whether a dictionary is a row: it has a size and a count, or one of them and no list."""
    has_size = any(names.role(name) in SIZE_ROLES for name in values)
    counts = [name for name in values if _names_counts(page, name)]
    if has_size and counts:
        return True
    is_flat = not any(map(_is_group, values.values()))
    return is_flat and (has_size or any(name not in names.VAGUE for name in counts))


def _is_group(node: Node) -> bool:
    return isinstance(node, Group)


def _is_row_of_names(page: Page, node: Node) -> bool:
    is_list = isinstance(node, Group) and not any(node.keys)
    return is_list and any(_names_counts(page, piece.text) for piece in _pieces(node))


def _counts(page: Page, name: Piece, node: Node) -> Iterator[Table]:
    """Yield the tables in the value of a key that names counts."""
    if isinstance(node, Piece) or not any([*node.keys, *map(_is_group, node.items)]):
        yield Table([[piece] for piece in _pieces(node)], [name._replace(text="count")])
    elif any(_entries(page, item) for item in node.items[:1]):
        for item in node.items:
            if not _entries(page, item):
                page.fail(item.start, 'it is no record such as {"area":5,"count":63}; mend it')
            yield from _tables(page, item)
    else:
        pairs = zip(node.keys, node.items, strict=True)
        yield Table([[*_pieces(key), *_pieces(item)] for key, item in pairs], rank=Rank.PLAIN)


def _columns(page: Page, entries: dict[str, tuple[Piece, Node]]) -> Table:
    """Make a table of a dictionary that maps the name of each column to its values."""
    columns, numbering = [], None
    for key, node in entries.values():
        if isinstance(node, Group):
            numbers = [piece for x in node.keys for piece in _pieces(x)]
            numbering = _texts(numbers) if numbering is None else numbering
            if _texts(numbers) != numbering:
                page.fail(node.start, "its columns number their rows differently; save it as CSV")
            for piece in numbers:
                page.use(piece)
            columns.append([key, *(piece for item in node.items for piece in _pieces(item))])
    return Table(columns).turned(page)


def _with_settings(
    page: Page, entries: dict[str, Node], tables: Iterator[Table]
) -> Iterator[Table]:
    """Give the tables what the other keys of their document say, such as the model."""
    given = {name: x for name, x in entries.items() if isinstance(x, Piece) and x.text != "null"}
    settings: dict[str, int | str] = {}
    if version := given.get("format_version"):
        if not 1 <= page.index(version) <= FORMAT_VERSION:
            page.fail(version.start, f"it has format_version {version.text}; update sdpoly")
        settings = {"size": "area", "weight": 1}  # what a whole document does not name, it lacks
    for name, piece in given.items():
        if name in ("model", "lattice", "size"):
            settings[name] = spelling(piece.text)
        elif name in ("weight", "duplex", "modulus"):
            if page.count(piece).exponent:
                page.fail(
                    piece.start, f"its {name} {quoted(piece.text)} is rounded; write it in full"
                )
            settings[name] = int(page.count(piece).digits)
        elif name == "degree":
            page.use(piece)
    # Only in a document of sdpoly's own is the degree known to be the last size.
    degree = page.index(given["degree"]) if version and "degree" in given else None
    for table in tables:
        yield table._replace(settings=settings, degree=degree)
