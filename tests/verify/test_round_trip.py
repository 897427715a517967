"""What `coeffs` writes, `verify` passes under the same options, with either reader."""

import pytest
from gmpy2 import mpz
from hypothesis import assume, example, given
from hypothesis import strategies as st

import sdpoly
from sdpoly import counting
from sdpoly.models import SIZES
from sdpoly.verify import INPUT_FORMATS, hints
from tests.depth import examples

MODELS = ["simplex-duplex", "column-convex", "column-duplex", "simplex-duplex2", "cheesy1"]
MODELS += ["simplex-multiplex", "cheesy-blocks2", "column-subconvex1"]
COUNTED = ["", "", "--by duplex", "--by width", "--duplex 1", "--weight=-7", "--weight 0"]
COUNTED += ["--mod 2", "--by duplex --mod 3", "--by half-perimeter", "--by half-perimeter --mod 3"]
FORMATS = [*INPUT_FORMATS, "table", "latex", "polynomial"]


@st.composite
def runs(draw):
    """The degree, the options that both commands take, the format, and the flags of the form."""
    degree, counted = draw(st.integers(1, 8)), draw(st.sampled_from(COUNTED))
    options = [
        f"--model {draw(st.sampled_from(MODELS))} {counted}",
        f"--lattice {draw(st.sampled_from(['square', 'hex']))}",
        f"--size {'area' if 'half' in counted else draw(st.sampled_from(SIZES))}",
        draw(st.sampled_from(["", "", "--from 1", "--from 2", f"--from {degree}"])),
    ]
    form = draw(st.sampled_from(["", "--no-header", "--grid" * ("--by" in counted)]))
    return degree, " ".join(options), draw(st.sampled_from(FORMATS)), form


@examples(6)
@given(runs())
@example((4, "--size half-perimeter --lattice hex --by width", "json", ""))
@example((4, "--size half-perimeter --lattice hex --by width", "csv", ""))
@example((5, "--size half-perimeter --from 1", "list", ""))
@example((3, "--duplex 1", "polynomial", ""))
@example((3, "--mod 2 --from 2", "polynomial", ""))
def test_what_coeffs_writes_passes(cli, verify, run):
    degree, options, name, form = run
    written = cli(f"coeffs {degree} {options} -f {name} {form}")
    assume(written.code == 0)
    # The manual says that a grid of one or two rows, with no header, may be in doubt.
    is_grid = "--grid" in form or (name == "table" and "--by" in options)
    assume(not (is_grid and "--no-header" in form and written.out.count("\n") < 3))
    # Nor does a file pass that has no term, as on hexagons at half-perimeter 4 alone.
    assume(cli(f"coeffs {degree} {options} -f terms").out)
    for reader in ["", f"--input-format {name}"][: 1 + (name in INPUT_FORMATS)]:
        result = verify(written.out, f"--degree {degree} {options} {reader}")
        assert (result.code, "agree" in result.out) == (0, True), (written.out, reader, result)


def test_the_polynomial_0_passes_only_as_far_as_the_counts_are_0(verify):
    assert verify("0", "--duplex 1 --degree 4").out.endswith("1 to 4); read as a series in q\n")
    assert verify("0", "--duplex 1 --degree 5").out.startswith("incomplete: area 5 is missing")


@pytest.mark.parametrize("reader", ["", "--input-format json"])
def test_a_document_that_has_lost_its_counts_does_not_pass(cli, verify, reader):
    written = cli("coeffs 1 -f json").out
    assert verify(written.replace('{"area":1,"count":"1"}', ""), reader).refused("no terms in it")


SUBJECTS = [
    "",
    "--by duplex",
    "--by width",
    "--weight=-7",
    "--duplex 2",
    "--mod 10",
    "--by duplex --mod 2",
    "--from 5",
    "--from 5 --by duplex",
    "--size half-perimeter --lattice hex --by width",
    "--size half-perimeter --model column-convex",
    "--by half-perimeter",
    "--by half-perimeter --lattice hex --mod 2 --from 4",
]


