"""Start the program, as `sdpoly` or `python -m sdpoly`."""

import gc
import os
import signal
import sys

# New objects between collections. The default of 700 has the collector walk the imports, and then
# the counts, again and again. Neither has cycles to free.
OBJECTS_PER_COLLECTION = 200_000


def main() -> None:
    # Python handles a signal only between calls, and one GMP call can take minutes. So die of
    # these as a C program would, and arrange it before the slow imports.
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:  # as in a script's background job
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    # openpyxl and matplotlib import numpy, whose idle threads take memory and rule out a fork.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ["OPENPYXL_LXML"] = "False"  # lxml's errors on a full disk are not Python's own

    gc.set_threshold(OBJECTS_PER_COLLECTION)

    from sdpoly.cli.main import run
    from sdpoly.runtime import processes

    with processes.allow():
        code = run(sys.argv[1:])
    gc.freeze()  # or Python would walk everything once more as it exits
    sys.exit(code)


if __name__ == "__main__":
    main()
