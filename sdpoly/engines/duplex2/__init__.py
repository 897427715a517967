"""Count simplex-duplex2 polyominoes by area, by a recurrence or by a formula.

In a run of two duplex columns, the sum over the lengths of the components has a closed form, which
leaves only the gaps. `second` has that, and `sweep` is the recurrence that follows. `equation` is
the functional equation, and `sums` and `system` solve it. Read them in that order.
docs/theory/duplex2.md derives it all, and the numbers in brackets are its equations.
"""
