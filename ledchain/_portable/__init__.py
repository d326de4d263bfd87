"""Each runtime-specific job in plain Python. Boards use these, and the others build on them."""
