"""SK6812 against stand-ins for neopixel_write, and against Blinka's own refusals."""

import sys
import time
from types import SimpleNamespace

import pytest

from ledchain import SK6812, parts
from ledchain._sk6812 import BoardPin

from ..rig import run_python


class Backend:
    """A board's modules and its clock. A write takes ``call_share`` of the wire's time."""

    def __init__(self, monkeypatch):
        self.now_ns = 10**12
        self.call_share = 0
        self.starts_on_return = False
        self.error = None
        self.writes, self.spans_ns, self.claimed = [], [], {}
        self.board = SimpleNamespace()
        monkeypatch.setitem(sys.modules, "neopixel_write", self)
        monkeypatch.setitem(sys.modules, "digitalio", self)
        monkeypatch.setitem(sys.modules, "board", self.board)
        monkeypatch.setattr(time, "monotonic_ns", lambda: self.now_ns)
        monkeypatch.setattr(time, "sleep", self.sleep)

    def sleep(self, seconds):
        self.now_ns += round(seconds * 1e9)

    def neopixel_write(self, output, buffer):
        if self.error:
            raise self.error
        wire_ns, start_ns = 8 * 1250 * len(buffer), self.now_ns
        self.now_ns += round(wire_ns * self.call_share)
        start_ns = self.now_ns if self.starts_on_return else start_ns
        self.writes.append(buffer)
        self.spans_ns.append((start_ns, start_ns + wire_ns))

    def DigitalInOut(self, pin):
        if pin in self.claimed:
            raise ValueError(f"{pin} in use")
        self.claimed[pin] = None
        return SimpleNamespace(
            switch_to_output=lambda value: self.claimed.update({pin: value}),
            deinit=lambda: self.claimed.pop(pin),
        )

    def gaps_ns(self):
        return [after[0] - before[1] for before, after in zip(self.spans_ns, self.spans_ns[1:])]


@pytest.fixture
def backend(monkeypatch):
    return Backend(monkeypatch)


@pytest.mark.parametrize(
    ("part", "reset_ns"), [(parts.SK6812_MINI_E, 80_000), (parts.SK6805_EC3210F, 200_000)]
)
@pytest.mark.parametrize(
    ("call_share", "starts_on_return"),
    [(0, False), (0.6, True), (0.93, False), (1, False), (3, False)],
)
def test_frames_are_a_reset_apart(backend, part, reset_ns, call_share, starts_on_return):
    backend.call_share, backend.starts_on_return = call_share, starts_on_return
    pixels = SK6812("D1", 300, part=part)
    for _ in range(3):
        pixels.show()
    assert min(backend.gaps_ns()) > reset_ns


def test_a_background_backend_that_is_held_up_once(backend):
    backend.starts_on_return = True
    pixels = SK6812("D1", 300)
    for call_share in (0.1, 5, 0.1):
        backend.call_share = call_share
        pixels.show()
    assert min(backend.gaps_ns()) > 80_000


def test_a_blocking_backend_waits_no_longer_than_it_must(backend):
    backend.call_share = 1
    pixels = SK6812("D1", 1024)
    pixels.show()
    pixels.show()
    assert backend.gaps_ns()[0] < 120_000


@pytest.mark.parametrize(("platform", "reset_us"), [("BROADCOM", 80), ("RP2040", 1500)])
def test_a_board_waits_where_its_firmware_does_not(backend, monkeypatch, platform, reset_us):
    monkeypatch.delattr(time, "monotonic_ns")  # the smallest boards have no fine clock
    monkeypatch.setattr(sys, "platform", platform)
    backend.call_share = 1
    pin = BoardPin("D1", 180, reset_us)
    pin.open()
    pin.write(bytes(180))
    pin.write(bytes(180))
    assert backend.gaps_ns()[0] > 1000 * reset_us


def test_the_backend_always_gets_the_same_bytearray_in_grb(backend):
    pixels = SK6812("D1", 1)
    pixels.show()
    pixels.brightness = 0.5
    pixels.gamma = 1
    pixels[0] = (200, 100, 50)
    assert all(buffer is backend.writes[0] for buffer in backend.writes)
    assert backend.writes[-1] == bytearray([50, 100, 25])


def test_deinit_frees_the_pin_after_the_last_frame(backend):
    with SK6812("D1", 60):
        assert backend.claimed == {"D1": False}
    assert backend.claimed == {}
    assert backend.now_ns > backend.spans_ns[-1][1]


@pytest.mark.parametrize(
    ("names", "value"),
    [(["NEOPIXEL_POWER"], True), (["NEOPIXEL_POWER", "NEOPIXEL_POWER_INVERTED"], False)],
)
def test_an_on_board_led_is_powered(backend, names, value):
    vars(backend.board).update(dict.fromkeys(names, "POWER"), NEOPIXEL="D1")
    with SK6812(backend.board.NEOPIXEL, 1):
        assert backend.claimed == {"POWER": value, "D1": False}
    assert backend.claimed == {}


def test_a_refused_construction_claims_no_pin(backend):
    with pytest.raises(ValueError, match="max_milliamps"):
        SK6812("D1", 10, max_milliamps=1)
    assert backend.claimed == {}


def test_a_pin_in_use(backend):
    SK6812("D1", 1)
    with pytest.raises(ValueError, match="D1 in use"):
        SK6812("D1", 1)


def test_a_pi_without_root(backend):
    pixels = SK6812("D18", 1)
    backend.error = RuntimeError("NeoPixel support requires running with sudo")
    with pytest.raises(RuntimeError, match=r"sudo.*SK6812_SPI.*root") as caught:
        pixels[0] = 0xFFFFFF
    assert caught.value.__cause__ is backend.error
    assert pixels[0] == (0, 0, 0)
    with pytest.raises(RuntimeError):
        pixels.deinit()
    assert backend.claimed == {}


@pytest.mark.parametrize(
    ("board", "chip", "cause"),
    [
        ("GENERIC_LINUX_PC", "GENERIC_X86", "NotImplementedError"),
        ("JETSON_NANO", "T210", "NotImplementedError"),
        ("RASPBERRY_PI_4B", "BCM2XXX", "RuntimeError"),
        ("RASPBERRY_PI_5", "BCM2XXX", "RuntimeError"),
    ],
)
def test_blinka_without_a_backend(board, chip, cause):
    script = """
import sys
sys.modules["_rpi_ws281x"] = sys.modules["adafruit_raspberry_pi5_neopixel_write"] = None
from adafruit_platformdetect.board import Board
Board.any_raspberry_pi = property(lambda board: board.id.startswith("RASPBERRY_PI"))
import ledchain
try:
    ledchain.SK6812(object(), 1)
except RuntimeError as error:
    print(type(error.__cause__).__name__, error)
from ledchain_tools import ClockedChain, VirtualSPI
chain = ClockedChain(1)
ledchain.LC8822(VirtualSPI(chain), 1).fill(0x010203)
print(chain.shown)
"""
    result = run_python("-c", script, BLINKA_FORCEBOARD=board, BLINKA_FORCECHIP=chip)
    assert result.returncode == 0, result.stderr
    message, colors = result.stdout.splitlines()[-2:]
    assert message.startswith(cause)
    assert "SK6812_SPI" in message and "pip install rpi_ws281x" in message
    assert colors == "#010203/31"
