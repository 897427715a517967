"""Draw polyominoes, and the plots."""
