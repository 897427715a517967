"""Count by the paper's formula, in the paper's own notation and with its equation numbers.

S. Feretić, "The area generating function for simplex-duplex polyominoes", arXiv:0910.4794.
Read in this order: `equation`, `sums`, `system`, `counts`. `engine` picks a route for a request.
"""
