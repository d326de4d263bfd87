"""Keeps a single-wire frame in one transfer: a pause between two may latch half a frame."""

import errno

from .._portable import bus as portable

BUFSIZ_PATH = "/sys/module/spidev/parameters/bufsiz"
DEFAULT_BUFSIZ = 4096


def bufsiz_for(frame_bytes: int) -> int:
    """The least ``spidev.bufsiz`` that holds a frame, which the kernel aligns for DMA."""
    return -(-frame_bytes // 128) * 128


class Bus(portable.Bus):
    def keep_in_one_transfer(self, frame_bytes: int) -> None:
        """Lift PureIO's chunk size to the frame's, or raise if a buffer is too small."""
        backend = getattr(getattr(self._spi, "_spi", None), "_spi", None)
        usb_limit = getattr(backend, "PAYLOAD_MAX_LENGTH", frame_bytes)  # an FT232H's
        problem = f"a frame of {frame_bytes} bytes is over "
        if frame_bytes > usb_limit:
            raise RuntimeError(problem + f"the adapter's {usb_limit}: use fewer LEDs")
        if backend is None or not hasattr(backend, "chunk_size"):
            return
        chunk_bytes = backend.chunk_size
        backend.chunk_size = max(chunk_bytes, frame_bytes)
        if not self._kernel_takes(frame_bytes):
            backend.chunk_size = chunk_bytes
            raise RuntimeError(
                problem + f"the SPI buffer: add spidev.bufsiz={bufsiz_for(frame_bytes)} to the"
                " kernel command line (on a Pi, /boot/firmware/cmdline.txt) and reboot"
            )

    def _kernel_takes(self, frame_bytes: int) -> bool:
        try:
            with open(BUFSIZ_PATH) as file:
                return bufsiz_for(frame_bytes) <= int(file.read())
        except OSError:
            pass
        # With no /sys, as in some containers, ask by holding the line low, which lights nothing.
        try:
            if frame_bytes > DEFAULT_BUFSIZ:
                self.send(bytes, frame_bytes)
        except OSError as error:
            if error.errno != errno.EMSGSIZE:
                raise
            return False
        return True
