"""Which column of a table holds what: by its name, or without a header by its place."""

import re

from sdpoly.errors import InputError
from sdpoly.reader.terms import quoted, spelt_count
from sdpoly.reader.text import Line

_ROLES = {
    "area": "area n size cells degree",
    "half-perimeter": "halfperimeter semiperimeter",
    "duplex": "duplex k duplexcolumns",
    "count": "count counts an value coefficient residue total number term terms",
}
_ROLE_OF = {name: role for role, names in _ROLES.items() for name in names.split()}

Fields = list[str]


def role(name: str) -> str | None:
    """What a column of this name holds."""
    return _ROLE_OF.get(re.sub(r"[\W_]", "", name[:40].lower()))


def by_name(
    header: Line, names: Fields, rows: list[tuple[int, Fields]]
) -> tuple[int, dict[str, int]]:
    if all(len(fields) == len(names) + 1 for _, fields in rows) and _counts_rows(rows):
        names = ["", *names]  # R and pandas print their index under no name at all
    roles = [role(name) for name in names]
    unknown = [
        i
        for i, name in enumerate(names)
        if not roles[i] and not re.fullmatch(r"(?i)|index|unnamed.*", name)
    ]
    if "count" not in roles and len(unknown) == 1:
        roles[unknown.pop()] = "count"
    if not {"area", "half-perimeter"} & set(roles) and len(unknown) == 1:
        roles[unknown.pop()] = "area"
    places = {name: i for i, name in enumerate(roles) if name}
    sizes = len({"area", "half-perimeter"} & places.keys())
    if (
        "count" not in places
        or len(places) < sum(map(bool, roles))
        or sizes > 1
        or (not sizes and (unknown or "duplex" in places))
    ):
        raise InputError(
            f"line {header.number}: the columns of {quoted(header.text)} are unclear;"
            " name one of them area and one count"
        )
    return len(names), places


def by_place(rows: list[tuple[int, Fields]], separator: str) -> tuple[int, dict[str, int]]:
    """By position, after any empty columns and any index that pandas put first."""

    def fitting(width: int) -> int:
        return sum(len(mended(fields, width, separator)) == width for _, fields in rows)

    width = max(sorted({len(fields) for _, fields in rows})[:4], key=fitting)
    skip = next((i for i in range(width) if any(any(f[i : i + 1]) for _, f in rows)), 0)
    seconds = [field for _, fields in rows[1:] for field in fields[1:2]]
    if not skip and width > 2 and seconds and "0" not in seconds and _counts_rows(rows):
        skip = 1
    if width - skip > 3:
        raise InputError(
            f"line {rows[0][0]} has {width} columns; add a header that names area and count"
        )
    names = (["count"], ["area", "count"], ["area", "duplex", "count"])[width - skip - 1]
    return width, {name: i for i, name in enumerate(names, skip)}


def _counts_rows(rows: list[tuple[int, Fields]]) -> bool:
    """Whether the first column is 0, 1, 2, … or 1, 2, 3, …, in any order."""
    firsts = {fields[0] for _, fields in rows}
    return any(firsts == set(map(str, range(i, i + len(rows)))) for i in (0, 1))


def mended(fields: Fields, width: int, separator: str) -> Fields:
    """Rejoin a last number that was cut at its thousands separators."""
    if len(fields) > width and separator in ", " and len(fields[-1]) >= 3:
        joined = separator.join(fields[width - 1 :])
        if spelt_count(joined):
            return [*fields[: width - 1], joined]
    return fields
