"""What only a real process shows: signals, pipes, full disks, limits and terminals."""

import os
import pty
import re
import select
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

SDPOLY = [sys.executable, "-m", "sdpoly"]
ENV = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[2]), "TERM": "xterm", "COLUMNS": "80"}
linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full or ulimit -v")


def shell(script, folder):
    function = 'sdpoly() { "$0" -m sdpoly "$@"; }; '
    command = ["bash", "-c", function + script, sys.executable]
    done = subprocess.run(command, cwd=folder, env=ENV, capture_output=True, text=True, timeout=300)
    return done.returncode, done.stdout, done.stderr


def test_a_closed_pipe_is_silent(tmp_path):
    script = "set -o pipefail; sdpoly coeffs -n 1000 | head -n 1"
    assert shell(script, tmp_path) == (141, "area,count\n", "")


@linux
@pytest.mark.parametrize(
    "line", ["coeffs > /dev/full", "coeffs -f table -o /dev/full", "-h > /dev/full", "term 5 >&-"]
)
def test_a_failed_write_is_one_line(tmp_path, line):
    code, _, err = shell(f"sdpoly {line}", tmp_path)
    assert (code, err.count("\n"), "cannot write" in err) == (1, 1, True)


def test_a_failed_write_leaves_the_old_file(tmp_path):
    code, out, err = shell(
        "echo old > a; ulimit -f 8; sdpoly coeffs -n 500 -o a; echo $?; ls -A; cat a", tmp_path
    )
    assert (code, out, err.count("\n")) == (0, "1\na\nold\n", 1)


@pytest.mark.parametrize("path", ["missing/a.csv", ".", "missing/"])
def test_an_unwritable_path_is_reported_before_the_work(cli, monkeypatch, path):
    monkeypatch.delattr("sdpoly.counting.sequence")
    assert cli("coeffs -o", path).refused("cannot write", code=1)


def test_a_link_and_a_mode_survive(cli):
    Path("real").write_text("old")
    Path("real").chmod(0o640)
    Path("link").symlink_to("real")
    assert cli("term 3 -o link").code == 0
    assert (Path("link").is_symlink(), Path("real").read_text()) == (True, "6\n")
    assert Path("real").stat().st_mode & 0o777 == 0o640


def test_standard_output_and_named_pipes(tmp_path):
    script = """
        echo first > log; sdpoly term 3 -o /dev/stdout >> log; cat log
        mkfifo pipe; cat pipe & sdpoly term 4 -o pipe; wait; test -p pipe
        echo 1, 2, 6 | sdpoly verify -
    """
    code, out, _ = shell(script, tmp_path)
    assert (code, out[:24]) == (0, "first\n6\n19\n3 terms agree")


def read_until(terminal, pattern):
    seen = b""
    while not re.search(pattern, seen):
        assert select.select([terminal], [], [], 60)[0], seen
        seen += os.read(terminal, 4096)
    return seen


def test_a_terminal_gets_a_bar_and_ctrl_c_ends_the_work(tmp_path):
    terminal, other_end = pty.openpty()
    command = [*SDPOLY, "coeffs", "-n", "2e5", "--mod", "97", "-o", "a.csv"]
    with subprocess.Popen(command, cwd=tmp_path, env=ENV, stderr=other_end) as process:
        try:
            seen = read_until(terminal, rb"sums.*%")
        finally:
            process.send_signal(signal.SIGINT)
    assert process.returncode == -signal.SIGINT
    assert seen.rfind(b"\x1b[?25h") >= seen.rfind(b"\x1b[?25l")  # the cursor is not left hidden
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_in_mid_write_leaves_no_litter(tmp_path, number):
    (tmp_path / "a.json").write_text("old")
    command = [*SDPOLY, "show", "--area", "9", "--random", "1e9", "-o", "a.json"]
    with subprocess.Popen(command, cwd=tmp_path, env=ENV) as process:
        while process.poll() is None and not any(
            os.path.getsize(f) for f in tmp_path.glob(".*") if f.exists()
        ):
            time.sleep(0.05)
        process.send_signal(number)
    assert process.returncode == -number
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("a.json", "old")]


@pytest.mark.parametrize("no_color", ["", "1"])
def test_a_terminal_gets_a_table(no_color):
    terminal, other_end = pty.openpty()
    command = [*SDPOLY, "coeffs", "-n", "6", "--by", "duplex"]
    subprocess.run(command, env={**ENV, "NO_COLOR": no_color}, stdout=other_end, check=True)
    seen = read_until(terminal, rb"6 +196 +20")
    assert b"k=1" in seen
    assert (b"\x1b" in seen) == (not no_color)


def test_ascii_where_the_encoding_needs_it(tmp_path):
    script = """export PYTHONIOENCODING=ascii
        sdpoly show --area 7 --duplex 2 -q; sdpoly coeffs -n 1 -f table"""
    assert (
        shell(script, tmp_path)[1]
        == "##[]##\n  []\n##[]##\narea  count\n----  -----\n   1      1\n"
    )


@linux
@pytest.mark.parametrize(
    ("limit", "line"),
    [(90_000, "coeffs -n")]
    + [
        pytest.param(limit, line, marks=pytest.mark.slow)
        for limit in (120_000, 250_000)
        for line in (
            "coeffs -n",
            "coeffs --by duplex -n",
            "coeffs --mod 97 -n",
            "coeffs --duplex 3 -n",
            "coeffs --model simplex-duplex2 -n",
            "series A -n",
            "show --random 1 --area",
            "term",
        )
    ],
)
def test_under_ulimit_the_largest_size_offered_finishes(tmp_path, limit, line):
    code, _, err = shell(f"ulimit -v {limit}; sdpoly {line} 1e9", tmp_path)
    assert code == 2
    largest = re.search(r"that fits is (\d+)", err)[1]
    assert shell(f"ulimit -v {limit}; sdpoly {line} {largest} -q > /dev/null", tmp_path) == (
        0,
        "",
        "",
    )


def test_a_small_run_imports_nothing_heavy(tmp_path):
    imported = shell("PYTHONPROFILEIMPORTTIME=1 sdpoly coeffs -n 320", tmp_path)[2]
    assert "gmpy2" in imported
    assert not re.search(r"rich|mpmath|matplotlib|concurrent|transfer", imported)
