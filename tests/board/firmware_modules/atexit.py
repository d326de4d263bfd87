"""The firmware's atexit, which blanks a slot and never frees it."""

slots = []


def register(function):
    slots.append(function)


def unregister(function):
    slots[slots.index(function)] = None


def run():
    for function in reversed(slots):
        if function:
            function()
