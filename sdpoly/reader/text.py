"""From bytes to the lines that have something on them."""

import codecs
import re
from typing import BinaryIO, NamedTuple

from sdpoly.errors import InputError, LimitError
from sdpoly.limits import in_units
from sdpoly.runtime import machine

MOST_BYTES = 2**30
MOST_LINES = 5_000_000
MOST_DEPTH = 8  # of brackets

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PACKAGES = {
    (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"): "it is a workbook or an archive; save it as CSV",
    (b"\x1f\x8b", b"BZh", b"\xfd7zXZ"): "it is compressed; unpack it first",
}
# A spreadsheet's error values start with # too, and stand where a number should.
_ERROR_VALUE = r"#(?:N/A|NV\b|[A-Z/0]+[!?]|#+\s*[,;\t]\s*[0-9])"
_COMMENT = re.compile(rf'"?(?!{_ERROR_VALUE})(#|//|\\\\|```|%(?![0-9]+ *=))|\(\*.*\*\)$|/\*.*\*/$')
_REMARK = re.compile(rf"\s(?!{_ERROR_VALUE})(?:#|//|\\\\)")  # at the end of a line
_FILLER = " \t,;|\"'\u00a0\ufeff\x1a"  # all that an empty row of a spreadsheet has
_RULE = re.compile(r"[-=+:|\s\u2500-\u257f]{3,}")


class Line(NamedTuple):
    number: int
    text: str


def load(file: BinaryIO) -> bytes:
    """All of the file, unless that is more than the limit or than there is memory to hold."""
    room = machine.room(1).size
    most = min(MOST_BYTES, int(min(room / 8, MOST_BYTES)))
    too_large = LimitError(f"it is larger than the limit of {in_units(most)}; check it in parts")
    if file.seekable():
        here = file.tell()
        if file.seek(0, 2) - here > most:
            raise too_large
        file.seek(here)
    data, breaks = bytearray(), 0
    while chunk := file.read(1 << 20):
        data += chunk
        # A list may be all on one line, so count its separators as parts of rows.
        parts = sum(chunk.count(separator) for separator in b",;\t ") // 8
        breaks += max(chunk.count(b"\n"), chunk.count(b"\r"), parts)
        if len(data) > most:
            raise too_large
        if breaks > (most_lines := int(min(MOST_LINES, room / 2000))):
            raise LimitError(
                f"it has more than the limit of {most_lines:,} rows; check it in parts"
            )
    return bytes(data)


def decode(data: bytes) -> str:
    for marks, cause in _PACKAGES.items():
        if data.startswith(marks):
            raise InputError(cause)
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    even, odd = data[0:400:2], data[1:400:2]
    if not encoding and max(even.count(0), odd.count(0)) * 2 > len(even):
        encoding = "utf-16-be" if even.count(0) > odd.count(0) else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"it is not valid {encoding.upper()}; save it as UTF-8") from None
        # Every legacy code page has the digits where ASCII does, so the choice changes no count.
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError("it is not text; save it as CSV or as a b-file")
    return text


def content_lines(whole: str) -> list[Line]:
    lines: list[Line] = []
    continued: list[Line] = []
    for number, raw in enumerate(re.split(r"\r\n|\r|\n", whole), 1):
        raw = raw.strip("\ufeff\x1a")  # files joined end to end have marks in the middle
        bare = raw.strip()
        if not bare.strip(_FILLER) or _COMMENT.match(bare) or _RULE.fullmatch(bare):
            continue
        if bare.endswith("\\") and bare[-2:-1] in "0123456789, ":  # Mathematica's line break
            continued.append(Line(number, raw.lstrip()[: raw.lstrip().rindex("\\")]))
            continue
        text = raw if '"' in raw else _REMARK.split(raw, maxsplit=1)[0]
        if continued:
            number = continued[0].number
            text, continued = "".join(part.text for part in continued) + text.lstrip(), []
        lines.append(Line(number, text))
    if continued:
        raise InputError(f"line {continued[-1].number} is continued with \\, and nothing follows")
    return lines


def check_brackets(lines: list[Line]) -> None:
    depth = 0
    for line in lines:
        for bracket in re.finditer(r"[][{}]", line.text):
            depth += 1 if bracket[0] in "[{" else -1
            if depth > MOST_DEPTH:
                raise LimitError(
                    f"line {line.number} nests brackets past the limit of {MOST_DEPTH}"
                )
    if depth:
        raise InputError(
            f"its brackets do not balance by line {lines[-1].number}; is it cut short?"
        )
