"""Check for an optional library, and say how to add it."""

import sys
from importlib import import_module

from sdpoly.errors import InputError
from sdpoly.runtime.shell import command_line

LIBRARIES = {"plot": "matplotlib", "xlsx": "openpyxl"}


def require(extra: str) -> None:
    """Raise InputError unless the library of this extra can be imported."""
    library = LIBRARIES[extra]
    try:
        import_module(library)
    except ImportError:
        command = command_line([sys.executable, "-m", "pip", "install", library])
        raise InputError(
            f"{extra} needs {library}; install sdpoly again with the extra [{extra}], or where"
            f" there is pip, run: {command}"
        ) from None
