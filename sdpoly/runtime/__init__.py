"""Deal with the machine that a run is on: its memory, cores and threads, and the progress."""
