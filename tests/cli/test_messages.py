"""What the program says of itself is true: its forecasts, its refusals and its hints."""

import gc
import re
import threading
from pathlib import Path

import gmpy2
import pytest
from gmpy2 import mpq

import sdpoly
from sdpoly import counting
from sdpoly.asymptotics.estimates import estimate, levels
from sdpoly.cli import running
from sdpoly.cli.commands import asymptotics
from sdpoly.engines.columns.engine import ENGINE
from sdpoly.engines.shared.rational import Rational
from sdpoly.errors import Option
from sdpoly.request import Subject
from sdpoly.runtime import ticker
from tests.shell import shell

PRIME = 10**9 + 7


@pytest.fixture
def late(monkeypatch):
    """A term that lasts until the clock has been read five times, each of them past the minute."""
    ticks, tick = threading.Semaphore(0), running.Run._tick
    monkeypatch.setattr(ticker, "INTERVAL", 0.001)
    monkeypatch.setattr(running, "LONG", 0)
    monkeypatch.setattr(running.Run, "_tick", lambda run: (tick(run), ticks.release()))

    def term(_):
        return sum(ticks.acquire(timeout=0.1) for _ in range(5))

    monkeypatch.setattr(counting, "term", term)


def test_a_run_that_passes_a_minute_says_so_once(cli, late):
    assert cli("term 5").err == "note: this has taken a minute, and is still running\n"


def test_waiting_for_input_is_not_counted(monkeypatch, capsys):
    clock = iter(range(0, 1000, 40))
    monkeypatch.setattr(running.time, "perf_counter", lambda: next(clock))
    monkeypatch.setattr(running.time, "process_time", lambda: 0)
    run = running.Run(quiet=False, closing=None)
    for is_working in (False, False, False, False, True):  # each tick is 40 seconds
        run._is_working = is_working
        run._tick()
    assert capsys.readouterr().err == ""
    run._tick()
    assert "taken a minute" in capsys.readouterr().err


def test_a_quiet_run_does_not(cli, late):
    assert cli("term 5 -q").err == ""


def test_a_run_that_was_announced_is_not_announced_again(cli, late, monkeypatch):
    term = counting.term
    monkeypatch.setattr(running, "LONG", 1000)

    def announced(request):
        counting.cost(request)
        running.progress.plan({"counting": 1e6})
        monkeypatch.setattr(running, "LONG", 0)
        return term(request)

    monkeypatch.setattr(counting, "term", announced)
    assert re.fullmatch(r"note: this will take about \d+ days\n", cli("term 5").err)


def test_a_fraction_that_takes_over_a_minute_is_expected_to():
    assert Rational(ENGINE).cost_of_fraction(Subject(model="cheesy-blocks5"), 2).seconds > 60


def by_recurrence(top, bottom, n):
    """[qⁿ] top/bottom modulo the prime, by plain halving."""

    def times(f, g):
        found = [0] * (len(f) + len(g) - 1)
        for i, x in enumerate(f):
            for j, y in enumerate(g):
                found[i + j] = (found[i + j] + x * y) % PRIME
        return found

    while n:
        mirror = [c * (-1) ** i for i, c in enumerate(bottom)]
        top, bottom, n = times(top, mirror)[n % 2 :: 2], times(bottom, mirror)[::2], n // 2
    return top[0]


@pytest.mark.parametrize("n", [10**17, 10**18 - 1, 10**18])
@pytest.mark.parametrize("asked", [{"duplex": 1}, {"model": "cheesy2"}, {"weight": 0}], ids=str)
@pytest.mark.sampled(4)
def test_a_far_residue_of_a_rational_series(n, asked):
    right = by_recurrence(*sdpoly.generating_function(**asked), n)
    assert sdpoly.term(n, modulus=PRIME, **asked) == right


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("term 10^18+1 --weight 0 --mod 7", "limit of 10^18"),
        ("gf --model cheesy40 --duplex 1 --memory 1G", "the largest level that fits is"),
        ("gf --model cheesy2 --duplex 400 --memory 1G", "the largest --duplex that fits is"),
        ("gf --model cheesy40 --duplex 400 --memory 1G", "lower both"),
        ("gf --model simplex-duplex9 --duplex 2", "not known to be rational"),
        ("gf --model column-subconvex1 --duplex 2", "not known to be rational"),
        ("coeffs 1e9 --memory 1M", "ask for far less"),
        ("coeffs 9 --memory 1M", "; allow it more memory"),
    ],
)
def test_a_refusal_advises_what_could_work(cli, line, words):
    assert cli(line).refused(words)


