"""Find where the data may be in a file that declares nothing. Only form decides, and no count.

A *group* is all the lines whose first two numbers have the same labels. A *run* is a list: the
numbers from one start to the last line that has numbers alone, or to its closing bracket.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice, pairwise

from sdpoly.verify.free.reading import names
from sdpoly.verify.free.reading.page import Page, Piece, Row
from sdpoly.verify.free.reading.spellings import FAILURE, are_consecutive, spelt_count, whole
from sdpoly.verify.free.reading.tables import SIZE_ROLES, WIDEST, Table
from sdpoly.verify.terms import Rank

MOST_TRIED = 8  # groups, and starts of a run, that are tried
STEM = 3  # letters of a label that matter, so that cell is like cells

# How prominent a block is: Run 3; a(5) = 63 or a = [1, 2]; 1, 2; count=1 over count=2; or 1, 2, 6.
WORDS, MARKED, BARE, COLUMN, MANY = range(5)

_KEY = re.compile(r"[:=→]|->|<-")  # between an index or a name, and its value
_CALL = re.compile(r"[(\[_] *$")  # before the 5 of a(5), a[5] or a_5
_FRAME = re.compile(r"\bdtype: \w+\s*$")  # the end of a series that pandas has printed


def tables(page: Page, rows: list[Row]) -> list[Table]:
    """List each block of lines that may be the data, in each way to cut it into rows.

    Those that look most like data get the highest rank.
    """
    rows = [part for row in rows for part in _records(row)]
    groups = _groups(page, rows)
    runs = [*_runs(page, rows, groups)]
    blocks = [(x, _prominence(x)) for x in groups if not _is_only_a_list(x)]
    blocks += [(run, _prominence(run)) for run in runs]
    blocks += [(x, _prominence(run)) for run in runs for x in _cuts(run)]
    blocks += [(x, MANY) for x in chain(_sideways(rows), _paragraphs(page, rows))]
    top = max((prominence for _, prominence in blocks), default=0)
    return [x if prominence == top else x._replace(rank=Rank.UNUSUAL) for x, prominence in blocks]


def _prominence(table: Table) -> int:
    """Return how much the block looks like data, so that no title's number outranks a list."""
    first = table.rows[0]
    is_bare = not first[0].gap.label
    if table.is_run:
        on_line = next((i for i, x in enumerate(first[1:4], 1) if "\n" in x.gap.marks), len(first))
        if (len(first) if is_bare else max(on_line, len(first) - on_line)) > 2:
            return MANY
        is_bare |= on_line < len(first)
    elif len(table.rows) > 1:
        is_varied = len({tuple(x.text for x in row) for row in table.rows[:MOST_TRIED]}) > 1
        if is_bare and sum(map(len, table.rows[:3])) < 3:
            return BARE
        if is_bare or is_varied:
            return MANY if is_bare or len(first) > 1 else COLUMN
    elif is_bare and len(first) > 2:
        return MANY
    return BARE if is_bare else MARKED if table.is_keyed or brackets_opened(first[0]) else WORDS


def brackets_opened(piece: Piece) -> int:
    """Count the brackets that open just before the number."""
    marks = piece.gap.marks
    return sum(map(marks[max(map(marks.rfind, ")]}")) + 1 :].count, "([{"))


def _brackets_closed(piece: Piece) -> int:
    return sum(map(piece.gap.marks.count, ")]}"))


def is_after_key(piece: Piece) -> bool:
    """Tell whether a sign such as = or : stands before the number, on its line."""
    return bool(_KEY.search(piece.gap.marks.rpartition("\n")[2]))


def _stem(piece: Piece) -> str:
    return piece.gap.label[:STEM].lower()


def _records(row: Row) -> Iterator[Row]:
    """Split a line such as a(1) = 1, a(2) = 2 into several rows."""
    label = row[0].gap.label
    starts = [i for i, piece in enumerate(row) if piece.gap.label == label] if label else [0]
    if len(starts) == 1 or starts[1] == 1:
        yield row
    else:
        yield from (row[a:b] for a, b in pairwise([*starts, len(row)]))


