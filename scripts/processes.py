"""Run a command as a user would, and measure the whole process."""

import hashlib
import os
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

MIB = 2**20
SDPOLY = [sys.executable, "-m", "sdpoly"]


class Measured(NamedTuple):
    seconds: float
    peak: int  # bytes of resident memory
    digest: str  # of the output, with commas read as spaces


def measure(command: list[str], stdin: str = "") -> Measured:
    with tempfile.TemporaryFile() as out:
        began = time.perf_counter()
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=out) as process:
            assert process.stdin
            process.stdin.write(stdin.encode())
            process.stdin.close()
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - began
        if status:
            sys.exit(f"failed: {' '.join(command)}")
        out.seek(0)
        digest = hashlib.sha256()
        while chunk := out.read(MIB):
            digest.update(chunk.replace(b",", b" "))
    unit = 1 if sys.platform == "darwin" else 1024
    return Measured(seconds, usage.ru_maxrss * unit, digest.hexdigest())


def sdpoly(arguments: str) -> Measured:
    return measure([*SDPOLY, *arguments.split(), "--quiet"])
