"""Rows of numbers, for programs and for people, and the files that they go to."""
