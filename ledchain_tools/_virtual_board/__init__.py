"""A board made of stand-ins, for running a board program on a PC."""
