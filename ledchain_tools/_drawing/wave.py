"""Draws a few edges of a signal as text."""

from __future__ import annotations

from statistics import median

_CELLS_PER_USUAL_SPAN = 5
_MOST_CELLS = 13


def draw_wave(
    times: list[int], rows: dict[str, list[int]], marked: range, remark: str
) -> list[str]:
    """``rows`` has each signal's level between one time and the next: 0, 1, or else unknown.

    A span too long to draw has a ~ in it. The ``marked`` spans are underlined.
    """
    spans = [end - start for start, end in zip(times, times[1:])]
    cell = max(1, median(spans) / _CELLS_PER_USUAL_SPAN)
    widths = [max(1, round(span / cell)) for span in spans]
    margin = max(map(len, rows)) + 3
    lines = []
    for name, levels in rows.items():
        top, bottom = " " * margin, f"  {name}".ljust(margin)
        for index, (level, width) in enumerate(zip(levels, widths)):
            stroke = "_" if level in (0, 1) else "x"
            line = stroke * width
            if width > _MOST_CELLS:
                line = "~".center(_MOST_CELLS, stroke)
            is_edge = index > 0 and levels[index - 1] != level
            top += (" " if is_edge or level != 1 else "_") + (
                line if level == 1 else " " * len(line)
            )
            bottom += "|" if is_edge else " " if level == 1 else stroke
            bottom += " " * len(line) if level == 1 else line
        lines += [top.rstrip(), bottom.rstrip()]
    cells = [1 + min(width, _MOST_CELLS) for width in widths]
    indent = margin + sum(cells[: marked.start]) + 1
    lines.append(" " * indent + "^" * (sum(cells[marked.start : marked.stop]) - 1) + f" {remark}")
    return lines
