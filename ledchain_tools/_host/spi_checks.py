"""What the SPI drivers need of Linux, or of a USB adapter."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ledchain.parts import SingleWirePart
from ledchain_cpython.adapters import USB_ADAPTERS
from ledchain_cpython.transfers import (
    BUFSIZ_PATH,
    DEFAULT_BUFSIZ,
    PI_4_TRANSFER_BYTES,
    bufsiz_for,
)

from .._hardware.platforms import PI_5, spi_frame
from .finding import Finding, not_in_container
from .pi_models import older_pi
from .system import System

# Blinka's backend for each adapter, by a pattern in its board name.
_ADAPTER_BOARDS = {
    "U2IF": "rp2040_u2if",
    "GREATFET": "nxp_lpc4330",
    "BINHO": "nova",
    "FTDI": "ftdi_mpsse",
}


def transfer(board_name: str, pi: str | None, part: SingleWirePart, n: int) -> Iterator[Finding]:
    """Whether something that no setting changes would cut the frame."""
    limits = [
        USB_ADAPTERS[backend] for word, backend in _ADAPTER_BOARDS.items() if word in board_name
    ]
    if pi and pi != PI_5:
        limits.append(("this Pi's kernel", PI_4_TRANSFER_BYTES))
    for cutter, transfer_bytes in limits:
        if spi_frame(part, n).size_bytes > transfer_bytes:
            text = f"{cutter} cuts a frame every {transfer_bytes} bytes, so SK6812_SPI refuses it"
            is_u2if = "U2IF" in board_name
            fix = "use SK6812 on a pin" if is_u2if else "use fewer LEDs, or a Pi 5"
            yield Finding("note" if is_u2if else "fix", "SPI frame", text, (fix,))


def device(system: System, pi: str | None, is_jetson: bool) -> Iterator[Finding]:
    if is_jetson:
        text = "a Jetson's SPI reaches the header only once it is chosen there, whatever /dev has"
        steps: tuple[str, ...] = ("sudo /opt/nvidia/jetson-io/jetson-io.py", "sudo reboot")
        yield Finding("note", "SPI pins", text, steps)
    # A Pi 5 has a spidev10.0 for its boot ROM even with SPI off; board.SPI() is bus 0.
    found = sorted(system.path("/dev").glob("spidev0.0" if pi else "spidev*"))
    if not found and system.is_container():
        yield not_in_container("SPI", "/dev/spidev0.0")
        return
    if not found:
        if pi:
            fix = "sudo raspi-config nonint do_spi 0 && sudo reboot"
        elif is_jetson:
            fix = "sudo modprobe spidev"
        else:
            fix = "enable the board's spidev overlay, and reboot"
        yield Finding(
            "fix", "SPI", f"it is off: there is no /dev/spidev{'0.0' if pi else '*'}", (fix,)
        )
        return
    path = f"/dev/{found[0].name}"
    if system.may_write(path):
        yield Finding("ok", "SPI", f"{path} is there, and you may use it")
        return
    stat = found[0].stat()
    group = re.search(rf"(?m)^([^:\n]+):[^:\n]*:{stat.st_gid}:", system.read("/etc/group"))
    if group and group[1] != "root" and stat.st_mode & 0o020:
        steps = (f'sudo usermod -aG {group[1]} "$USER"', "log out and in again")
    else:
        rule = 'SUBSYSTEM=="spidev", GROUP="spi", MODE="0660"'
        steps = (
            f"echo '{rule}' | sudo tee /etc/udev/rules.d/99-spi.rules",
            'sudo groupadd -f spi && sudo usermod -aG spi "$USER" && sudo reboot',
        )
    yield Finding("fix", "SPI", f"you may not use {path}", steps)


def buffer_size(system: System, pi: str | None, part: SingleWirePart, n: int) -> Finding:
    needed = bufsiz_for(spi_frame(part, n).size_bytes)
    text = system.read(BUFSIZ_PATH).strip()
    bufsiz = int(text) if text.isdecimal() else DEFAULT_BUFSIZ
    if needed <= bufsiz:
        return Finding(
            "ok", "spidev.bufsiz", f"{bufsiz} bytes is enough, since the chain needs {needed}"
        )
    cmdline = system.boot_file("cmdline.txt")
    first_line, _, other_lines = system.read(cmdline).partition("\n")
    # The kernel reads one line, and splits it at spaces only.
    mentions = [word for word in first_line.split() if "bufsiz" in word]
    saved = [word[14:] for word in mentions if re.fullmatch(r"spidev\.bufsiz=\d+", word)]
    if not pi:
        step = f"add spidev.bufsiz={needed} to the kernel command line"
    elif not saved and mentions:
        step = (
            f"the kernel ignores {mentions[-1]!r} in {cmdline}: write spidev.bufsiz={needed}"
            " as a word of its own, with a space and no comma on each side"
        )
    elif not saved and "spidev.bufsiz" in other_lines:
        step = (
            f"the kernel reads only the first line of {cmdline}: put spidev.bufsiz={needed} there"
        )
    elif not saved:
        step = f"add spidev.bufsiz={needed} to the one line in {cmdline}"
    elif int(saved[-1]) < needed:
        step = f"change spidev.bufsiz={saved[-1]} to spidev.bufsiz={needed} in {cmdline}"
    else:
        step = f"{cmdline} has spidev.bufsiz={saved[-1]} already, so only"
    problem = f"{bufsiz} bytes is less than the {needed} that SK6812_SPI needs for {n} LEDs"
    return Finding("fix", "spidev.bufsiz", problem, (step, "sudo reboot"))


def core_clock(system: System, pi: str, name: str) -> Finding:
    topic = "Core clock"
    if pi == PI_5:
        return Finding("ok", topic, "SPI on a Pi 5 has a clock of its own")
    sections, low_mhz, high_mhz = older_pi(name)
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