# Groups


def _groups(page: Page, rows: list[Row]) -> list[Table]:
    """Group the lines by the words before their numbers, and return the largest as tables."""
    places: dict[tuple[str, ...], list[int]] = {}
    for i, row in enumerate(rows):
        key = tuple(map(_stem, row[:2]))
        if key == ("",):  # a number alone is a short row, but 12 terms is a remark
            key = ("", "words") if _has_words_after(page, row) else ("", "")
        places.setdefault(key, []).append(i)
    keys = sorted(places, key=lambda key: (key != ("", ""), -len(places[key]), -places[key][0]))
    labelled = [places[key] for key in keys if key[0]]
    largest = max(map(len, labelled), default=0)
    found = []
    for key in keys[:MOST_TRIED]:
        group = _group(page, rows, places[key], labelled)
        is_minor = key[0] and len(places[key]) < largest
        found.append(group._replace(rank=Rank.UNUSUAL) if is_minor else group)
    return found


def _has_words_after(page: Page, row: Row) -> bool:
    rest = page.text[row[-1].end : row[-1].end + 80].partition("\n")[0]
    return any(map(str.isalpha, rest)) and any(map(str.isalpha, FAILURE.sub("", rest)))


def _group(page: Page, rows: list[Row], places: list[int], kinds: list[list[int]]) -> Table:
    """Make a table of the rows at `places`, and of any others that carry on their sizes.

    `kinds` has the places of each kind of lines that have words before their numbers.
    """
    if len(places) > 1 and _is_timing(rows[places[-1]], rows[places[-2]]):
        places = places[:-1]
    heading: Row = []
    if len(places) > 1 and _is_heading(page, rows[places[0]], [rows[i] for i in places[1:]]):
        heading, places = rows[places[0]], places[1:]
    elif places[0] and _is_heading(page, rows[places[0] - 1], [rows[i] for i in places]):
        heading = rows[places[0] - 1]
    others = _neighbours(rows, places)
    if rows[places[0]][0].gap.label:  # a line in other words comes with all that are like it
        others.update(*(kind for kind in kinds if places[0] not in kind and others & {*kind}))
    body = [rows[i] for i in sorted([*places, *others])]
    header = _labels(page, rows[places[0]])
    return Table(
        body,
        header,
        rank=Rank.PLAIN,
        is_keyed=bool(header) or _is_keyed(rows[places[0]]),
        is_frame=bool(heading or _FRAME.search(page.text[-200:])),
        heading=heading,
        unsure=[rows[i][0] for i in others],
    )


def _is_timing(row: Row, before: Row) -> bool:
    """Tell whether the last row looks like a time: one decimal alone, under a longer row."""
    is_apart = len(row) == 1 < len(before) and "," not in row[0].gap.marks
    return is_apart and not spelt_count(row[0].text)


def _is_heading(page: Page, row: Row, below: list[Row]) -> bool:
    """Tell whether the row numbers the columns below it, as 0 1 2 after a corner does."""
    texts, under = [piece.text for piece in row], below[0][0]
    if texts[0] != "0" and texts[:2] != ["1", "2"]:
        return False
    if not are_consecutive(texts) or len(row) < max(map(len, below[:99])) - 1:
        return False
    corner = page.text[page.text.rfind("\n", 0, row[0].start) + 1 : row[0].start]
    if row[0].gap.label:
        return len(row) > 1 and not under.gap.label
    if corner.strip(' |"'):
        return corner.strip(' "') in (",", ";", "\t")
    return len(corner) >= under.end - page.text.rfind("\n", 0, under.start)


