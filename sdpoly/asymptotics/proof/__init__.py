"""The constants of simplex-duplex polyominoes, proved from Theorem 2. See docs/theory/proof.md.

Read in this order: `majorants`, `enclosure`, `isolation`, `pole`.
"""
