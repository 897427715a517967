"""What a release printed, every later one prints. The records were made by those releases."""

from hashlib import sha256
from pathlib import Path

import openpyxl
import pytest

DATA = Path(__file__).parents[1] / "data"
RUNS = [
    line.split("\t")
    for file in sorted(DATA.glob("release-*.tsv"))
    for line in file.read_text().splitlines()[1:]
]


def outcome(cli, line):
    """Return the exit code and the digest of the output. A workbook counts as its cells."""
    words = [DATA / word[5:] if word.startswith("data/") else word for word in line.split()]
    code, out, _ = cli("", *words)
    if line.endswith(".xlsx"):
        out += repr(list(openpyxl.load_workbook(words[-1]).active.values))
    return code, sha256(out.encode()).hexdigest()[:16]


@pytest.mark.parametrize(("line", "code", "digest"), RUNS, ids=[run[0] for run in RUNS])
def test_the_same_bytes_and_exit_code(cli, line, code, digest):
    assert outcome(cli, line) == (int(code), digest)
