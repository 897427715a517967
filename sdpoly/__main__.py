"""The program: `sdpoly`, or `python -m sdpoly`."""

import gc
import signal
import sys


def main() -> None:
    # Python handles a signal only between calls, and one GMP call can take minutes. So die of
    # these as a C program would, and arrange it before the slow imports.
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:  # as in a script's background job
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)

    # The imports make many objects and no garbage, and the exit frees everything anyway.
    gc.set_threshold(200_000)

    from sdpoly.cli import run

    code = run(sys.argv[1:])
    gc.freeze()
    sys.exit(code)


if __name__ == "__main__":
    main()