def _neighbours(rows: list[Row], places: list[int]) -> set[int]:
    """Find the lines that carry on the sizes of those at `places`, though in other words.

    For example, "There is 1 of area 1" belongs with "There are 2 of area 2".
    """
    first = rows[places[0]]
    if len(first) < 2:
        return set()
    is_bare = not _stem(first[0]) + _stem(first[1])
    columns = range(min(WIDEST, *(len(rows[i]) for i in places[:MOST_TRIED])))
    sizes = [c for c in columns if _rises([rows[i][c] for i in places[:MOST_TRIED]])] or [0]
    found, members = set[int](), set(places)
    for step, order in ((1, range(places[0], len(rows))), (-1, range(places[-1], -1, -1))):
        last = rows[order[0]]
        for i in order:
            if i in members or i in found:
                last = rows[i]
            elif any(_carries_on(last, rows[i], size, step, is_bare) for size in sizes):
                found.add(i)
                last = rows[i]
    return found


def _rises(pieces: Row) -> bool:
    values = [whole(piece.text) or 0 for piece in pieces]
    return len(values) > 1 and all(a < b for a, b in pairwise(values))


def _carries_on(last: Row, row: Row, size: int, step: int, is_bare: bool) -> bool:
    """Tell whether the row's size, in the column `size`, is `step` more than the last row's."""
    if min(len(last), len(row)) <= size:
        return False
    before, now = whole(last[size].text), whole(row[size].text)
    if before is None or not now:
        return False
    if is_bare:  # 13 failed is a row that lacks its count, and Table 4: up to 12 is a title
        is_like = not row[0].gap.label or (len(row) == len(last) > 1 and not row[1].gap.label)
        return is_like and now == before + step
    is_named_so = _stem(row[size]) == _stem(last[size]) and bool(_stem(row[size]) or not size)
    return len(row) > 1 and (now == before + step or (is_named_so and (now - before) * step > 0))


def _labels(page: Page, row: Row) -> Row | None:
    """Return the row's labels as a header if one of them names the counts, as in n=5 count=63."""
    texts = ["" if piece.gap.label.lower() in names.VAGUE else piece.gap.label for piece in row]
    roles = [names.role(text) for text in texts]
    is_chosen = (page.options.column or "\n").lower() in map(str.lower, texts)
    is_named = "count" in roles and (bool(SIZE_ROLES & set(roles)) or all(texts))
    if not texts[0] or not (is_chosen or is_named or {"perimeter", "half-perimeter"} & set(roles)):
        return None
    if page.options.by and not texts[-1]:  # n=5 counts: 61, 2
        return None
    return [Piece(text, piece.start, piece.start) for text, piece in zip(texts, row, strict=True)]


def _is_keyed(row: Row) -> bool:
    """Tell whether the row is like a(5) = 63, T[5,1] := 2, or n=5: 63."""
    first = row[0].gap
    is_index = names.role(first.label) in SIZE_ROLES or (first.label and _CALL.search(first.marks))
    return bool(is_index) and 1 < len(row) < 4 and is_after_key(row[-1])


def _is_only_a_list(table: Table) -> bool:
    """Tell whether the numbers can only be a list, as 1, 2 and [1 2] are, while 5,63 is a row.

    If those could be rows too, one wrong count might turn them into right rows.
    """
    row = table.rows[0]
    if brackets_opened(row[0]) > 1 and len(table.rows[-1]) == 1:  # JSON with a number on each line
        return True
    if len(table.rows) > 1 or table.is_keyed or any(map(is_after_key, row[1:2])):
        return False
    if len(row) == 1:
        return names.role(row[0].gap.label) != "count"
    is_spaced = row[1].gap.marks.startswith(", ") and not row[1].gap.has_words
    return is_spaced or brackets_opened(row[0]) > 0


# Runs


def _runs(page: Page, rows: list[Row], groups: list[Table]) -> Iterator[Table]:
    """Yield each list of numbers. One that starts on a row of a table must take in all its rows."""
    starts = sorted(_starts(page, rows), key=lambda start: (-min(start[2], 3), -start[0]))
    for i, place, _ in sorted(starts[:MOST_TRIED], reverse=True):
        run, unsure = _run(page, rows, i, place)
        kin = [
            x
            for x in groups
            if _prominence(x) >= BARE and len(x.rows) > 1 and any(y is rows[i] for y in x.rows)
        ]
        if all(x.rows[0] is rows[i] and x.rows[-1][0].start <= run[-1].start for x in kin):
            yield Table([run], is_run=True, rank=Rank.PLAIN, cut="a list", unsure=unsure)


