"""What stands between a Linux system and lit LEDs."""

from __future__ import annotations

import re
import shlex
import sys
from collections.abc import Iterator
from dataclasses import dataclass

from ledchain._cpython.transfers import BUFSIZ_PATH, DEFAULT_BUFSIZ, bufsiz_for
from ledchain.parts import SingleWirePart

from .._hardware.catalog import Part
from .._hardware.platforms import PI_3, PI_4, PI_5, pin_faults, spi_frame
from .system import System

_PYTHON = shlex.quote(sys.executable)
# By a pattern in Blinka's board name: config.txt's sections, and the core clock's range in MHz.
_OLDER_PIS = (
    ("CM4", {"pi4", "cm4"}, 200, 500),
    ("PI_400", {"pi4", "pi400"}, 200, 500),
    ("PI_4", {"pi4"}, 200, 500),
    ("ZERO_2", {"pi0", "pi0w", "pi02"}, 250, 400),
    ("ZERO_W", {"pi0", "pi0w"}, 250, 400),
    ("ZERO", {"pi0"}, 250, 400),
    ("3._PLUS", {"pi3", "pi3+"}, 250, 400),
    ("PI_3|CM3", {"pi3"}, 250, 400),
    ("PI_2", {"pi2"}, 250, 250),
    ("", {"pi1"}, 250, 250),
)


@dataclass(frozen=True)
class Finding:
    status: str  # ok, note or fix
    topic: str
    text: str
    fix: tuple[str, ...] = ()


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
    if is_pc:
        text = f"Blinka detects {name or 'no board'}, which has no pins and no SPI of its own"
        fix_steps = (
            "try a program with no LEDs: ledchain run code.py",
            "or plug in an FT232H: export BLINKA_FT232H=1",
        )
        findings = [Finding("fix", "Board", text, fix_steps)]
    else:
        findings = [Finding("ok", "Board", f"Blinka detects {name}")]

    if pi and not system.has_module("gpiod"):
        fix = f"{_PYTHON} -m pip install gpiod"
        findings.append(Finding("fix", "Pins", "Blinka needs gpiod on a Pi", (fix,)))
    if isinstance(part, SingleWirePart):
        findings += _neopixel_write(system, pi, part)
    if board.any_embedded_linux and not is_pc:
        findings += _spi(system, pi)
        if isinstance(part, SingleWirePart):
            findings.append(_bufsiz(system, pi, part, n))
            if pi:
                findings.append(_core_clock(system, pi, name))
    return findings


def _neopixel_write(system: System, pi: str | None, part: SingleWirePart) -> Iterator[Finding]:
    topic = "neopixel_write"
    if not pi:
        yield Finding("note", topic, "SK6812 needs a Pi or a U2IF adapter", ("use SK6812_SPI",))
        return
    module, package = "_rpi_ws281x", "rpi_ws281x"
    if pi == PI_5:
        module = "adafruit_raspberry_pi5_neopixel_write"
        package = "Adafruit-Blinka-Raspberry-Pi5-Neopixel"
    if system.has_module(module):
        yield Finding("ok", topic, f"{package} is installed")
    elif pi == PI_5 and system.python_version < (3, 11):
        text = f"SK6812 needs {package}, which needs Python 3.11"
        yield Finding("fix", topic, text, ("use a newer Python, or SK6812_SPI",))
    else:
        text = f"SK6812 needs {package}; SK6812_SPI does not"
        yield Finding("fix", topic, text, (f"{_PYTHON} -m pip install {package}",))

    if pi != PI_5 and system.uid == 0:
        yield Finding("ok", "Root", "you are root, as SK6812 needs on this Pi")
    elif pi != PI_5:
        text = "SK6812 needs root on D12, D13, D18, D19 and D21; D10 and SK6812_SPI do not"
        yield Finding("note", "Root", text, (f"sudo {_PYTHON} code.py",))
    elif not system.path("/dev/pio0").exists():
        fix = "sudo apt update && sudo apt full-upgrade && sudo reboot"
        yield Finding("fix", "PIO", "SK6812 needs /dev/pio0, which newer firmware has", (fix,))
    elif system.may_write("/dev/pio0"):
        yield Finding("ok", "PIO", "you may use /dev/pio0, so SK6812 needs no root")
    else:
        rule = 'SUBSYSTEM=="*-pio", GROUP="gpio", MODE="0660"'
        steps = (
            f"echo '{rule}' | sudo tee /etc/udev/rules.d/99-pio.rules",
            'sudo usermod -aG gpio "$USER" && sudo reboot',
        )
        yield Finding("fix", "PIO", "you may not use /dev/pio0, which SK6812 needs", steps)

    if faults := pin_faults(part, pi):
        yield Finding("note", "Pulses", f"SK6812 sends a {faults[0]} here", ("use SK6812_SPI",))