@pytest.mark.parametrize("lattice", ["square", "hex"])
@pytest.mark.parametrize("model", ["column-duplex", "simplex-duplex3", "column-subconvex1"])
@pytest.mark.sampled(5)
def test_one_duplex_column_gives_a_rational_series(model, lattice):
    top, bottom = sdpoly.generating_function(model=model, lattice=lattice, duplex=1)
    a = [[*row, 0, 0][1] for row in sdpoly.triangle(30, model=model, lattice=lattice)]
    product = [sum(c * x for c, x in zip(bottom, a[n::-1], strict=False)) for n in range(31)]
    assert product == [*top, *[0] * 31][:31]


def test_no_room_for_a_workbook_is_one_line(tmp_path):
    for blocks in (1, 8):
        script = f"ulimit -f {blocks}; TMPDIR=. sdpoly coeffs {4 * blocks**2} -o a.xlsx; ls -A"
        _, left, err = shell(script, tmp_path)
        assert (left, err.count("\n"), "TMPDIR" in err) == ("", 1, True)


def test_a_proof_does_not_need_mpmath_to_use_gmpy2(cli, tmp_path):
    line = "asymptotics --model simplex-multiplex --prove --digits 1"
    assert shell(f"MPMATH_NOGMPY=1 sdpoly {line}", tmp_path)[1].split()[1] == "growth,3.6"


@pytest.mark.parametrize("prove", [False, True])
def test_no_result_depends_on_the_callers_context(prove):
    usual = sdpoly.growth_constants(4, model="cheesy1", prove=prove)
    with gmpy2.context(precision=2, trap_inexact=True, rational_division=True, emax=3) as own:
        assert sdpoly.growth_constants(4, model="cheesy1", prove=prove) == usual
        assert (gmpy2.get_context().precision, own.inexact) == (2, False)


def test_the_library_leaves_the_collector_alone():
    before = gc.get_threshold(), gc.get_freeze_count(), gc.isenabled()
    sdpoly.coefficients(50)
    assert (gc.get_threshold(), gc.get_freeze_count(), gc.isenabled()) == before


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sdpoly.growth_constants(10**5), "digits is limited"),
        (lambda: sdpoly.growth_constants(weight=-1), "weight must"),
        (lambda: sdpoly.growth_constants(model="cheesy1", weight=10**4, prove=True), "prove=True"),
        (lambda: sdpoly.coefficients(5, model="cheesy1", method="formula"), "method='formula' can"),
        (lambda: sdpoly.generating_function(), "with duplex=K"),
        (lambda: sdpoly.random_polyominoes(3, duplex=2), "lower duplex, or raise area"),
        (lambda: sdpoly.term(0), "area must"),
    ],
)
def test_an_error_in_python_names_the_keyword(call, words):
    with pytest.raises(sdpoly.InputError) as raised:
        call()
    assert (words in str(raised.value), "--" in str(raised.value)) == (True, False)


def test_a_users_text_keeps_its_dashes():
    options = Option("mod", "7"), ", ", Option("from"), " or ", Option("by", "width")
    error = sdpoly.InputError("cannot check 'a --mod 3': give ", options)
    assert str(error) == "cannot check 'a --mod 3': give modulus=7, start or by='width'"
    assert error.with_flags() == "cannot check 'a --mod 3': give --mod 7, --from or --by width"


@pytest.mark.parametrize("width", [24, 60])
def test_a_wide_grid_comes_in_parts(cli, monkeypatch, width):
    monkeypatch.setenv("COLUMNS", str(width))
    text = cli("coeffs 40 --by width --grid -f table").out
    assert max(map(len, text.splitlines())) <= width
    assert text.count("area") > 1


def test_a_fraction_that_is_wider_than_a_page_can_break(cli):
    assert "parbox" not in cli("gf --model column-convex -f latex").out
    assert cli("gf --duplex 1 -f latex").out.count("parbox") == 2


