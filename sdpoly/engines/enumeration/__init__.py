"""Count by brute force on sets of cells, straight from the definitions in section 2 of
the paper.
"""