def _starts(page: Page, rows: list[Row]) -> Iterator[tuple[int, int, int]]:
    """Yield the row, place and length of each stretch of numbers that may start a list."""
    for i, row in enumerate(rows):
        places = [
            place
            for place, piece in enumerate(row[: 2 * MOST_TRIED])
            if not place or piece.gap.has_words or _ends_a_label(row, place)
        ]
        for place in places:
            piece, length = row[place], len(_stretch(row, place))
            is_inner = place and not piece.gap.has_words  # as in Level 1: 1, 2, 6
            runs_on = i + 1 < len(rows) and not rows[i + 1][0].gap.has_words
            runs_on = runs_on and place + length == len(row)
            label = piece.gap.label
            is_named = (
                names.role(label) == "count" or label in ("", "Out") or brackets_opened(piece)
            )
            if is_inner and (_is_inside(row, place) or (length < 3 and not runs_on)):
                continue
            if names.role(piece.gap.label.rstrip("s")) in SIZE_ROLES and length < 3:
                continue
            if length == 1 and _has_words_after(page, [piece]):  # as in 2026 results
                continue
            is_start = runs_on and (len(piece.gap.label) == 1 or "," in rows[i + 1][0].gap.marks)
            if length > 1 or is_start or is_named:
                yield i, place, length + runs_on
        if not any(piece.gap.label for piece in row[:2]) and not _has_words_after(page, row[:1]):
            return


def _ends_a_label(row: Row, place: int) -> bool:
    """Tell whether a label such as Level 1: or Table 3. ends here, so that a list may start."""
    piece = row[place]
    is_titled = bool(row[place - 1].gap.label) and piece.gap.marks.strip() in (".", "-", "–", ")")
    return is_titled or is_after_key(piece) or brackets_opened(piece) > _brackets_closed(piece)


def _is_inside(row: Row, place: int) -> bool:
    """Tell whether the number is a value in a dictionary or in a matrix, and so starts nothing."""
    marks = "".join(piece.gap.marks for piece in row[:place]) + row[place].gap.marks.rstrip("[{( ")
    is_open = sum(map(marks.count, "[{")) > sum(map(marks.count, "]}"))
    return is_open or any(map(is_after_key, _stretch(row, place)[1:MOST_TRIED]))


def _stretch(row: Row, place: int) -> Row:
    """Return the numbers of the row from this place up to the next word."""
    ends = (i for i in range(place + 1, len(row)) if row[i].gap.has_words)
    return row[place : next(ends, len(row))]


def _run(page: Page, rows: list[Row], first: int, place: int) -> tuple[Row, Row]:
    """Return the numbers of the list that starts here, and one from each doubtful line of it."""
    run, unsure = _stretch(rows[first], place), list[Piece]()
    is_bracketed = brackets_opened(run[0]) > 0 and not _is_keyed(rows[first])
    depth = brackets_opened(run[0]) + sum(map(_change_of_depth, run[1:])) if is_bracketed else 0
    is_named = bool(run[0].gap.label)
    for before, row in pairwise(islice(rows, first, None)):
        gap = row[0].gap
        is_closed = is_bracketed and depth <= _brackets_closed(row[0])
        if is_closed and (is_named or not _opens_again(run[0], row[0])):
            break
        is_remark = len(_stretch(row, 0)) == 1 and _has_words_after(page, row[:1])
        if gap.label or (is_remark and not spelt_count(row[0].text)):
            continue
        if row is rows[-1] and _is_timing(row, before):
            break
        if unsure or is_remark or gap.has_words or before[-1] is not run[-1]:
            unsure.append(row[0])
        run += (more := _stretch(row, 0))
        depth += sum(map(_change_of_depth, more)) if is_bracketed else 0
    return run, unsure


