"""Read lines that are all the same but for their numbers and their spaces, such as a(5) = 63."""

import re
from collections import Counter

from sdpoly.errors import InputError
from sdpoly.verify.options import FileOptions
from sdpoly.verify.reader import columns, names
from sdpoly.verify.reader.fields import Row
from sdpoly.verify.reader.lines import Line
from sdpoly.verify.reader.numbers import UNSIGNED
from sdpoly.verify.terms import Reading

# The hyphen is a sign in `5 -63`, and not in `5-63`. U+FFFD may be a legacy code page's sign, so it
# stays with the number, which is then refused.
_NUMBER = re.compile(rf"(?:(?<![\w)\]])-|\ufffd)?{UNSIGNED}")
_NAME = re.compile(r"([A-Za-z_-]+) *[=:]? *$")  # the word in `count = `, before a number
_NAME_LENGTH = 40  # characters that are searched for it
# The shapes that a line may have if there is no other to compare it with: a(0)=0, n=0:0, 0->0.
_LONE = re.compile(r"[^0]*0(?:[^0]*0)?(?:[^0]*[\w)\]])?(?:[=:]|[-=]>)0")


def shape(text: str) -> str:
    """Put 0 in the place of each number, and drop the spaces.

    >>> shape("a(5) = 63"), shape("a(6) = 216k")
    ('a(0)=0', 'a(0)=0k')
    """
    return "".join(_NUMBER.sub("0", text).split()).lower()


def has_one_shape(lines: list[Line]) -> bool:
    return len({shape(line.text) for line in lines}) == 1


def read(lines: list[Line], options: FileOptions) -> Reading:
    """Read the numbers of each line as a row of a table, or refuse a line of another shape."""
    shapes = [shape(line.text) for line in lines]
    times = Counter(shapes)
    usual = max(times, key=lambda found: (times[found], -len(found)))
    for line, found in zip(lines, shapes, strict=True):
        if found != usual:
            raise line.refusal()
    given = _names(lines[0].text)
    is_count_last = "count" not in map(names.role, given[:-1])
    if usual.count("0") < 2 or (len(lines) == 1 and not (_LONE.fullmatch(usual) and is_count_last)):
        raise InputError.at_line(
            lines[0].number,
            "it is neither a row nor a list; write a row as a(5) = 63, or a list as 1, 2, 6",
        )
    rows = [Row(number, _NUMBER.findall(text)) for number, text in lines]
    reading = columns.read([columns.Table(lines[0].number, given, rows)], options)
    return reading._replace(read_as=reading.read_as.replace("a table", "lines of one shape"))


def _names(text: str) -> list[str]:
    """Return the word before each number, or none at all unless one of them names the size."""
    words = (_NAME.search(before[-_NAME_LENGTH:]) for before in _NUMBER.split(text)[:-1])
    found = [word[1] if word else "" for word in words]
    return found if any(names.role(word) in names.SIZES for word in found) else []
