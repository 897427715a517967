"""Count simplex-multiplex polyominoes by area, in O(N²) additions and O(N log N) products.

Cut at the simplex columns. Between two of them there is one split column or none, and all that may
stand there have a closed weight K(h,k). Read in this order: `kernel`, `sweep`.
`equation` is the functional equation that follows. docs/theory/multiplex.md derives it all.
"""
