"""What a release printed, every later one prints. The records were made by those releases."""

from hashlib import sha256
from pathlib import Path

import openpyxl
import pytest

DATA = Path(__file__).parents[1] / "data"
RECORDS = {
    tuple(line.split("\t"))
    for file in DATA.glob("release-*.tsv")
    for line in file.read_text().splitlines()[1:]
}
SLOW = {"gf --model cheesy2 --duplex 2"}


def marks(line):
    """Each question of `asymptotics` takes a while, and comes again in every format."""
    if line in SLOW:
        return [pytest.mark.slow]
    return [pytest.mark.sampled(5)] if line.startswith("asymptotics") else []


RUNS = [
    pytest.param(line, code, digest, id=line, marks=marks(line))
    for line, code, digest in sorted(RECORDS)
]


def outcome(cli, line):
    """Return the exit code and the digest of the output. A workbook counts as its cells."""
    words = [DATA / word[5:] if word.startswith("data/") else word for word in line.split()]
    code, out, _ = cli("", *words)
    if line.endswith(".xlsx"):
        out += repr(list(openpyxl.load_workbook(words[-1]).active.values))
    return code, sha256(out.encode()).hexdigest()[:16]


@pytest.mark.parametrize(("line", "code", "digest"), RUNS)
def test_the_same_bytes_and_exit_code(cli, line, code, digest):
    assert outcome(cli, line) == (int(code), digest)
