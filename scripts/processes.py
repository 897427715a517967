"""Run a command as a user would, and measure the whole process."""

import hashlib
import os
import re
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

MIB = 2**20
SDPOLY = [sys.executable, "-m", "sdpoly"]


class Measured(NamedTuple):
    seconds: float
    peak: int  # bytes of resident memory, with that of its children
    digest: str  # of the output, with commas read as spaces


def measure(command: list[str], stdin: str = "", folder: str | None = None) -> Measured:
    with tempfile.TemporaryFile() as out:
        began, ended, together = time.perf_counter(), threading.Event(), [0]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=out, cwd=folder) as process:
            assert process.stdin
            process.stdin.write(stdin.encode())
            process.stdin.close()
            threading.Thread(target=_sample, args=(process.pid, ended, together)).start()
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - began
            ended.set()
        if status:
            sys.exit(f"failed: {' '.join(command)}")
        out.seek(0)
        digest = hashlib.sha256()
        while chunk := out.read(MIB):
            digest.update(chunk.replace(b",", b" "))
    unit = 1 if sys.platform == "darwin" else 1024
    return Measured(seconds, max(usage.ru_maxrss * unit, *together), digest.hexdigest())


def _sample(pid: int, ended: threading.Event, together: list[int]) -> None:
    """While it has children, add up their shares of memory. Linux alone tells them."""
    while not ended.wait(0.5):
        with suppress(OSError):
            if children := Path(f"/proc/{pid}/task/{pid}/children").read_text().split():
                texts = (Path(f"/proc/{x}/smaps_rollup").read_text() for x in (pid, *children))
                sizes = re.findall(r"(?m)^Pss: +([0-9]+)", "".join(texts))
                together.append(1024 * sum(map(int, sizes)))


def sdpoly(arguments: str, folder: str | None = None) -> Measured:
    """Measure the sdpoly of this clone, or the one whose source is in `folder`."""
    return measure([*SDPOLY, *arguments.split(), "--quiet"], folder=folder)
