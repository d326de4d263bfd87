"""The layout in a file of points, a WLED ledmap or QMK's keyboard.json."""

from micropython import const

from ._lazy import errors
from ._map_text import cells_of, letters_of, lines_of, number_in, values_of
from ._points import Points

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence
    from os import PathLike
    from typing import Any

    from typing_extensions import TypeAlias

    from ._layout import Rows

    #: The column of the LED's index and of x, y and z, or ``None`` for each that is not there.
    Columns: TypeAlias = "list[int | None]"
    Places: TypeAlias = "Iterator[tuple[int, list[float] | None]]"

_NAMES = (
    ("index", "idx", "i", "id", "led", "pixel", "n", "no", "nr", "num", "number"),
    ("x", "u"),
    ("y", "v"),
    ("z",),
)
_NO_PLACE = ("", "nan", "na", "n/a", "none", "null")
_WHAT_IT_READS = "A map is x, y and perhaps z for each LED, a WLED ledmap, or QMK's keyboard.json"


def read_layout(path: "str | PathLike[str]", *, axes: str = "xyz") -> "Points | Rows":
    """The layout in a file, for a :class:`Canvas`. Its kind is known by its content.

    It reads points as CSV, as plain text or as JSON, a WLED ledmap, and QMK's ``keyboard.json``.

    :param axes: Which of the file's coordinates become X, Y and Z. ``"xzy"`` stands up a scan whose
        y is up, and ``"xy"`` drops the third.
    """
    order = ["xyz".find(axis) for axis in axes.lower()] if isinstance(axes, str) else []
    if len(order) not in (2, 3) or -1 in order or len(set(order)) < len(order):
        raise (ValueError if isinstance(axes, str) else TypeError)(
            "axes must be two or three of x, y and z, such as 'xzy' or 'xy',"
            + f" not {errors.quoted(axes)}"
        )
    path = str(path)
    try:
        if not _has_brackets(path):
            return _points_from(_places_in_table(path), order)
        values = values_of(letters_of(path))
        value = values[0] if len(values) == 1 else values  # there may be a list on each line
        if isinstance(value, dict) and _is_flat(value.get("map")):
            return _ledmap(value, order)
        return _points_from(_places_in(value), order)
    except ValueError as error:
        raise ValueError(f"cannot read a layout from {path}: {error}") from None


def _has_brackets(path: str) -> bool:
    """Whether the first line with a bracket or a number starts with a bracket."""
    for line in lines_of(letters_of(path)):
        start = line.split("*/")[-1].strip()[:1]
        if start and start in "[({":
            return True
        if not line.startswith("#") and number_in((cells_of(line) + [""])[0]) is not None:
            break
    return False


def _points_from(places: "Places", order: "list[int]") -> Points:
    return Points((led, place and [place[axis] for axis in order]) for led, place in places)


def _places_in_table(path: str) -> "Places":
    columns, led, last_title = None, 0, ""
    for number, line in enumerate(lines_of(letters_of(path))):
        cells = cells_of(line[1:] if line[:2] == "# " else _without_comment(line))
        # A spreadsheet's #REF! or #N/A is a fault in that LED's line, and no comment.
        is_spreadsheet_error = line[1:2].isupper() and cells[0][-1:] in ("!", "?", "A")
        is_comment = line[:2] == "//" or (line[:1] == "#" and not is_spreadsheet_error)
        if not columns:
            columns = _columns_named(cells)
            if columns or is_comment or not _is_data(cells):
                last_title = last_title if is_comment or not line else line
                continue  # a header, a comment or a title
            _refuse_unknown_header(last_title, cells)
            columns = _columns_unnamed(cells, map(cells_of, lines_of(letters_of(path))))
        if any(cells) and not is_comment:
            yield _place_in(cells, columns, led, f"line {number + 1}")
            led += 1
    if not led:
        raise ValueError(f"it has no line of two or three numbers. {_WHAT_IT_READS}")


def _refuse_unknown_header(title: str, first_row: "list[str]") -> None:
    """Under one such as "LED,row,column", the LEDs' numbers would be taken for their x."""
    names = cells_of(title)
    is_header = len(names) == len(first_row) == 3 and names != title.split(" ")  # no sentence
    if is_header and any(word in _NAMES[0] for word in _words_of(names[0])):
        raise ValueError(f"its header {errors.quoted(title)} names no x and y. Rename two columns")


def _without_comment(line: str) -> str:
    before, _, after = line.partition(" #")
    ends_a_name = after.lstrip(" ")[:1] in tuple(',;|\t"')  # as in "LED #,x,y"
    return line if ends_a_name else before


def _places_in(value: "Any") -> "Places":
    """Those in a list or an object of JSON."""
    entries = _entries_of(value)
    lists = [entry for _, entry in entries if isinstance(entry, list)]
    columns_of_lists = _columns_unnamed(max(lists, key=len), lists) if lists else None
    for led, entry in entries:
        columns = columns_of_lists if isinstance(entry, list) else None
        if entry is None:
            yield led, None
            continue
        if isinstance(entry, dict):
            columns, entry = _columns_named(list(entry)), list(entry.values())
        if not columns:
            raise ValueError(f"entry {led} has no x and y. {_WHAT_IT_READS}")
        yield _place_in(entry, columns, led, f"entry {led}")


