"""The one place that asks what we run on: CPython or a board, which PixelBuf, and ulab or none.

``PixelBuf`` stores the colours and hands them to ``_transmit``. Only the native one has dimmed
them by then, and ``dimmed`` does it for the others.
"""

import sys

if False:
    from typing import Any

_CPYTHON = sys.implementation.name == "cpython"

if _CPYTHON:
    from ._cpython.pixelbuf import PixelBuf, dimmed, stopping
    from ._cpython.threads import atomic, editable
else:
    from adafruit_pixelbuf import PixelBuf  # type: ignore[no-redef]

    # A board has no threads and no signal handlers to guard against.
    atomic = editable = stopping = lambda unchanged: unchanged  # type: ignore[assignment]

    if hasattr(PixelBuf, "parse_byteorder"):
        from ._portable.pixelbuf import PixelBuf, dimmed
    else:

        def dimmed(pixels: "PixelBuf", colors: bytearray) -> bytearray:
            return colors


def load(job: str) -> "Any":
    """The module that does a job best here: from ``_cpython``, ``_ulab`` or ``_portable``."""
    package = "_cpython" if _CPYTHON else "_portable"
    if not _CPYTHON and job in ("channels", "clocked", "curve", "dither", "hd"):
        try:
            __import__("ulab")
            package = "_ulab"
        except ImportError:
            pass
    return __import__(f"ledchain.{package}.{job}", None, None, (job,))
