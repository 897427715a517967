"""Simplex-duplex2 polyominoes by area, in O(N²) additions and no long product.

In a run of two duplex columns, the sum over the lengths of the components has a closed form, which
leaves only the gaps. Read in this order: `second`, `sweep`. `equation` is the functional equation
that follows. docs/theory/duplex2.md derives it all, and the numbers in brackets are its equations.
"""
