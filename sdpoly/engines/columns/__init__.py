"""Count every model with at most two components in a column, by area, in O(N³) additions.

All that the right side needs to know of the left is the last column. It is one of

    S(h)        simplex, of height h;
    J(a, g, b)  duplex, with components of a and b cells and a gap of g, joined on the left;
    A(a, g, b)  the same, but still apart: the next column must touch both components.

Write H = a + g + b. Read in this order: `table`, `steps`, `arrivals`, `heights`, `sweep`.
`offsets` is the same table found by trial, which the guard counts with and `ranking` draws with.
docs/theory/columns.md derives it all.
"""