@pytest.mark.parametrize("options", SUBJECTS)
@pytest.mark.parametrize("name", INPUT_FORMATS)
@pytest.mark.sampled(3)
def test_the_exact_reader_leaves_nothing_unchecked(cli, verify, name, options):
    forms = ["", "--no-header"] + ["--grid"] * ("--by" in options and name in ("csv", "tsv"))
    for form in forms:
        written = cli(f"coeffs 8 -f {name} {options} {form}").out
        result = verify(written, f"--input-format {name} --strict --degree 8 {options}")
        assert (result.code, result.err, "agree" in result.out) == (0, "", True), result


@pytest.mark.parametrize("options", ["", "--lattice hex", "--from 4", "--mod 2 --from 2"])
@pytest.mark.parametrize("form", [*FORMATS, "csv --no-header", "csv --grid", "table --no-header"])
@pytest.mark.sampled(3)
def test_a_triangle_by_half_perimeter_fails_with_one_count_changed(
    cli, verify, monkeypatch, options, form
):
    """Zeros too are changed, and counts become zero, since each row starts with zeros."""
    monkeypatch.setattr(hints, "option_that_fits", lambda _: None)  # which only takes time
    options = f"--by half-perimeter {options}"
    name = form.split()[0]
    readers = ["", f"--input-format {name}"][: 1 + (name in INPUT_FORMATS)]
    first, count = 3 if "hex" in options else 2, counting.triangle

    def written(change):
        def changed(request):
            rows = [list(row) for row in count(request)]
            if change:
                n, k = change
                rows[n][k] = mpz(not rows[n][k])
            return rows

        with monkeypatch.context() as patch:
            patch.setattr(counting, "triangle", changed)
            return cli(f"coeffs 5 {options} -f {form}").out

    for change in [None, (4, first), (4, -1), (5, first), (5, -2), (5, -1)]:
        for reader in readers:
            result = verify(written(change), f"{options} {reader} --degree 5")
            assert (result.code == 0) == (change is None), (change, result)


@pytest.mark.parametrize("form", ["csv", "json", "jsonl", "table", "latex", "polynomial"])
def test_a_triangle_by_half_perimeter_names_itself(cli, verify, form):
    written = cli(f"coeffs 20 --by half-perimeter -f {form}").out
    assert verify(written, "--strict").out.startswith(
        "210 terms agree (simplex-duplex, square, by h"
    )


@pytest.mark.parametrize(
    ("content", "options", "code", "words"),
    [
        ("q + 2*q^2 + 6*q^3 + 19*q^4 + 61*q^5 + 2*q^5*y", "", 0, "by duplex"),
        ("1 0", "--by half-perimeter", 1, "the file has 0"),
        ("2,0,0,\n3,0,0,0", "--by half-perimeter --from 2", 1, "wrong at line 1"),
        ("0, 0, 0, 0, 0", "--by half-perimeter --from 5 --mod 2", 1, "the file has 0"),
        (str(sdpoly.triangle(5, by="half-perimeter")[1:]), "--by half-perimeter", 0, "agree"),
        ("area,half_perimeter,count\n50,0,0", "", 0, "1 term agrees"),
        ("area,half_perimeter,count\n1,2,0\n1,3,1", "--lattice hex --input-format csv", 2, "no t"),
        ("area,half_perimeter,count\n2,3,2", "--input-format csv", 1, "perimeter 2) is missing"),
        ("area,k=3,k=4,k=5\n1,1,,\n2,0,0,3", "--input-format csv", 1, "give --lattice hex"),
        ("half_perimeter,k=2\n2,1", "--input-format csv", 2, "the columns are"),
    ],
)
def test_zeros_at_the_start_of_a_row_show_no_layout(verify, content, options, code, words):
    result = verify(content, options)
    assert (result.code, words in result.out + result.err) == (code, True), result
