"""Draws chains and tables, in the terminal and in a GIF."""
