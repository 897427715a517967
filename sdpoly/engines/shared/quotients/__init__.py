"""Expand a generating function that an engine gives as NUM/DEN, and guard the result.

NUM and DEN are series in q, and DEN starts with 1. The paper's formula and that for
simplex-duplex2 both end here.
"""
