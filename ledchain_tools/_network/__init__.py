"""Receives DDP, E1.31 and Art-Net, and shows them on chains."""
