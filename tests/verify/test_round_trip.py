"""What `coeffs` writes, `verify` passes under the same options, with either reader."""

import pytest
from hypothesis import assume, example, given
from hypothesis import strategies as st

from sdpoly.verify import INPUT_FORMATS
from tests.depth import examples

MODELS = ["simplex-duplex", "column-convex", "column-duplex", "simplex-duplex2", "cheesy1"]
MODELS += ["simplex-multiplex", "cheesy-blocks2", "column-subconvex1"]
COUNTED = ["", "", "--by duplex", "--by width", "--duplex 1", "--weight=-7", "--weight 0"]
COUNTED += ["--mod 2", "--by duplex --mod 3"]
FORMATS = [*INPUT_FORMATS, "table", "latex", "polynomial"]


@st.composite
def runs(draw):
    """The degree, the options that both commands take, the format, and the flags of the form."""
    degree, counted = draw(st.integers(1, 8)), draw(st.sampled_from(COUNTED))
    options = [
        f"--model {draw(st.sampled_from(MODELS))} {counted}",
        f"--lattice {draw(st.sampled_from(['square', 'hex']))}",
        f"--size {draw(st.sampled_from(['area', 'half-perimeter']))}",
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
    assume(not (name == "table" and "--by" in options and written.out.count("\n") < 3))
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
