"""The five boards."""

from .nrf52840 import Nrf52840Board
from .rp2 import Rp2Board
from .samd import Samd21Board, Samd51Board

_RP2_PORTS = "board.GP0", "busio.SPI(board.GP2, board.GP3)"

PICO = Rp2Board(
    "RP2040", "LEDCHAIN_FIRMWARE", "raspberry_pi_pico 10.0.3", *_RP2_PORTS, has_pio=True
)
PICO_2 = Rp2Board(
    "RP2350", "LEDCHAIN_RP2350_FIRMWARE", "raspberry_pi_pico2 10.0.3", *_RP2_PORTS, has_pio=True
)
SAMD21 = Samd21Board(
    "SAMD21",
    "LEDCHAIN_SMALL_FIRMWARE",
    "feather_m0_rfm69 9.0.3",
    "board.D5",
    "board.SPI()",
    has_ulab=False,
)
SAMD51 = Samd51Board(
    "SAMD51", "LEDCHAIN_SAMD51_FIRMWARE", "seeeduino_wio_terminal 9.2.4", "board.D5", "board.SPI()"
)
NRF52840 = Nrf52840Board(
    "nRF52",
    "LEDCHAIN_NRF52840_FIRMWARE",
    "raytac_mdbt50q-rx 10.1.3",
    "microcontroller.pin.P0_05",
    "busio.SPI(microcontroller.pin.P0_02, microcontroller.pin.P0_03)",
)
BOARDS = [PICO, PICO_2, SAMD21, SAMD51, NRF52840]

if __name__ == "__main__":  # for the workflow that downloads them
    for board in BOARDS:
        print(board.variable, board.build)
