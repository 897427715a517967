"""Optional libraries, and how to add one to this installation, however it was made."""

import shlex
import sys
from importlib import import_module
from pathlib import Path

from sdpoly.errors import InputError

LIBRARIES = {"plot": "matplotlib", "xlsx": "openpyxl"}


def require(extra: str) -> None:
    library = LIBRARIES[extra]
    try:
        import_module(library)
    except ImportError:
        raise InputError(f"{extra} needs {library}; run: {_command(library)}") from None


def _command(library: str) -> str:
    """Never by sdpoly's own name, which is not on PyPI."""
    home, python = Path(sys.prefix), shlex.quote(sys.executable)
    if (home / "pipx_metadata.json").exists():
        return f"pipx inject {home.name} {library}"
    settings = home / "pyvenv.cfg"
    if settings.exists() and b"\nuv = " in settings.read_bytes():  # which has no pip in it
        return f"uv pip install --python {python} {library}"
    return f"{python} -m pip install {library}"
