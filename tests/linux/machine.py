"""The real Blinka and PureIO on a made-up Pi. Only the kernel and the C backends are replaced.

Blinka settles on its board when it is imported, so each such test runs in a process of its own.
"""

import ctypes
import errno
import functools
import inspect
import os
import struct
import sys
import tempfile
import time
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from ledchain_cpython import raspberry_pi

from ..rig import run_python
from .rp1 import Rp1

PI_4, PI_5 = "RASPBERRY_PI_4B", "RASPBERRY_PI_5"
_SPI_IOC_MESSAGE = 0x40206B00


def environment(board):
    return {
        "BLINKA_FORCEBOARD": board,
        "BLINKA_FORCECHIP": "BCM2XXX",
        "BLINKA_SKIP_DEPENDENCY_CHECK": "1",
    }


def in_own_process(test, env, first_argument=""):
    """A test that runs in a new process, with its parameters, which must be plain values."""
    parameters = list(inspect.signature(test).parameters.values())[bool(first_argument) :]

    @functools.wraps(test)
    def run(**arguments):
        if sys.platform != "linux":
            pytest.skip("this is about Linux")
        script = (
            f"from {__name__} import *; from {test.__module__} import {test.__name__} as test;"
            f"arguments = {arguments!r}; test.__wrapped__({first_argument} **arguments)"
        )
        result = run_python("-X", "faulthandler", "-c", script, **env)
        assert result.returncode == 0, result.stderr

    run.__signature__ = inspect.Signature(parameters)
    return run


def on(board, **options):
    """The test gets a `Pi` as its first argument."""
    return lambda test: in_own_process(test, environment(board), f"Pi(**{options!r}),")


def on_each_pi_5_kernel(test):
    """An older kernel's write returns when the DMA has ended, and a newer one's when it begins."""
    run = in_own_process(test, environment(PI_5), "Pi(write_blocks=arguments.pop('write_blocks')),")
    write_blocks = inspect.Parameter("write_blocks", inspect.Parameter.KEYWORD_ONLY)
    parameters = [*run.__signature__.parameters.values(), write_blocks]
    run.__signature__ = inspect.Signature(parameters)
    return pytest.mark.parametrize("write_blocks", [True, False], ids=["older", "newer"])(run)


class Pi:
    """``sent`` has the frames that left each GPIO, and ``transfers`` those of SPI."""

    def __init__(self, real_ws281x=False, write_blocks=True):
        from adafruit_platformdetect.board import Board

        self.function = {}  # what drives each GPIO
        self.claimed = set()
        self.sent = {gpio: [] for gpio in range(28)}
        self.transfers = []
        self.during_ioctl = lambda is_transfer: None
        self.pio = Pi5Backend(self)
        self.ws281x = Ws281x(self)
        self.rp1 = Rp1(self, write_blocks)
        self._root = tempfile.TemporaryDirectory()
        raspberry_pi.ROOT = Path(self._root.name)
        Board.any_raspberry_pi = True
        sys.modules["adafruit_raspberry_pi5_neopixel_write"] = self.pio
        if not real_ws281x:
            sys.modules["_rpi_ws281x"] = self.ws281x
        self._replace_gpiod()
        self._replace_spidev()

    def add_file(self, path, text=""):
        (raspberry_pi.ROOT / path).parent.mkdir(parents=True, exist_ok=True)
        (raspberry_pi.ROOT / path).write_text(text)

    def _replace_gpiod(self):
        chip = SimpleNamespace(
            get_info=lambda: SimpleNamespace(label="pinctrl-bcm2711", num_lines=58),
            request_lines=self._request_line,
            close=lambda: None,
        )
        sys.modules["gpiod"] = Mock(__version__="2.3.0", Chip=lambda path: chip)
        from adafruit_blinka.microcontroller.generic_linux import raspberry_pi_pin

        raspberry_pi_pin._chip_paths = lambda: [Path("/dev/gpiochip0")]

    def _request_line(self, config, consumer):
        [gpio] = config
        if gpio in self.claimed:
            raise OSError(errno.EBUSY, "Device or resource busy")

        def release():
            self.pio.stop_at_once(gpio)
            self.claimed.remove(gpio)
            self.function[gpio] = "gpio"

        self.claimed.add(gpio)
        self.function[gpio] = "gpio"
        return Mock(release=release, get_value=lambda _: sys.modules["gpiod"].line.Value.ACTIVE)

    def _replace_spidev(self):
        from Adafruit_PureIO import spi

        def ioctl(handle, request, argument, *_):
            if request == _SPI_IOC_MESSAGE:
                address, _, length = struct.unpack_from("QQI", argument)
                self.transfers.append(ctypes.string_at(address, length))
            self.during_ioctl(request == _SPI_IOC_MESSAGE)

        spi.ioctl = ioctl
        spi.os = SimpleNamespace(
            path=SimpleNamespace(exists=bool), open=lambda *_: 99, O_RDWR=0, environ=os.environ
        )


