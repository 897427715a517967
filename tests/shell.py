"""Run the program as a real process."""

import os
import re
import select
import subprocess
import sys
from pathlib import Path

import pytest

SDPOLY = [sys.executable, "-m", "sdpoly"]
ENV = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[1]), "TERM": "xterm", "COLUMNS": "80"}
ENV["PYTHONDONTWRITEBYTECODE"] = "1"  # under `ulimit -f`, Python would leave a cut .pyc behind
linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full or ulimit -v")


def shell(script, folder):
    if sys.platform == "win32":
        pytest.skip("needs bash")
    function = 'sdpoly() { "$0" -m sdpoly "$@"; }; '
    command = ["bash", "-c", function + script, sys.executable]
    done = subprocess.run(command, cwd=folder, env=ENV, capture_output=True, text=True, timeout=300)
    return done.returncode, done.stdout, done.stderr


def read_until(terminal, pattern):
    seen = b""
    while not re.search(pattern, seen):
        assert select.select([terminal], [], [], 60)[0], seen
        seen += os.read(terminal, 4096)
    return seen
