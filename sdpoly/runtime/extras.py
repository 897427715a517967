"""Check for an optional library, and say how to add it to this kind of installation."""

import sys
from importlib import import_module
from pathlib import Path

from sdpoly.errors import InputError
from sdpoly.runtime.shell import command_line

LIBRARIES = {"plot": "matplotlib", "xlsx": "openpyxl"}


def require(extra: str) -> None:
    """Raise InputError unless the library of this extra can be imported."""
    library = LIBRARIES[extra]
    try:
        import_module(library)
    except ImportError:
        raise InputError(
            f"{extra} needs {library}; run: {command_line(_command(library))}"
        ) from None


def _command(library: str) -> list[str]:
    """Return the words of the command that adds a library here. sdpoly itself is not on PyPI."""
    home = Path(sys.prefix)
    if (home / "pipx_metadata.json").exists():
        return ["pipx", "inject", home.name, library]
    settings = home / "pyvenv.cfg"
    if settings.exists() and b"\nuv = " in settings.read_bytes():  # which has no pip in it
        return ["uv", "pip", "install", "--python", sys.executable, library]
    return [sys.executable, "-m", "pip", "install", library]
