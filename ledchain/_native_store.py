"""What a chain adds to the firmware's PixelBuf, which does the dimming until ``set_frame``."""

from adafruit_pixelbuf import PixelBuf
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._types import Native


def add_members(chain_class: type) -> None:
    def _start_afresh(self: "Native") -> None:
        """With a black buffer that has never been dimmed."""
        super(chain_class, self).__init__(  # type: ignore[arg-type]
            len(self), byteorder=self.byteorder, auto_write=self.auto_write
        )

    for name, member in (
        ("_native_brightness", PixelBuf.brightness),  # since the chain overrides `brightness`
        ("_ulab_store", None),  # until the first whole frame, and False if it cannot be had
        ("_prepare_to_dim", _prepare_to_dim),
        ("_dimmed", _dimmed),
        ("_set_flat", _set_flat),
        ("_start_afresh", _start_afresh),
    ):
        setattr(chain_class, name, member)


def _prepare_to_dim(self: "Native", brightness: float) -> None:
    before, auto_write = self._native_brightness, self.auto_write
    if self._ulab_store:
        self._ulab_store.prepare_to_dim(brightness)
    elif brightness != before:
        try:
            self._has_dimmed = True
            self.auto_write = False  # or it would send a frame
            self._native_brightness = brightness
        except MemoryError:  # it would report the new brightness, and not apply it
            self._native_brightness = before
            raise
        finally:
            self.auto_write = auto_write


def _dimmed(self: "Native", colors: bytearray, brightness: float) -> bytearray:
    if self._ulab_store:
        return self._ulab_store.dimmed(colors, brightness)
    _prepare_to_dim(self, brightness)  # it rewrites `colors`, in C
    return colors


def _set_flat(self: "Native", data: "bytes | memoryview") -> None:
    if self._ulab_store is None:
        try:
            from ._store_ulab import UlabStore

            store = UlabStore(len(self), self.byteorder)
            store.prepare_to_dim(self._native_brightness)
            # A PixelBuf that has dimmed keeps its colours in a second buffer, which Python cannot
            # reach. A new PixelBuf has only the one that it sends.
            if hasattr(self, "_has_dimmed"):
                self._start_afresh()
            self._ulab_store = store
        except ImportError:
            self._ulab_store = False
        except MemoryError:
            from warnings import warn

            self._ulab_store = False
            warn(
                "the heap has no room for the fast set_frame, so it is as slow as pixels[:] = data"
            )
    if not (self._ulab_store and self._ulab_store.write(data, self)):
        self[:] = data
    elif self.auto_write:
        self.show()
