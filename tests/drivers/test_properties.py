"""Any operations, compared with a plain list and decoded from the wire."""

from hypothesis import given
from hypothesis import strategies as st

from ..rig import BLACK, dimmed, make_rig

COLORS = st.tuples(*[st.integers(0, 255)] * 3)
BOUNDS = st.none() | st.integers(-14, 14)
SLICES = st.builds(slice, BOUNDS, BOUNDS, st.none() | st.integers(-4, 4).filter(bool))
SPELLINGS = st.sampled_from(
    [
        tuple,
        list,
        lambda color: int.from_bytes(bytes(color), "big"),
        lambda color: tuple(value + 0.75 for value in color),
    ]
)


@given(n=st.integers(1, 12), auto_write=st.booleans(), data=st.data())
def test_a_chain_behaves_as_a_list(kind, n, auto_write, data):
    rig = make_rig(kind, n, auto_write=auto_write)
    pixels, expected, levels, brightness = rig.pixels, [BLACK] * n, [31] * n, 1
    operations = ["item", "slice", "flat", "fill", "brightness"] + ["current"] * (kind == "LC8822")

    for count, operation in enumerate(data.draw(st.lists(st.sampled_from(operations))), 1):
        spell, color, where = data.draw(st.tuples(SPELLINGS, COLORS, SLICES))
        size = len(expected[where])
        if operation == "item":
            index = data.draw(st.integers(-n, n - 1))
            pixels[index], expected[index] = spell(color), color
        elif operation == "fill":
            pixels.fill(spell(color))
            expected = [color] * n
        elif operation == "brightness":
            pixels.brightness = brightness = data.draw(st.floats(0, 1))
        elif operation == "current":
            pixels.set_current(where, color[0] % 32)
            levels[where] = [color[0] % 32] * size
        else:
            expected[where] = colors = data.draw(st.lists(COLORS, min_size=size, max_size=size))
            flat = bytes(value for color in colors for value in color)
            pixels[where] = flat if operation == "flat" else [spell(color) for color in colors]
        if not auto_write:
            pixels.show()

        assert (list(pixels), pixels[where]) == (expected, expected[where])
        assert rig.chain.colors == [dimmed(color, brightness) for color in expected]
        assert rig.chain.shown.levels in (None, levels)
        assert (len(rig.chain.frames), rig.chain.violations) == (count, [])
