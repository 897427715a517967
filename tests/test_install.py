"""Each way to install gives a working program outside the checkout. These need the network."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow


def output(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr + done.stdout
    return done.stdout


@pytest.fixture
def clone(tmp_path):
    output("git", "clone", Path(__file__).parents[1], "a clone", cwd=tmp_path)
    return tmp_path / "a clone"


def test_make_run(clone):
    lines = output("make", "--no-print-directory", "run", cwd=clone).splitlines()
    assert (lines[:2], len(lines)) == (["area,count", "1,1"], 321)


@pytest.mark.parametrize("source", ["folder", "wheel", "git"])
def test_pip(clone, tmp_path, source):
    output(sys.executable, "-m", "venv", "env", cwd=tmp_path)
    pip, what = tmp_path / "env/bin/pip", f"git+{clone.as_uri()}" if source == "git" else clone
    if source == "wheel":
        output(pip, "wheel", "--no-deps", clone, cwd=tmp_path)
        (what,) = tmp_path.glob("*.whl")
    output(pip, "install", what, cwd=tmp_path)
    clone.rename(tmp_path / "gone")
    assert output(tmp_path / "env/bin/sdpoly", "term", "12", cwd=tmp_path) == "432701\n"
    assert "FAIL" not in output(tmp_path / "env/bin/sdpoly", "selftest", cwd=tmp_path)


def test_a_clone_that_has_moved(clone, tmp_path):
    output("make", "run", cwd=clone)
    moved = clone.rename(tmp_path / "moved")
    done = subprocess.run(["make", "-s", "run"], cwd=moved, capture_output=True, text=True)
    assert (len(done.stdout.splitlines()), "has been moved" in done.stderr) == (321, True)
    assert output(moved / ".venv/bin/sdpoly", "term", "5", cwd=tmp_path) == "63\n"
    assert subprocess.run(["make", "-s", "run"], cwd=moved, capture_output=True).stderr == b""


def test_setup_in_any_shell_and_from_any_folder(clone, tmp_path):
    for shell in filter(shutil.which, ["bash", "zsh", "dash"]):
        script = '. "a clone/scripts/setup.sh" && sdpoly term 5 && pwd'
        assert output(shell, "-c", script, cwd=tmp_path) == f"63\n{tmp_path}\n"
        done = subprocess.run(
            [shell, "scripts/setup.sh"], cwd=clone, capture_output=True, text=True
        )
        assert f'. "{clone}/scripts/setup.sh"' in done.stderr


def test_the_oldest_libraries_that_are_allowed(clone, tmp_path):
    project = (clone / "pyproject.toml").read_text(encoding="utf-8")
    oldest = [f"{name}=={least}" for name, least in re.findall(r'"(\w+)>=([\d.]+)"', project)]
    assert len(oldest) == 8  # the libraries, and the two extras
    output(sys.executable, "-m", "venv", "env", cwd=tmp_path)
    python = tmp_path / "env/bin/python"
    output(python, "-m", "pip", "install", clone, *oldest, "hypothesis", "pytest", cwd=tmp_path)
    assert "FAIL" not in output(python, "-m", "sdpoly", "selftest", cwd=tmp_path)
    messages = "tests/cli/test_messages.py", "tests/cli/test_newcomers.py"
    assert " passed" in output(python, "-m", "pytest", "-q", *messages, cwd=clone)
