"""Prove the constants of simplex-duplex polyominoes from Theorem 2, as docs/theory/proof.md says.

Read in this order: `majorants`, `enclosure`, `existence`, `isolation`. Then `discs` puts those
steps together, `pole` finds the constants of the first pole, and `further` lists several poles. No
proof rests on `guesses`, which only suggests the `points`.
"""
