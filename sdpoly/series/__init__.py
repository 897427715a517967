"""Compute exactly with truncated power series, on gmpy2. Nothing here knows of polyominoes."""