def test_a_plot_can_go_to_a_journal(cli):
    assert cli("plot duplex 9 --model simplex-multiplex -o a.pdf").code == 0
    assert b"/Type3" not in Path("a.pdf").read_bytes()
    cli("plot duplex 9 --model simplex-multiplex -o a.svg")
    assert "split columns" in Path("a.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize("flag", ["", "--prove"])
def test_a_plot_says_whether_its_constant_is_proved(cli, flag):
    assert cli(f"plot ratios 9 --model cheesy1 -o a.svg {flag}").code == 0
    assert ("(estimate)" in Path("a.svg").read_text(encoding="utf-8")) == (not flag)


def advised(cli, refusal):
    """Run the command that a message has in quotation marks."""
    return cli(re.search("'sdpoly (.*?)'", refusal.err)[1])


@pytest.mark.parametrize("more", ["--constant growth", "", "column-convex", "--ratios 9"])
def test_a_shortfall_of_places_is_told_even_in_a_quiet_run(cli, monkeypatch, more):
    monkeypatch.setattr(estimate, "most_terms", lambda counts: 0)  # so that one round is all
    code, out, err = cli(f"asymptotics column-subconvex1 --digits 400 -q {more}")
    got = min(len(x) for x in re.findall(r"\.([0-9]+)", out))
    assert (code, got < 400) == (0, True)
    assert err.startswith("warning: ") and f"only {got} of the 400 places" in err


@pytest.mark.parametrize(("digits", "is_short"), [(3, False), (4, True)])
def test_even_one_missing_place_is_told(cli, monkeypatch, digits, is_short):
    found = estimate.Estimate((mpq("3.123"),) * 3, mpq(1, 10**4))
    monkeypatch.setattr(levels, "estimate_for", lambda *_: found)
    assert ("only 3 of the 4" in cli(f"asymptotics cheesy1 --digits {digits} -q").err) == is_short


@pytest.mark.parametrize(
    ("line", "enough"),
    [
        ("--model cheesy1 --weight 1e6 --digits 6", 20),
        ("--by duplex --weight 1e-9 --digits 6", 20),
        pytest.param("--poles 3 --weight 1e60", 30, marks=pytest.mark.slow),
    ],
)
def test_a_value_that_rounds_to_0_gets_a_hint(cli, line, enough):
    assert "raise --digits" in cli(f"asymptotics {line}").err
    assert "raise --digits" not in cli(f"asymptotics {line} --digits {enough}").err


def test_a_true_0_gets_no_hint(cli):
    assert cli("asymptotics --weight 0").err == ""


@pytest.mark.parametrize("values", [("2", "-1"), ("-1", "-2")])
def test_a_negative_value_that_is_given_twice_gets_the_true_warning(cli, values):
    result = cli("coeffs 3 --weight {} --weight {}".format(*values))
    assert f"only the last, '{values[1]}', counts" in result.err


@pytest.mark.parametrize(
    "line",
    [
        "term 1000 --size half-perimeter --duplex 2000",
        "term 10^9 --duplex 10^9",
        "coeffs 200000 --from 200000 --duplex 10^6 -f terms",
    ],
)
def test_an_empty_column_is_not_announced_as_long(cli, line):
    assert cli(line) == (0, "0\n", "")


@pytest.mark.parametrize("more", ["-o b123456.txt", "--prove -f list", "-f bfile --lattice hex"])
def test_the_digits_of_an_estimate_are_refused_with_a_command_that_works(cli, more):
    refusal = cli(f"asymptotics --model cheesy1 --constant width_mean {more}")
    assert refusal.refused("can only be estimated")
    assert advised(cli, refusal).out.startswith("0.519" if "hex" in more else "0.413")


def test_gf_is_advised_only_where_it_fits(cli):
    refusal = cli("asymptotics --poles 2 cheesy20")
    assert refusal.refused("'sdpoly asymptotics --model cheesy20")
    with pytest.raises(sdpoly.InputError, match=r"growth_constants\(model='cheesy1', .*'1/2'\)"):
        sdpoly.poles(2, model="cheesy1", weight="1/2")


def test_a_failed_proof_of_a_rational_series_points_to_gf(cli):
    refusal = cli("asymptotics --model cheesy1 --weight 50 --prove")
    assert refusal.refused("no proof", "sdpoly gf")
    assert advised(cli, refusal).out == cli("gf --model cheesy1 --weight 50").out


@pytest.mark.parametrize(
    "line", ["--model cheesy1 --by width --memory 30M", "--by half-perimeter --memory 99M"]
)
def test_an_estimate_that_lacks_memory_advises_only_more(cli, line):
    result = cli(f"asymptotics {line}")
    assert result.refused("; allow it more memory\n")
    assert "proof" not in result.err


@pytest.mark.parametrize("lattice", ["square", "hex"])
@pytest.mark.parametrize("by", ["duplex", "width"])
def test_means_that_cannot_settle_are_refused_before_any_count(cli, monkeypatch, by, lattice):
    for name in ("sequence", "triangle"):
        monkeypatch.delattr(counting, name)
    line = f"asymptotics --by {by} --lattice {lattice} --model simplex-duplex30"
    assert cli(line).refused("no digit", "try a level up to 8")


def test_the_error_term_can_be_compared_with_the_growth(cli):
    assert cli("asymptotics -f table").err.endswith(" + O(1/0.3549^n), and so O(2.82^n).\n")
    assert asymptotics._error_term("0.28401", mpq("3.522")).endswith("O(3.5211^n)")


def test_the_authors_other_name_for_the_model(cli):
    assert cli("coeffs --model simple-2-column").refused("name for the model simplex-duplex;")
