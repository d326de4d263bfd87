"""The firmware's warnings, which prints each one."""


def warn(message):
    print("Warning:", message)
