"""What sdpoly writes, or once wrote, reads back under the options that wrote it."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sdpoly.cli.output import ANY_TABLE, FORMATS, GRIDS

RELEASED = Path(__file__).parents[1] / "data" / "format-1"

counted = st.tuples(
    st.sampled_from(["", "--by duplex", "--by width", "--by half-perimeter", "--duplex 1"])
    | st.sampled_from(["--weight -3", "--weight 1e40", "--by contacts"])
    | st.sampled_from(["--size half-perimeter --by width"]),
    st.sampled_from(["", "", "--weight contacts=3", "--weight width=-2 --weight half-perimeter=2"]),
    st.sampled_from(["", "--mod 2", "--mod 1000"]),
    st.sampled_from(["", "--lattice hex", "--model column-convex"]),
).map(" ".join)


@pytest.mark.parametrize("form", FORMATS)
@given(counted, st.integers(5, 22), st.integers(0, 22), st.booleans(), st.booleans())
def test_what_coeffs_writes(cli, form, options, degree, start, is_grid, has_header):
    options += f" --degree {degree}" + f" --from {min(start, degree)}" * (start > 4)
    options += " --grid" * (is_grid and "--by" in options and form in GRIDS)
    assert cli(f"coeffs {options} -f {form} -o a" + " --no-header" * (not has_header)).code == 0
    assert cli(f"verify a {options} --input-format {form}").code == 0
    undeclared = cli(f"verify a {options} --strict")
    assert undeclared.code == 0 or undeclared.refused("could be one row or a list")


@pytest.mark.parametrize("form", ["table", "latex", "csv", "json", "polynomial"])
@pytest.mark.parametrize(
    "options",
    [
        "-n 40 --by width --grid",
        "-n 130 --from 60",
        "-n 9 --weight -1e2500",
        "-n 9 --from 5 --weight 1e2500",
        "-n 70 --from 69 --by duplex --grid",
    ],
)
@pytest.mark.parametrize("header", ["", "--no-header"])
@pytest.mark.sampled(2)
def test_parts_and_long_numbers_through_a_pipe(cli, monkeypatch, form, options, header):
    monkeypatch.setenv("COLUMNS", "30")
    options = options if form in GRIDS else options.replace("--grid", "")
    Path("a").write_text(cli(f"coeffs {options} -f {form} {header}").out, encoding="utf-8")
    assert cli(f"verify a {options} --strict").code == 0


@pytest.mark.parametrize("form", ANY_TABLE)
@given(st.sampled_from([2, 12, 150]), st.sampled_from(["square", "hex"]))
def test_what_models_writes(cli, form, degree, lattice):
    options, names = f"--degree {degree} --lattice {lattice}", ["cheesy1", "simplex-duplex"]
    assert cli(f"models {options} -f {form} -o a", *names).code == 0
    for name in names:
        assert cli(f"verify a {options} --model {name}").out.startswith(f"{degree} terms agree")
    assert cli(f"verify a {options}").out.startswith("unchecked: column 'cheesy1'")


def test_models_whose_counts_are_longer_than_a_page(cli):
    assert cli("models column-convex cheesy1 -n 4001 --from 4000 -o a.tex").code == 0
    assert "sdpolyrow" in Path("a.tex").read_text()
    assert cli("verify a.tex --model cheesy1").out.startswith("2 terms agree")


@pytest.mark.parametrize("name", [path.name for path in RELEASED.iterdir()])
def test_the_files_of_format_1(cli, name):
    assert cli("verify --strict --degree 12", RELEASED / name).out.startswith("12 terms agree")
