"""Every example in the README and the manual prints what it is said to."""

import doctest
import re
import shutil
from operator import attrgetter
from pathlib import Path

import pytest

import sdpoly
from tests.oracles import definitions
from tests.shell import shell

ROOT = Path(__file__).parents[1]
PAGES = {
    page: page.read_text(encoding="utf-8")
    for page in [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]
}
EXAMPLES = sorted(
    example
    for text in PAGES.values()
    for block in re.findall(r"```console\n(.*?)```", text, re.DOTALL)
    for example in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE)
)


def is_slow(command):
    return "asymptotics" in command and f"$ {command}\n" not in PAGES[ROOT / "README.md"]


@pytest.mark.parametrize(
    ("command", "printed"),
    [pytest.param(*x, id=x[0], marks=[pytest.mark.slow] * is_slow(x[0])) for x in EXAMPLES],
)
def test_commands(command, printed, tmp_path):
    if "| jq " in command and not shutil.which("jq"):
        pytest.skip("needs jq")
    assert shell(command, tmp_path)[:2] == (0, printed)


def test_python():
    page = str(ROOT / "docs/python.md")
    failed, tried = doctest.testfile(page, module_relative=False, encoding="utf-8")
    assert (failed, tried > 0) == (0, True)


def test_links():
    for page, text in PAGES.items():
        for target, anchor in re.findall(
            r"\]\((?!http)([\w./-]+\.[a-z]+|(?=#))(?:#([\w-]+))?\)", text
        ):
            path = page.parent / target if target else page
            assert path.exists(), target
            if anchor:
                titles = re.findall(r"(?m)^#+ (.*)", path.read_text(encoding="utf-8"))
                assert anchor in [x.lower().replace(" ", "-") for x in titles], (target, anchor)


def test_the_pages_that_the_code_cites_exist():
    for file in ROOT.glob("sdpoly/**/*.py"):
        for target in re.findall(r"docs/[\w/]+\.md", file.read_text(encoding="utf-8")):
            assert (ROOT / target).exists(), file


def test_each_file_of_a_derivation_names_the_page_that_defines_its_letters():
    for package in ("asymptotics/*", "engines/columns", "engines/duplex2", "engines/multiplex"):
        files = [*ROOT.glob(f"sdpoly/{package}/*.py")]
        assert len(files) > 3
        assert [x.name for x in files if "docs/" not in x.read_text(encoding="utf-8")] == []


def test_the_code_that_the_paper_is_mapped_to_exists():
    rows = re.findall(r"(?m)^\| .* \| (`[a-z]+\..*?) \|", PAGES[ROOT / "docs/theory/paper.md"])
    names = re.findall(r"`([a-z]+\.[\w.]+)`", " ".join(rows))
    assert len(names) > 20
    assert all(attrgetter(name)(sdpoly) for name in names)


def test_the_first_block_is_two_bare_lines():
    assert PAGES[ROOT / "README.md"].split("```")[1] == "sh\nmake run\nmake test\n"


def test_the_first_picture_is_a_simplex_duplex_polyomino():
    picture = re.search(r"```text\n(.*?)```", PAGES[ROOT / "README.md"], re.DOTALL)[1].splitlines()
    cells = {
        (x, -y) for y, line in enumerate(picture) for x, c in enumerate(line[::2]) if c in "█▒"
    }
    assert definitions.is_connected(cells, "square")
    assert definitions.belongs(cells, "simplex-duplex")
    shaded = {x for line in picture for x, c in enumerate(line[::2]) if c == "▒"}
    assert len(shaded) == definitions.duplex_columns(cells) == 2


GROWTH = PAGES[ROOT / "docs/growth.md"]
TABLES = dict(
    zip(["square", "hex"], re.findall(r"```text\n(.*?)```", GROWTH, re.DOTALL), strict=True)
)


@pytest.mark.slow
@pytest.mark.parametrize("lattice", TABLES)
def test_the_tables_of_growth_constants(cli, lattice):
    command = re.search(r"```sh\nsdpoly (.*?)```", GROWTH, re.DOTALL)[1].replace("\\\n", "")
    assert cli(f"{command} --lattice {lattice}").out == TABLES[lattice]
    estimated = cli(f"{command.replace('--prove', '')} --lattice {lattice}").out
    assert estimated.replace("false", "true") == TABLES[lattice]
