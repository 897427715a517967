"""Rows and columns: CSV and its dialects, b-files, and one term a line."""

from sdpoly.errors import InputError
from sdpoly.formats.reading import layout, terms
from sdpoly.formats.reading.fields import mended
from sdpoly.formats.reading.terms import Contents, Term, spelt_count
from sdpoly.formats.reading.text import Page


def read(page: Page, triangle: bool) -> Contents:
    contents = Contents()
    titles, header, separator, rows = layout.table(page)
    for title in titles:
        contents.skip_title(*title)
    if not rows:
        return contents
    if header:
        width, places = layout.by_name(header, separator, rows)
    elif triangle and _is_ragged(rows, separator):
        contents.terms = [Term(n, terms.count(x, n)) for n, fields in rows for x in fields]
        return contents
    else:
        width, places = layout.by_place(separator, rows, triangle)
        contents.unnamed_triangle = "k" in places and not triangle
    is_doubled = "perimeter" in places
    for name in {"half-perimeter", "perimeter"} & places.keys():
        contents.settings["size"] = "half-perimeter"
        places["area"] = places.pop(name)
    for name in {"duplex", "width"} & places.keys():
        contents.settings["by"] = name
        places["k"] = places.pop(name)

    for number, fields in rows:
        if places["count"] == width - 1:
            fields = mended(fields, width, separator)
        if len(fields) > width:
            raise InputError(
                f"line {number} has {len(fields)} fields where {width} were expected;"
                " mend it, or put # before it"
            )
        fields += [""] * (width - len(fields))
        size, k = (
            terms.index(fields[places[name]], number) if name in places else None
            for name in ("area", "k")
        )
        if size and is_doubled:
            size = terms.halved(size, number)
        contents.terms.append(Term(number, terms.count(fields[places["count"]], number), size, k))
    return contents


def _is_ragged(rows: layout.Rows, separator: str) -> bool:
    """The rows of a triangle, one a line: the first has one entry, and later ones more."""
    lengths = [len(fields) for _, fields in rows]
    grouped_numbers = all(spelt_count(separator.join(row)) for _, row in rows)
    return lengths[:3] in ([1, 1, 1], [1, 2, 3]) and max(lengths) > 1 and not grouped_numbers
