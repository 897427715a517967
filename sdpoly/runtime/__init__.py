"""Deal with the machine that a run is on: its memory and cores, threads, and a measure of
progress.
"""
