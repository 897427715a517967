"""Say what is counted: a lattice of cells, and a model that restricts the columns.

A column is *simplex* if it has one component, and *split* if it has more. The variable w, and the
word "duplex" in the interface, count the split columns.

`rules` defines the lattices and the models, `catalogue` puts them into words, and `statistics`
lists what a count can be split by, and weighted by in `weights`. `cells` reads all of these off a
set of cells.
"""
