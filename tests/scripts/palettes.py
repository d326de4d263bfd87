"""Paints with more and more palettes. Prints the tables stored in a frame, and the grids held."""

from wire import Wire

from ledchain import SK6812
from ledchain.blend import Tables
from ledchain_canvas import Canvas, Palette

store, stores, grids = Tables.store, [], set()


def counting_store(tables, number, table):
    store(tables, number, table)
    stores.append(number)
    grids.update(map(id, tables.grids))


Tables.store = counting_store
canvas = Canvas(SK6812(Wire(), 4))
palettes = [Palette([(k, k + 30, k + 60), 0xFFFFFF]) for k in range(20)]

for frames in [[k] for k in range(20)], [[0, 1]] * 5, [[0, 1, 2, 3]] * 5, [range(5)] * 5:
    for frame in frames:
        stores.clear()
        for k in frame:
            canvas.paint(bytes(4), palettes[k])
            assert canvas[1] == (k, k + 30, k + 60)
        canvas.show()
    print(len(stores), len(grids))
