"""The one loop over a frame that a board has no faster way to do."""

if False:
    from typing import Any


def look_up(colors: bytearray, tables: "list[Any]", result: "Any") -> None:
    """Put each channel through its own table. There are three or four."""
    i = 0
    if len(tables) == 4:
        for value in colors:
            result[i] = tables[i & 3][value]
            i += 1
        return
    first, second, third = tables
    values, take = iter(colors), next  # faster on a board than indexing
    for value in values:
        result[i] = first[value]
        result[i + 1] = second[take(values)]
        result[i + 2] = third[take(values)]
        i += 3
