"""The firmware's atexit, which never frees a slot."""

slots = []


def register(function):
    slots.append(function)


def run():
    for function in reversed(slots):
        function()
