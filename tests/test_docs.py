"""Every example in the README and the manual prints what it is said to."""

import doctest
import re
from pathlib import Path

import pytest

import sdpoly
from tests.cli.test_process import shell
from tests.oracles import definitions

ROOT = Path(__file__).parents[1]
PAGES = {
    page: page.read_text(encoding="utf-8") for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
}
EXAMPLES = sorted(
    example
    for text in PAGES.values()
    for block in re.findall(r"```console\n(.*?)```", text, re.DOTALL)
    for example in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE)
)


@pytest.mark.parametrize(("command", "printed"), EXAMPLES, ids=[command for command, _ in EXAMPLES])
def test_commands(command, printed, tmp_path):
    assert shell(command, tmp_path)[:2] == (0, printed)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_python(page):
    failed, tried = doctest.testfile(str(ROOT / page), module_relative=False, encoding="utf-8")
    assert (failed, tried > 0) == (0, True)


def test_links():
    for page, text in PAGES.items():
        for target in re.findall(r"\]\((?!http)([^)#\s]+\.\w+)", text):
            assert (page.parent / target).exists(), target


def test_the_first_picture_is_a_simplex_duplex_polyomino():
    picture = re.search(r"```text\n(.*?)```", PAGES[ROOT / "README.md"], re.DOTALL)[1].splitlines()
    cells = {
        (x, -y) for y, line in enumerate(picture) for x, c in enumerate(line[::2]) if c in "█▒"
    }
    assert definitions.is_connected(cells, "square")
    assert definitions.belongs(cells, "simplex-duplex")
    shaded = {x for line in picture for x, c in enumerate(line[::2]) if c == "▒"}
    assert len(shaded) == definitions.duplex_columns(cells) == 2


@pytest.mark.slow
def test_the_table_of_growth_constants():
    models = re.findall(r"(?m)^\| ([a-z0-9-]+) \| [0-9]\.", PAGES[ROOT / "docs/models.md"])
    assert len(models) > 9
    for model in models:
        square, hexagonal = (
            sdpoly.growth_constants(model=model, lattice=x) for x in ("square", "hex")
        )
        values = model, square.growth, square.amplitude, hexagonal.growth, hexagonal.amplitude
        assert " | ".join(values) in PAGES[ROOT / "docs/models.md"]
