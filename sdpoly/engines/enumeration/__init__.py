"""Count sets of cells by brute force, from the definitions in section 2 of the paper."""
