"""What a release printed, every later one prints. The files were made by those releases."""

from hashlib import sha256
from pathlib import Path

import pytest

RUNS = [
    line.split("\t")
    for file in sorted((Path(__file__).parents[1] / "data").glob("release-*.tsv"))
    for line in file.read_text().splitlines()[1:]
]


@pytest.mark.parametrize(("line", "code", "digest"), RUNS, ids=[run[0] for run in RUNS])
def test_the_same_bytes_and_exit_code(cli, line, code, digest):
    result = cli(line)
    assert (result.code, sha256(result.out.encode()).hexdigest()[:16]) == (int(code), digest)