def _entries_of(value: "Any") -> "list[tuple[int, Any]]":
    if isinstance(value, dict):
        if value and all(key.isdigit() for key in value):
            return [(int(key), entry) for key, entry in value.items()]
        matrix = value.get("rgb_matrix") or value.get("led_matrix")
        if isinstance(matrix, dict) and "layout" in matrix:
            value = matrix["layout"]
        elif "layouts" in value or "keyboard_name" in value or matrix:
            raise ValueError(
                "this keyboard has no rgb_matrix.layout, which gives the LEDs' places."
                + " Look for it in the keyboard's other keyboard.json or info.json"
            )
        elif "palette" in value:
            raise ValueError("it is a palette. Give its list to Palette.from_stops")
        else:  # such as {"points": [...]}
            lists = [each for each in value.values() if isinstance(each, list)]
            lists = [each for each in lists if not _is_flat(each)]
            value = lists[0] if len(lists) == 1 else None
    if _is_flat(value):
        raise ValueError(
            "it is one plain list of numbers, with no size, as WLED's file of gaps is."
            + ' For a ledmap, write {"width": ..., "map": [...]}'
        )
    if not (isinstance(value, list) and value):
        raise ValueError(f"it has no list of places. {_WHAT_IT_READS}")
    return list(enumerate(value))


def _is_flat(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, float) for v in value)


def _is_data(cells: "Sequence[object]") -> bool:
    are_numbers = [number_in(cell) is not None for cell in cells]
    return len(cells) > 1 and (are_numbers[0] or sum(are_numbers) > 1)


def _columns_named(names: "Sequence[str]") -> "Columns | None":
    """If these are a header with an x and a y, such as "ID", "X (mm)" and "pos_y"."""
    columns: "Columns" = [None] * 4
    for column, name in enumerate(names):
        words = _words_of(name)
        for k in 1, 2, 3, 0:
            is_unnamed_index = k == column == 0 and name in ("", "#")  # as pandas writes it
            if is_unnamed_index or any(word in _NAMES[k] for word in words):
                if columns[k] is None or name.lower() == _NAMES[k][0]:
                    columns[k] = column
                break
    return None if columns[1] is None or columns[2] is None else columns


def _words_of(name: str) -> "list[str]":
    return "".join([each if each.isalpha() else " " for each in name.lower()]).split()


def _columns_unnamed(first: "Sequence[object]", rows: "Iterable[Sequence[object]]") -> "Columns":
    """With four numbers or more, the first is the LED's index if it is whole and always rises."""
    count = 0
    while count < len(first) and number_in(first[count]) is not None:
        count += 1
    last = -1.0
    for cells in filter(_is_data, rows) if count > 3 else ():
        index = number_in(cells[0])
        if index is None or index % 1 or index <= last:
            return [None, 0, 1, 2]
        last = index
    has_z = len(first) > 2 and first[2] != ""
    return [0, 1, 2, 3] if count > 3 else [None, 0, 1, 2 if has_z else None]


def _place_in(
    cells: "Sequence[object]", columns: "Columns", led: int, where: str
) -> "tuple[int, list[float] | None]":
    index, *coordinates = [
        None if column is None else cells[column] if column < len(cells) else ""
        for column in columns
    ]
    if columns[0] is not None and index != "":
        number = number_in(index)
        if number is None or number % 1:
            raise ValueError(
                f"{where} has {errors.quoted(index)} where the LED's whole number should be"
            )
        led = int(number)
    if all(str(cell).lower() in _NO_PLACE for cell in coordinates):
        return led, None
    place = []
    for axis, column, cell in zip("xyz", columns[1:], coordinates):
        number = 0 if column is None else number_in(cell)
        if number is None or number - number != 0:
            raise ValueError(
                f"{where} has {errors.quoted(cell)} where its {axis} should be a number"
            )
        place.append(number)
    return led, place


def _ledmap(value: "dict[str, Any]", order: "list[int]") -> "Rows":
    """With no width and no height, it is one row, as in WLED."""
    leds, width, height = value["map"], value.get("width") or 0, value.get("height") or 0
    for side in width, height:
        if not (side == 0 or (isinstance(side, float) and side % 1 == 0 and 0 < side < 65536)):
            raise ValueError(
                f"a ledmap's width and height are whole numbers over 0, not {errors.quoted(side)}"
            )
    if 2 in order[:2]:
        raise ValueError("a ledmap has no z. Leave axes out, or give 'yx' to turn it")
    width, height = int(width or -(-len(leds) // (height or 1))), int(height)
    if width * height > 1 << 20:
        raise ValueError(f"a ledmap of {width} x {height} is too large for any chain")
    leds += range(len(leds), width * height)  # WLED gives each place beyond the map its own number
    leds += [-1] * (-len(leds) % width)
    is_placed = bytearray(int(min(max(max(leds), 0), 65534)) + 1)
    for k, led in enumerate(leds):
        if led % 1 or led >= len(is_placed):
            raise ValueError(f"a chain's LEDs are numbered from 0 to 65534, not {led:g}")
        leds[k] = led = None if led < 0 else int(led)
        if led is not None:
            if is_placed[led]:
                raise ValueError(f"LED {led} has two places. Write -1 for a gap")
            is_placed[led] = True
    rows = [leds[start : start + width] for start in range(0, len(leds), width)]
    return [list(column) for column in zip(*rows)] if order[0] == 1 else rows
