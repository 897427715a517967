"""Count from nothing but which cells touch, and the model's rule for columns.

A simplex column is a cut: all that the right side needs to know of the left is that column's
height. So a polyomino is a chain of *blocks*: a simplex column L, a run of split columns, and the
next simplex column R. The first block has no L, and the last may have no R. A polyomino is
connected exactly when each of its blocks is.

`automaton` reads a block row by row, `minimal` shrinks it, `sweep` counts with it, and `ranking`
turns a number back into a polyomino.
"""
