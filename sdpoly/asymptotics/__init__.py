"""Find the constants in a(n) ~ amplitude·growthⁿ, in the way that `question` chooses.

`proof` proves them from the paper's formula. For a model without that formula, `estimates` finds
them quickly from the counts, and `renewal` proves them. Each has a page in docs/theory/.
"""
