"""Prove the constants of simplex-duplex polyominoes from Theorem 2, as docs/theory/proof.md says.

Read in this order: `majorants`, `enclosure`, `existence`, `isolation`. Then `pole` puts those steps
together for the first pole, and `further` for several. No proof rests on `guesses`.
"""
