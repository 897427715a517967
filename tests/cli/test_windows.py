"""What goes differently on Windows. Most of these hold on every system, and run on every one.

`make test-windows` runs them under Wine, which lets Python open Linux's /proc. sdpoly reads that
only on Linux, and the first test makes sure of it.
"""

import os
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path

import pytest

from sdpoly.cli import bar
from sdpoly.runtime import extras, machine, progress, ticker
from tests.shell import SDPOLY

windows = pytest.mark.skipif(sys.platform != "win32", reason="needs Windows")
ROOT = str(Path(__file__).parents[2])
ENV = {**os.environ, "PYTHONPATH": os.pathsep.join([ROOT, os.environ.get("PYTHONPATH", "")])}


def run(command, **more):
    return subprocess.run(command, input="", capture_output=True, text=True, **{"env": ENV, **more})


@windows
def test_the_free_memory_comes_from_psutil(monkeypatch):
    import psutil

    memory = psutil.virtual_memory()._replace(available=123_456_789)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: memory)
    assert machine._text("/proc/meminfo") == ""
    assert machine.room(1) == (123_456_789, "the machine")


def test_a_request_for_terabytes_is_refused(cli):
    assert cli("coeffs 5000 --model column-duplex").refused("TiB", "the largest degree that fits")


@windows
def test_no_hopeless_engine_stands_in_for_one_whose_integers_are_too_long(cli):
    assert cli("term 150000").refused("the largest degree that fits")


@pytest.mark.parametrize("line", ["coeffs 2000", "coeffs 2000 -f table"])
def test_a_closed_pipe_is_silent(line):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([*SDPOLY, *line.split()], env=ENV, **pipes) as process:
        process.stdout.read(5)
        process.stdout.close()
        assert (process.stderr.read(), process.wait() != 0) == (b"", True)


def test_wildcards_are_expanded_only_where_no_shell_has(cli):
    for name in ("a[1].csv", "a[2].csv", "103"):
        Path(name).write_text("1, 2, 6")
    code, out, _ = cli("verify a[*.csv")
    expected = (0, 2) if sys.platform == "win32" else (2, 0)
    assert (code, out.count("3 terms agree")) == expected
    assert cli("verify *.tsv").refused("cannot read")
    assert cli("term 10**3 --mod 10").out == cli("term 1000 --mod 10").out


@windows
def test_a_classic_console_gets_no_escape_codes():
    """A console that does not say that it takes them is a classic one, and so is a pipe."""
    for line in ("coeffs 3 -f table", "models -f table"):
        out = run([*SDPOLY, *line.split()], env={**ENV, "FORCE_COLOR": "1"}).stdout
        assert ("1" in out, "\x1b" in out) == (True, False)


INTERRUPTED = """
import signal, sys
from sdpoly import __main__
from sdpoly.cli.commands import coeffs

def report(about, columns, rows, Report=coeffs.Report, calls=[], **more):
    def interrupted():
        calls.append(1)
        yield from rows()
        if len(calls) > sys.argv[-1].endswith("xlsx"):  # which measures its rows first
            signal.raise_signal(signal.SIGINT)

    return Report(about, columns, interrupted, **more)

signal.signal(signal.SIGINT, signal.default_int_handler)
coeffs.Report = report
__main__.main()
"""


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx"])
def test_an_interrupt_leaves_no_temporary_file(tmp_path, name):
    (tmp_path / name).write_text("old")
    command = [sys.executable, "-c", INTERRUPTED, "coeffs", "-o", name]
    done = run(command, cwd=tmp_path, env={**ENV, "TMPDIR": str(tmp_path)})
    assert (done.returncode in (130, -2), done.stderr.strip()) == (True, "")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [(name, "old")]


def test_nothing_advises_a_caret_in_a_number(cli):
    """cmd.exe drops it, so that 10^3 would be 103."""
    from sdpoly.cli.main import COMMANDS

    texts = [cli(f"{command} --help").out for command in COMMANDS] + [cli("term x").err]
    assert not any(f"{digit}^" in text for text in texts for digit in range(10))


def test_advice_is_quoted_for_the_shell(cli, monkeypatch):
    quote = '"' if sys.platform == "win32" else "'"
    monkeypatch.setattr(sys, "executable", "my python")
    monkeypatch.setitem(extras.LIBRARIES, "xlsx", "no_such_library")
    assert cli("coeffs -o a.xlsx").refused(f"{quote}my python{quote} ", "no_such_library")
    assert cli("5 -o", "a b").refused(f"-o {quote}a b{quote}")


@windows
def test_an_advised_command_can_be_pasted_into_cmd(cli):
    advice = cli("--mod 10^9 40 --from 40 -o", r".\a.csv").err.split("'")[1]
    command = f'"{sys.executable}" -m {advice}'
    done = run(command, shell=True)
    assert (done.returncode, r" .\a.csv" in advice) == (0, True), done
    assert Path("a.csv").read_text() == cli("coeffs 40 --from 40 --mod 1e9").out


def test_the_bar_is_erased_without_standard_output(capfd, monkeypatch):
    """On a classic console, rich would erase it through standard output, which may be a pipe."""
    monkeypatch.setattr(bar, "DELAY", -1)
    monkeypatch.setattr(ticker, "ticking", lambda paint: nullcontext(paint()))
    monkeypatch.setenv("TERM", "xterm")
    with progress.watch(meter := progress.Meter()):
        progress.plan({"sums": 1})
        progress.plan({"sums": 2})
    with bar.progress_bar(meter):
        pass
    out, err = capfd.readouterr()
    drawn, blank, rest = err.split("\r")[1:]
    assert (out, "round 2" in drawn, blank, rest) == ("", True, " " * len(drawn), "")
