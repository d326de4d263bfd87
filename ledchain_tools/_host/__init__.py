"""Looks at the Linux system that it runs on."""
