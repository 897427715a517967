"""Polyominoes as pictures, and the plots."""
