"""Offer sdpoly on the command line. `main` runs one of `commands`, and the rest serve those."""