def _spi(system: System, pi: str | None) -> Iterator[Finding]:
    # A Pi 5 has a spidev10.0 for its boot ROM even with SPI off; board.SPI() is bus 0.
    found = sorted(system.path("/dev").glob("spidev0.0" if pi else "spidev*"))
    if not found:
        fix = "sudo raspi-config nonint do_spi 0 && sudo reboot"
        fix = fix if pi else "enable the board's spidev overlay, and reboot"
        yield Finding(
            "fix", "SPI", f"it is off: there is no /dev/spidev{'0.0' if pi else '*'}", (fix,)
        )
        return
    device = f"/dev/{found[0].name}"
    if system.may_write(device):
        yield Finding("ok", "SPI", f"{device} is there, and you may use it")
        return
    stat = found[0].stat()
    group = re.search(rf"(?m)^([^:\n]+):[^:\n]*:{stat.st_gid}:", system.read("/etc/group"))
    steps: tuple[str, ...]
    if group and group[1] != "root" and stat.st_mode & 0o020:
        steps = (f'sudo usermod -aG {group[1]} "$USER"', "log out and in again")
    else:
        rule = 'SUBSYSTEM=="spidev", GROUP="spi", MODE="0660"'
        steps = (
            f"echo '{rule}' | sudo tee /etc/udev/rules.d/99-spi.rules",
            'sudo groupadd -f spi && sudo usermod -aG spi "$USER" && sudo reboot',
        )
    yield Finding("fix", "SPI", f"you may not use {device}", steps)


def _bufsiz(system: System, pi: str | None, part: SingleWirePart, n: int) -> Finding:
    needed = bufsiz_for(spi_frame(part, n).size_bytes)
    text = system.read(BUFSIZ_PATH).strip()
    bufsiz = int(text) if text.isdecimal() else DEFAULT_BUFSIZ
    if needed <= bufsiz:
        return Finding("ok", "spidev.bufsiz", f"{bufsiz} holds the {needed} that the chain needs")
    cmdline = system.boot_file("cmdline.txt")
    saved = re.findall(r"spidev\.bufsiz=(\d+)", system.read(cmdline).partition("\n")[0])
    if not pi:
        step = f"add spidev.bufsiz={needed} to the kernel command line"
    elif not saved:
        step = f"add spidev.bufsiz={needed} to the one line in {cmdline}"
    elif int(saved[-1]) < needed:
        step = f"change spidev.bufsiz={saved[-1]} to spidev.bufsiz={needed} in {cmdline}"
    else:
        step = f"{cmdline} has spidev.bufsiz={saved[-1]} already, so only"
    problem = f"{bufsiz} is under the {needed} that SK6812_SPI needs for {n} LEDs"
    return Finding("fix", "spidev.bufsiz", problem, (step, "sudo reboot"))


def _core_clock(system: System, pi: str, name: str) -> Finding:
    topic = "Core clock"
    if pi == PI_5:
        return Finding("ok", topic, "SPI on a Pi 5 has a clock of its own")
    _, sections, low_mhz, high_mhz = next(row for row in _OLDER_PIS if re.search(row[0], name))
    settings = system.boot_settings(sections)
    highest = settings.get("core_freq", str(high_mhz))
    if settings.get("force_turbo") == "1" or settings.get("core_freq_min", str(low_mhz)) == highest:
        return Finding("ok", topic, f"it is pinned at {highest} MHz")
    where = system.boot_file("config.txt")
    steps = (
        f"add these two lines under [all] in {where}",
        f"core_freq={high_mhz}",
        f"core_freq_min={high_mhz}",
        "sudo reboot",
    )
    text = "it is not pinned, so SK6812_SPI's pulses stretch when the Pi idles"
    return Finding("fix", topic, text, steps)
