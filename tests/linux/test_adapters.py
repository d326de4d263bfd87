"""Buses that cut a write into pieces, through the real Blinka on a replaced USB library."""

import sys
from unittest.mock import MagicMock

import pytest

from ledchain import LC8822, SK6812_SPI
from ledchain_tools import ClockedChain, SingleWireChain

from ..datasheets import clocks_of
from .machine import PI_4, PI_5, in_own_process, on

COLORS = [(led % 256, 7, 255 - led % 256) for led in range(300)]


def open_adapter(name):
    """``board.SPI()`` on an adapter, and the list that gets each USB command's bytes."""
    from adafruit_blinka.agnostic import detector

    pieces = []
    usb = MagicMock()
    if name == "U2IF":
        board, chip = "FEATHER_U2IF", "RP2040_U2IF"
        sys.modules["hid"] = usb
        usb.device().read.return_value = [0, 1]
        usb.device().write = lambda r: r[1] == 0x62 and pieces.append(r[3 : 3 + r[2]])
        from adafruit_blinka.microcontroller.rp2040_u2if.rp2040_u2if import rp2040_u2if

        rp2040_u2if._hid = usb.device()
    elif name == "GreatFET":
        board, chip = "GREATFET_ONE", "LPC4330"
        sys.modules.update(dict.fromkeys(["greatfet", "greatfet.interfaces.adc"], usb))
        usb.GreatFET().apis.spi.clock_data = lambda _, data: pieces.append(data) or b""
    elif name == "Binho":
        board, chip = "BINHO_NOVA", "BINHO"
        sys.modules["binhoHostAdapter"] = usb
        usb.binhoUtilities.listAvailableDevices.return_value = ["nova"]
        nova = usb.binhoHostAdapter.binhoHostAdapter()
        nova.getCommandVer.return_value = "-CMDVER 1"
        nova.getClockSPI = lambda _: f"-SPI0 CLK {nova.setClockSPI.call_args[0][1]}"
        nova.writeToReadFromSPI = lambda *args: pieces.append(bytes(args[-1]))
    else:
        import pyftdi.i2c
        import pyftdi.spi

        board, chip = "FTDI_FT232H", "FT232H"
        port = usb.get_port()
        port.set_frequency = lambda rate_hz: setattr(port, "frequency", rate_hz)
        port.write = lambda data: pieces.append(bytes(data))
        usb.PAYLOAD_MAX_LENGTH = pyftdi.spi.SpiController.PAYLOAD_MAX_LENGTH
        pyftdi.spi.SpiController = lambda cs_count: usb
        pyftdi.i2c.I2cController = MagicMock()
    detector.board._board_id, detector.chip._chip_id = board, chip
    import busio

    return busio.SPI(MagicMock(id=18)), pieces


def own_process(test):
    return in_own_process(test, {})


@pytest.mark.parametrize(
    ("name", "most_leds"), [("U2IF", 0), ("GreatFET", 9), ("Binho", 79), ("FTDI", 5434)]
)
@own_process
def test_a_single_wire_frame_is_whole_or_refused(name, most_leds):
    spi, pieces = open_adapter(name)
    way_out = f"at most {most_leds} LEDs" if most_leds else "Use SK6812 on"
    with pytest.raises(RuntimeError, match=f"{name}.*into pieces.*{way_out}"):
        SK6812_SPI(spi, most_leds + 1)
    assert pieces == []
    if most_leds:
        SK6812_SPI(spi, most_leds).fill(0x010203)
        [frame] = pieces
        bit_ns = 1e9 / int(spi.frequency)
        chain = SingleWireChain(most_leds)
        chain.feed((bit * bit_ns, (1 - bit) * bit_ns) for *_, bit in clocks_of(frame))
        assert (chain.colors, chain.violations) == ([(1, 2, 3)] * most_leds, [])


@pytest.mark.parametrize("name", ["U2IF", "GreatFET", "Binho", "FTDI"])
@own_process
def test_a_clocked_chain_does_not_mind(name):
    spi, pieces = open_adapter(name)
    LC8822(spi, 300)[:] = COLORS
    chain = ClockedChain(300)
    chain.feed(clocks_of(b"".join(pieces)))
    assert (chain.colors, chain.violations) == (COLORS, [])


@on(PI_4)
def test_a_pi_4_splits_at_65532_bytes(pi):
    import board

    with pytest.raises(RuntimeError, match=r"65532.*at most 5455 LEDs"):
        SK6812_SPI(board.SPI(), 5456)
    SK6812_SPI(board.SPI(), 5455).show()
    assert len(pi.transfers[-1]) == 65528


@on(PI_5)
def test_a_pi_5_does_not(pi):
    import board

    SK6812_SPI(board.SPI(), 5456).show()
    assert len(pi.transfers[-1]) == 65540
