"""Prove the constants of simplex-duplex polyominoes from Theorem 2, as docs/theory/proof.md says.

Read in this order: `majorants`, `enclosure`, `isolation`, `pole`.
"""
