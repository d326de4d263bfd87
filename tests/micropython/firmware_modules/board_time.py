"""A clock that stands still, with the firmware's names."""


def monotonic_ns():
    return 0


def sleep(seconds):
    pass
