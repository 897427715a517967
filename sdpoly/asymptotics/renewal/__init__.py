"""Prove the constants of any model, by cutting each polyomino at its columns of one cell.

That gives G = H + L·R/(1 - P). Each of the four series is a sum over the solution v of
v = source + v·T, where T adds a column and never leaves a column of one cell. v is found in a
finite box of last columns, and a majorant bounds what the box leaves out.

docs/theory/renewal.md is the proof. Read in this order: `chain`, with `columns` and `multiplex`;
`profile`, `majorant`, `constants`, `fraction`. `planning` and `solving` only propose.
"""
