"""Estimate the constants of any model from its counts, as docs/theory/estimates.md says.

Read in this order: `pade`, `estimate`, `levels`.
"""