class Pi5Backend:
    """adafruit_raspberry_pi5_neopixel_write 1.0.0rc2, as its source and the kernel's read.

    Its kernel is that of ``pi.rp1``. A frame that is cut stays in ``sent`` as far as it got.
    """

    def __init__(self, pi):
        self._pi = pi
        self._is_open = self._has_dma = False
        self._gpio = self._words = None
        self._end_s = 0
        #: How often a DMA that was already set up was set up again, and how many frames were cut.
        self.resizes = self.cuts = 0

    def neopixel_write(self, output, buffer):
        gpio, words = output._pin.id, -(-len(buffer) // 4)
        if 4 * words > 65_535:
            raise ValueError("Too much data")
        time.sleep(0.001)
        if not self._is_open or gpio != self._gpio:
            self.stop_at_once()
            self._pi.function[gpio] = "pio"
        self._is_open, self._gpio = True, gpio
        if words != self._words:
            self.stop_at_once()
            self.resizes += self._has_dma
            self._has_dma, self._words = True, words
        if self._has_dma and self._pi.function[gpio] == "pio":
            time.sleep(max(0, self._end_s - 640e-6 - time.monotonic()))  # there is one buffer
            self._pi.sent[gpio].append(bytes(buffer))
            self._end_s = max(self._end_s, time.monotonic()) + 40e-6 * words
            if self._pi.rp1.write_blocks:
                time.sleep(max(0, self._end_s - 640e-6 - time.monotonic()))

    def free_pio(self):
        self.stop_at_once()
        self._is_open = self._has_dma = False

    def stop_at_once(self, gpio=None):
        left_s = self._end_s - time.monotonic()
        if left_s > 0 and gpio in (None, self._gpio):
            frames = self._pi.sent[self._gpio]
            frames.append(frames.pop()[: -int(left_s / 10e-6) - 1])
            self.cuts, self._end_s = self.cuts + 1, 0


class Ws281x:
    """_rpi_ws281x as root. Using a strip that is not running aborts, as the real one segfaults."""

    WS2811_SUCCESS, WS2811_STRIP_RGB, SK6812_STRIP_RGBW = 0, 3, 4

    def __init__(self, pi):
        self._pi = pi
        self.before_init = lambda: None

    def __getattr__(self, name):
        field, _, access = name.split("_t_")[-1].rpartition("_")
        if access == "set":
            return lambda struct, value: setattr(struct, field, value)
        if access == "get":
            return lambda struct: getattr(struct, field)
        raise AttributeError(name)

    def new_ws2811_t(self):
        return [SimpleNamespace(leds=None), SimpleNamespace(leds=None)]

    def ws2811_channel_get(self, strip, index):
        return strip[index]

    def ws2811_t_freq_set(self, strip, value):
        self.before_init()

    def ws2811_init(self, strip):
        time.sleep(0.0002)
        for index, channel in enumerate(strip):
            channel.leds = [0] * channel.count
            channel.function = {10: "spi", 21: "pcm"}.get(channel.gpionum, f"pwm{index}")
            if channel.count:
                self._pi.function[channel.gpionum] = channel.function
        return 0

    def ws2811_led_set(self, channel, led, color):
        self._require_running(channel)
        channel.leds[led] = color

    def ws2811_render(self, strip):
        self._require_running(strip[0])
        for channel in strip:
            for gpio, function in self._pi.function.items():
                if channel.count and function == channel.function:
                    frame = b"".join(color.to_bytes(3, "big") for color in channel.leds)
                    self._pi.sent[gpio].append(frame)
        return 0

    def ws2811_fini(self, strip):
        self._require_running(strip[0])
        strip[0].leds = strip[1].leds = None

    def delete_ws2811_t(self, *_):
        pass

    ws2811_t_dmanum_set = delete_ws2811_t

    def _require_running(self, channel):
        if channel.leds is None:
            os.abort()
