"""What stands between a Linux system and lit LEDs."""

from __future__ import annotations

import json
import re
from importlib.util import find_spec
from pathlib import Path

from adafruit_platformdetect.board import Board
from adafruit_platformdetect.constants import boards

from ledchain.parts import SingleWirePart

from .._hardware.catalog import Part
from .._hardware.platforms import PI_3, PI_4, PI_5
from . import pin_checks, pio_checks, spi_checks
from .finding import PYTHON, Finding
from .system import System

_USE_AN_ADAPTER = "or plug in an FT232H: export BLINKA_FT232H=1"


def _blinka_has_pins_for(board: Board) -> bool:
    """By the table that its ``board`` module goes by. An old Blinka has none to ask."""
    spec = find_spec("adafruit_blinka")
    table = Path((spec and spec.origin) or "").parent.parent / "board_imports.json"
    return not table.exists() or any(
        getattr(board, key) if key.startswith("any_") else board.id == getattr(boards, key, None)
        for key in json.loads(table.read_text())
    )


def diagnose(system: System, part: Part, n: int) -> list[Finding]:
    board = system.detector().board
    try:
        name = board.id
    except (ImportError, RuntimeError, ValueError) as error:
        fix = "plug the adapter in, or unset its BLINKA_ variable"
        return [Finding("fix", "Board", f"Blinka cannot detect one: {error}", (fix,))]

    pi = None
    if board.any_raspberry_pi_5_board:
        pi = PI_5
    elif name and name.startswith("RASPBERRY_PI"):
        pi = PI_4 if re.search("PI_4|CM4", name) else PI_3
    is_pc = name in (None, "GENERIC_LINUX_PC")
    is_unknown_to_blinka = not (is_pc or _blinka_has_pins_for(board))
    if is_unknown_to_blinka:
        text = f"Blinka detects {name}, but has no pins for it, so 'import board' fails"
        fix_steps = (f"{PYTHON} -m pip install --upgrade adafruit-blinka", _USE_AN_ADAPTER)
        findings = [Finding("fix", "Board", text, fix_steps)]
    elif is_pc:
        text = f"Blinka detects {name or 'no board'}, which has no pins and no SPI of its own"
        fix_steps = ("try a program with no LEDs: ledchain run code.py", _USE_AN_ADAPTER)
        findings = [Finding("fix", "Board", text, fix_steps)]
    else:
        findings = [Finding("ok", "Board", f"Blinka detects {name}")]

    if pi:
        findings += pin_checks.gpio(system)
    if isinstance(part, SingleWirePart):
        findings += pin_checks.neopixel_write(system, pi, part, name or "")
        if pi:
            findings += pio_checks.pio(system, pi)
        if pi and pi != PI_5:
            findings += [*pin_checks.audio(system, name), *pin_checks.i2s(system, name)]
        findings += spi_checks.transfer(name or "", pi, part, n)
    if is_unknown_to_blinka or (board.any_embedded_linux and not is_pc):
        findings += spi_checks.device(system, pi, board.any_jetson_board)
        if isinstance(part, SingleWirePart):
            findings.append(spi_checks.buffer_size(system, pi, part, n))
            if pi:
                findings.append(spi_checks.core_clock(system, pi, name))
    return findings