def _opens_again(first: Piece, piece: Piece) -> bool:
    """Tell whether the same bracket opens again, as for the next row of a printed matrix."""
    return (
        not piece.gap.has_words and piece.gap.marks.rstrip()[-1:] == first.gap.marks.rstrip()[-1:]
    )


def _change_of_depth(piece: Piece) -> int:
    return sum(map(piece.gap.marks.count, "([{")) - _brackets_closed(piece)


# Other ways to cut numbers into rows


def _cuts(table: Table) -> Iterator[Table]:
    """Yield the list cut into rows: at its brackets, or into pairs or triples."""
    run = table.rows[0]
    cut = Table([], rank=Rank.USUAL if table.unsure else Rank.PLAIN, unsure=table.unsure)
    is_nested, has_keys = brackets_opened(run[0]) > 1, any(map(is_after_key, run[1:4]))
    ends = [
        i
        for i, piece in enumerate(run)
        if i and (_brackets_closed(piece) or ";" in piece.gap.marks)
    ]
    if ends or is_nested or (has_keys and brackets_opened(run[0])):
        rows: list[Row] = []
        for a, b in pairwise([0, *ends, len(run)]):
            rows += [[]] * ("".join(run[a].gap.marks.split()).count("[]") if a else 0)
            rows.append(run[a:b])
        yield cut._replace(rows=rows, cut="rows in brackets")
        yield from _sideways(rows)
    for width, name in ((2, "pairs"), (3, "triples")):
        if len(run) % width:
            continue
        is_keyed = all(map(is_after_key, run[width - 1 :: width]))
        if is_keyed or _are_sizes(run[::width], may_repeat=width == 3):
            rows = [run[i : i + width] for i in range(0, len(run), width)]
            yield cut._replace(rows=rows, cut=name, rank=cut.rank if is_keyed else Rank.USUAL)


def _are_sizes(pieces: Row, may_repeat: bool) -> bool:
    """Tell whether the numbers could be sizes: two or more, in any order, with none missing."""
    sizes = {whole(piece.text) or 0 for piece in pieces}
    is_dense = max(sizes) - min(sizes) == len(sizes) - 1 and len(pieces) > 1
    return is_dense and (may_repeat or len(sizes) == len(pieces))


def _sideways(rows: list[Row]) -> Iterator[Table]:
    """Yield a table that has a line of sizes over lines as long, perhaps in several parts."""
    tops = [i for i, row in enumerate(rows) if len(row) > 2 and _is_sizes(row)]
    if not tops:
        return
    lines = rows[tops[0] :]
    depth = tops[1] - tops[0] if len(tops) > 1 else len(lines)
    while depth > 2 and len(tops) == 1 and len(lines[depth - 1]) < 3:  # a footer
        lines, depth = lines[: depth - 1], depth - 1
    parts = [lines[i : i + depth] for i in range(0, len(lines), depth)]
    if 1 < depth <= MOST_TRIED and all(len(x) == depth and len({*map(len, x)}) == 1 for x in parts):
        turned = [list(column) for part in parts for column in zip(*part, strict=True)]
        yield Table(turned, is_turned=True, rank=Rank.USUAL, cut="rows that lie sideways")


def _is_sizes(row: Row) -> bool:
    return are_consecutive(piece.text for piece in row)


def _paragraphs(page: Page, rows: list[Row]) -> Iterator[Table]:
    """Yield a table of records that take several lines each, such as n = 5 over count = 63."""
    labels = Counter(_stem(row[0]) for row in rows if row[0].gap.label)
    if len(labels) < 2:
        return
    most = max(labels.values())
    least = most - 1 if most > 2 else most  # the last record may be cut short
    head = next(label for label, times in labels.items() if times >= least)
    starts = [i for i, row in enumerate(rows) if _stem(row[0]) == head]
    records = [[*chain(*rows[a:b])] for a, b in pairwise([*starts, len(rows)])]
    if len(records) > 1 and len(rows[starts[0]]) == 1 < len(records[0]):
        header = _labels(page, records[0])
        yield Table(records, header, rank=Rank.USUAL, cut="records", is_keyed=bool(header))
