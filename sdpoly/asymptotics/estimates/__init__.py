"""The constants of any model, estimated from its counts. See docs/theory/estimates.md.

Read in this order: `pade`, `estimate`, `levels`.
"""
