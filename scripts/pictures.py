"""Regenerate the pictures that the manual shows."""

import subprocess
from pathlib import Path

from processes import SDPOLY

PICTURES = {
    "area-8-duplex-2.svg": "show --area 8 --duplex 2",
    "duplex-320.png": "plot duplex --degree 320",
    "heat-100.png": "plot heat 100",
}

if __name__ == "__main__":
    for name, arguments in PICTURES.items():
        path = Path(__file__).parents[1] / "docs" / name
        subprocess.run([*SDPOLY, *arguments.split(), "--output", str(path)], check=True)
