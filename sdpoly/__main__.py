"""The program: `sdpoly`, or `python -m sdpoly`."""

import gc
import os
import signal
import sys
from contextlib import suppress
from importlib.util import find_spec
from types import ModuleType


def main() -> None:
    # Python handles a signal only between calls, and one GMP call can take minutes. So die of
    # these as a C program would, and arrange it before the slow imports.
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:  # as in a script's background job
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)

    # The imports make many objects and no garbage, and the exit frees everything anyway.
    gc.set_threshold(200_000)

    _import_gmpy2()
    from sdpoly.cli import run
    from sdpoly.runtime import processes

    with processes.allow():
        code = run(sys.argv[1:])
    gc.freeze()
    sys.exit(code)


def _import_gmpy2() -> None:
    """gmpy2 imports importlib.metadata only to ask for its own version, and that import is a third
    of a small run. So answer from the name of its dist-info folder, for that moment alone."""
    if "importlib.metadata" in sys.modules or not (spec := find_spec("gmpy2")) or not spec.origin:
        return
    with suppress(OSError, ValueError, ImportError, AttributeError):  # then it is imported as usual
        names = os.listdir(os.path.dirname(os.path.dirname(spec.origin)))
        (folder,) = (x for x in names if x.startswith("gmpy2-") and x.endswith(".dist-info"))
        sys.modules["importlib.metadata"] = stand_in = ModuleType("importlib.metadata")
        vars(stand_in)["version"] = {"gmpy2": folder[len("gmpy2-") : -len(".dist-info")]}.get
        try:
            import gmpy2  # noqa: F401
        finally:
            del sys.modules["importlib.metadata"]


if __name__ == "__main__":
    main()
