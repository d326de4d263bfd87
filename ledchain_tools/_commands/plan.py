"""Work out what to buy and how to wire it.

The figures come from the datasheets. With no --part, all parts are listed side by side.
"""

from __future__ import annotations

import math
from argparse import ArgumentParser, Namespace

from rich.console import Console
from rich.table import Table
from rich.text import Text

from ledchain.parts import ClockedPart, SingleWirePart
from ledchain_cpython.transfers import DEFAULT_BUFSIZ, bufsiz_for

from .._drawing.terminal import UsageError, facts, table
from .._hardware import feeds
from .._hardware.catalog import COMMON_STRIPS, PARTS, Part, package_of
from .._hardware.platforms import (
    LONGEST_TRANSFER_BYTES,
    NRF52,
    NRF52_HEAP_PER_BYTE,
    NRF52_PIN_BYTES,
    PI_5,
    PIN_BACKENDS,
    SAMD21,
    SAMD21_LEDS,
    SPI_BACKENDS,
    SUSPECTED_PAUSES,
    buffer_bytes,
    leds_in_transfer,
    pin_faults,
    single_wire_fps,
    spi_frame,
    try_pio,
    try_spi,
)
from . import options

_HEADROOM = 1.2
_FLICKER_FREE_HZ = 50
_SHEET_BIT_RATE_HZ = 800_000
_SHEET_CLOCK_HZ = 1_000_000

_DETAILS = ("Pinout", "Highest", "Datasheet", "Dithering", "PWM")

Rows = list[tuple[str, str]]


def add_arguments(parser: ArgumentParser) -> None:
    options.add_part(parser, "default: compare them all")
    options.add_n(parser, 60)
    for flag, metavar, default, text in (
        ("--fps", "F", None, "the frames per second that you want"),
        ("--supply", "V", None, "the LEDs' supply voltage (default: the part's usual 5 or 12)"),
        ("--logic", "V", 3.3, "the controller's logic voltage (default: 3.3)"),
        ("--max-milliamps", "MA", None, "the program's current limit (default: full white)"),
    ):
        parser.add_argument(
            flag, type=options.positive_number, default=default, metavar=metavar, help=text
        )
    parser.add_argument(
        "--details",
        action="store_true",
        help="add the pinout, the memory and each platform (always on in a file or a pipe)",
    )


def _white_ma(part: Part, n: int) -> float:
    channels = 1 if package_of(part).has_colors_in_series else len(part.order)
    return n * (part.idle_ma + channels * part.channel_ma)


def _current(milliamps: float) -> str:
    return f"{milliamps / 1000:,.2f} A" if milliamps >= 1000 else f"{milliamps:.4g} mA"


def _power(part: Part, n: int, supply_v: float, limit_ma: float | None) -> Rows:
    def draw(milliamps: float) -> str:
        watts = milliamps * supply_v / 1000
        return f"{_current(milliamps)}, {watts:{',.1f' if watts >= 1 else '.2g'}} W"

    most_ma = min(_white_ma(part, n), limit_ma or math.inf)
    amps = math.ceil(most_ma * _HEADROOM / 500) / 2
    least_ma = math.floor(n * (part.idle_ma + len(part.order) * part.channel_ma / 255)) + 1
    hottest_c = package_of(part).hottest_pin_c
    heat = "Heat", f"keep the LEDs' pins under {hottest_c} °C at {draw(most_ma)}"
    share = f"{part.channel_ma} mA per channel"
    if package_of(part).has_colors_in_series:
        share = "one colour draws as much, so max_milliamps counts white three times"
    return [
        ("Idle", draw(n * part.idle_ma)),
        ("Full white", f"{draw(_white_ma(part, n))} ({share})"),
        *([heat] if hottest_c else []),
        (
            "Supply",
            f"{supply_v:g} V, {amps:,g} A, with {_HEADROOM - 1:.0%} to spare"
            + (" at the limit" if limit_ma else ", or less with --max-milliamps"),
        ),
        *_feeds(most_ma, n, supply_v),
        (
            "Lowest limit",
            f"max_milliamps={least_ma}; with less, a white frame shows as black",
        ),
    ]


def _feeds(most_ma: float, n: int, supply_v: float) -> Rows:
    each = feeds.feeds_for(most_ma / 1000, n, supply_v)
    where = f", one for every {n // each.count} LEDs, each" if each.count > 1 else ","
    wire = f"{each.wire.awg} AWG ({each.wire.sold_mm2:g} mm2)"
    assumed = (
        f"even light, {feeds.MOST_FEED_A} A per feed, {feeds.LEAD_M} m leads,"
        f" a drop of {feeds.MOST_DROP:.0%}"
    )
    return [
        ("Feed points", f"{each.count}{where} {wire}, {each.fuse_a} A fuse"),
        ("Assumed", assumed),
    ]


def _fastest_clock_hz(part: ClockedPart) -> int:
    return math.ceil(5e8 / part.clock_pulse_ns) - 1


def _top_fps(part: Part, n: int) -> float:
    """Frames that come faster than the PWM cannot all be seen."""
    return min(_wire_fps(part, n), package_of(part).pwm_hz)


def _wire_fps(part: Part, n: int) -> float:
    if isinstance(part, ClockedPart):
        return spi_frame(part, n, baudrate=_fastest_clock_hz(part)).fps
    return single_wire_fps(part, n, part.timing.period_ns)


def _clocked_speed(part: ClockedPart, n: int, fps: float | None) -> Rows:
    frame = spi_frame(part, n)
    rows = [
        (
            "Highest",
            f"{_wire_fps(part, n):,.1f} fps at {_fastest_clock_hz(part) // 10**5 / 10} MHz",
        ),
        ("LC8822", f"{frame.fps:,.1f} fps at the default {frame.rate_hz / 1e6:g} MHz"),
        ("Datasheet", f"{_SHEET_CLOCK_HZ / (64 + 32 * n):,.1f} fps at 1 MHz, by its formula"),
    ]
    if fps and fps <= _top_fps(part, n):
        rows.append((f"{fps:g} fps", _baudrate_for(8 * frame.size_bytes * fps, part)))
    return rows


def _baudrate_for(needed_hz: float, part: ClockedPart) -> str:
    """The lowest rate to ask for that holds, after their rounding, on the most platforms."""
    fastest_hz = _fastest_clock_hz(part)

    def missed_by(asked_hz: int) -> list[str]:
        real_hz = {platform: real(asked_hz) for platform, (real, _) in SPI_BACKENDS.items()}
        return [name for name, rate_hz in real_hz.items() if not needed_hz <= rate_hz <= fastest_hz]

    asked_hz = min(
        [*range(100_000, fastest_hz, 100_000), fastest_hz], key=lambda hz: len(missed_by(hz))
    )
    missed = missed_by(asked_hz)
    if len(missed) == len(SPI_BACKENDS):
        return "not reachable once a bus has rounded its rate: use two chains"
    exceptions = f", but not on {'; '.join(missed)}" if missed else ""
    return f"reachable, with baudrate={asked_hz}{exceptions}"


def _single_wire_speed(part: SingleWirePart, n: int, fps: float | None) -> Rows:
    frame = spi_frame(part, n)
    pio = try_pio(part)
    sheet_hz = _SHEET_BIT_RATE_HZ // round(part.timing.period_ns * _SHEET_BIT_RATE_HZ / 1e9)
    sheet_fps = single_wire_fps(part, n, 1e9 / sheet_hz)
    shortest_bits = f"the shortest bits allowed ({part.timing.period_ns} ns)"
    rows = [
        ("Highest", f"{_wire_fps(part, n):,.1f} fps, with {shortest_bits}"),
        ("SK6812_SPI", f"{frame.fps:,.1f} fps at {frame.rate_hz / 1e6:g} MHz"),
        (
            "SK6812_PIO",
            f"{pio.fps(part, n):,.1f} fps on one strand,"
            f" {pio.fps(part, math.ceil(n / 8)):,.1f} on eight (Pico, Pi 5)",
        ),
        ("Datasheet", f"{sheet_fps:,.1f} fps at its typical {sheet_hz // 1000} kbit/s"),
    ]
    if fps and fps <= _top_fps(part, n):
        barely = "" if fps <= min(frame.fps, sheet_fps) else ", but only near the part's limit"
        rows.append((f"{fps:g} fps", "reachable" + barely))
    return rows


def _dither(part: Part, n: int) -> str:
    """Each extra bit halves the rate of the slowest pattern, which must not fall under 50 Hz."""
    bits = math.floor(math.log2(spi_frame(part, n).fps / _FLICKER_FREE_HZ))
    if bits < 1:
        return f"none: it would flicker below {2 * _FLICKER_FREE_HZ} fps"
    bits = min(bits, 4)
    return f"up to dither={bits}, if your program shows {_FLICKER_FREE_HZ << bits} fps or more"


def _speed(part: Part, n: int, fps: float | None) -> Rows:
    if isinstance(part, ClockedPart):
        rows = _clocked_speed(part, n, fps)
    else:
        rows = _single_wire_speed(part, n, fps)
    pwm_hz = package_of(part).pwm_hz
    if pwm_hz < math.inf and not (fps and fps > pwm_hz):
        rows.append(("PWM", f"{pwm_hz / 1000:g} kHz, so at most {pwm_hz:,g} fps can be seen"))
    if fps and fps > pwm_hz:
        rows.append((f"{fps:g} fps", f"not reachable: the LEDs' PWM runs at {pwm_hz / 1000:g} kHz"))
    elif fps and fps > _top_fps(part, n):
        # Bisect for the longest chain that is fast enough.
        fits, too_long = 0, n
        while too_long - fits > 1:
            middle = (fits + too_long) // 2
            fits, too_long = (middle, too_long) if _top_fps(part, middle) >= fps else (fits, middle)
        way_out = (
            f"use {math.ceil(n / fits)} chains of at most {fits} LEDs"
            if fits
            else "even by one LED"
        )
        if isinstance(part, SingleWirePart) and fps <= try_pio(part).fps(part, math.ceil(n / 8)):
            way_out += ", or the strands of SK6812_PIO"
        rows.append((f"{fps:g} fps", f"not reachable: {way_out}"))
    return [*rows, ("Dithering", _dither(part, n))]


def _shifter(part: Part, supply_v: float, logic_v: float) -> tuple[bool, str]:
    """Whether a level shifter is needed, and why."""
    package = package_of(part)
    high_v, limit_v = package.high_range_v(supply_v)
    if logic_v > limit_v:
        return True, f"{logic_v:g} V logic is over the input's limit of {limit_v:.3g} V"
    needed = logic_v < high_v
    why = f"{logic_v:g} V logic {'is under' if needed else 'meets'} the minimum of {high_v:.3g} V"
    return needed, f"{why} ({package.logic_note})" if package.logic_note else why


def _wiring(part: Part, supply_v: float, logic_v: float) -> Rows:
    package = package_of(part)
    needed, why = _shifter(part, supply_v, logic_v)
    pinout = "  ".join(f"{number} {pin}" for number, pin in enumerate(package.pins, 1))
    inputs = "SDI and CKI" if isinstance(part, ClockedPart) else "DIN"
    rows = [
        ("Pinout", pinout),
        ("Resistor", f"{package.resistor}, in series with {inputs}"),
        ("Level shifter", f"{'needed' if needed else 'not needed'}: {why}"),
        ("Note", package.remark),
    ]
    return [(name, text) for name, text in rows if text]


def _memory(part: Part, n: int) -> Rows:
    frame_bytes = spi_frame(part, n).size_bytes
    if isinstance(part, ClockedPart):
        ram = f"{buffer_bytes('LC8822', part, n):,} bytes of buffers"
        spidev = "any size will do: a clocked chain does not mind pauses"
    else:
        pin, spi, pio = (buffer_bytes(f"SK6812{way}", part, n) for way in ("", "_SPI", "_PIO"))
        on_an_nrf = pin + NRF52_HEAP_PER_BYTE * len(part.order) * n
        ram = f"{pin:,} bytes of buffers for SK6812 ({on_an_nrf:,} on an nRF52),"
        ram += f" {spi:,} for SK6812_SPI, {pio:,} for SK6812_PIO"
        bufsiz = bufsiz_for(frame_bytes)
        spidev = f"the default of {DEFAULT_BUFSIZ} will do"
        if bufsiz > DEFAULT_BUFSIZ:
            spidev = f"on Linux, set spidev.bufsiz={bufsiz}"
    return [("RAM", ram), ("spidev buffer", f"a frame is {frame_bytes:,} bytes; {spidev}")]


def _verdict(faults: list[str], good: str) -> Text:
    return Text(f"no: {faults[0]}", "red") if faults else Text(good, "green")


def _too_long(n: int, most_leds: float) -> list[str]:
    if n <= most_leds:
        return []
    return [f"at most {most_leds} LEDs" if most_leds else "no room in its memory"]


def _spi_verdict(part: Part, n: int, platform: str) -> Text:
    if platform not in SPI_BACKENDS:
        return Text("not modelled", "dim")
    rate_hz, faults = try_spi(part, platform)
    if platform == SAMD21:
        driver = "LC8822" if isinstance(part, ClockedPart) else "SK6812_SPI"
        faults = _too_long(n, SAMD21_LEDS[driver]) + faults
    elif isinstance(part, SingleWirePart) and platform in LONGEST_TRANSFER_BYTES:
        faults += _too_long(n, leds_in_transfer(part, platform, LONGEST_TRANSFER_BYTES[platform]))
    return _verdict(faults, f"in spec at {rate_hz / 1e6:.2f} MHz")


def _pin_verdict(part: SingleWirePart, n: int, platform: str) -> Text:
    if platform not in PIN_BACKENDS:
        return Text("none", "dim")
    most_leds = {SAMD21: SAMD21_LEDS["SK6812"], NRF52: NRF52_PIN_BYTES // len(part.order)}
    return _verdict(
        pin_faults(part, platform) + _too_long(n, most_leds.get(platform, n)), "in spec"
    )


def _pio_verdict(part: SingleWirePart, n: int, platform: str) -> Text:
    if platform != PI_5 and not platform.startswith("RP2"):
        return Text("none", "dim")
    pio = try_pio(part)
    most_leds = pio.most_leds_on_a_pi_5(part) if platform == PI_5 else n
    return _verdict(pio.faults + _too_long(n, most_leds), "in spec")


def _backends(part: Part, n: int) -> Table:
    if isinstance(part, ClockedPart):
        result = table("Platform", "LC8822")
        for platform in SPI_BACKENDS:
            result.add_row(platform, _spi_verdict(part, n, platform))
        return result
    result = table("Platform", "SK6812_SPI", "SK6812 (neopixel_write)", "SK6812_PIO")
    for platform in {**SPI_BACKENDS, **PIN_BACKENDS}:
        verdicts = _spi_verdict, _pin_verdict, _pio_verdict
        result.add_row(platform, *(verdict(part, n, platform) for verdict in verdicts))
    return result


def _suspected_pauses(part: SingleWirePart, n: int) -> Rows:
    rows = []
    for platform, (transfer_bytes, reason) in SUSPECTED_PAUSES.items():
        first = leds_in_transfer(part, platform, transfer_bytes) + 1
        if n >= first:
            length = f"from {first} LEDs" if first > 1 else "at any length"
            rows.append((f"  {platform}", f"{length}: {reason}"))
    return rows


def _supply_limit(part: Part, supply_v: float) -> str | None:
    """The part's range, if this supply is outside it."""
    lowest_v, highest_v = package_of(part).supply_v
    if lowest_v <= supply_v <= highest_v:
        return None
    return f"{lowest_v} to {highest_v} V" if lowest_v else f"at most {highest_v} V"


def _supply_v(part: Part, args: Namespace) -> float:
    return args.supply or package_of(part).usual_supply_v


def _comparison(args: Namespace) -> Table:
    result = table("Part", "Size, mm", "Wires", "Idle", "Full white", "Top fps", "Shifter", "Volts")
    for column in result.columns[2:6]:
        column.justify = "right"
    for constant in dict.fromkeys([*COMMON_STRIPS, *PARTS]):
        part = PARTS[constant]
        package, supply_v = package_of(part), _supply_v(part, args)
        top_fps = _top_fps(part, args.n)
        too_slow = args.fps and top_fps < args.fps
        shifter = "needed" if _shifter(part, supply_v, args.logic)[0] else "no"
        if _supply_limit(part, supply_v):
            shifter = "wrong supply"
        result.add_row(
            constant,
            package.size_mm,
            "2" if isinstance(part, ClockedPart) else "1",
            _current(args.n * part.idle_ma),
            _current(_white_ma(part, args.n)),
            Text(f"{'too slow ' if too_slow else ''}{top_fps:,.1f}", "red" if too_slow else ""),
            shifter,
            f"{package.usual_supply_v:g}",
        )
    return result


def main(args: Namespace, console: Console) -> int:
    part, n = args.part, args.n
    candidates = [part] if part else list(PARTS.values())
    limits = [_supply_limit(each, _supply_v(each, args)) for each in candidates]
    if all(limits):
        name = candidates[0].name
        raise UsageError(f"the {name} takes {limits[0]}, not --supply {args.supply:g}")
    logic = f"from {args.logic:g} V logic"
    if part is None:
        supply = f"at {args.supply:g} V, " if args.supply else ""
        console.print(f"A chain of {n}, {supply}{logic}", style="bold")
        comparison = _comparison(args)
        comparison.collapse_padding = True
        if console.measure(comparison).maximum >= console.width:  # so that no row takes two lines
            comparison.padding = (0, 0)
        console.print(comparison)
        console.print("Add --part for one part's supply, wiring and platforms.", style="dim")
        return 0
    supply_v = _supply_v(part, args)
    if args.max_milliamps and args.max_milliamps < n * part.idle_ma:
        raise UsageError(
            f"--max-milliamps {args.max_milliamps:g} is too low: these LEDs draw"
            f" {n * part.idle_ma:g} mA even when dark"
        )
    console.print(f"{n} x {part.name} at {supply_v:g} V, {logic}", style="bold")
    is_brief = console.is_terminal and not args.details
    sections = {
        "Power": _power(part, n, supply_v, args.max_milliamps),
        "Frame rate": _speed(part, n, args.fps),
        "Wiring": _wiring(part, supply_v, args.logic),
    }
    if not is_brief:
        sections["Memory"] = _memory(part, n)
    for title, rows in sections.items():
        shown = [(name, text) for name, text in rows if not (is_brief and name in _DETAILS)]
        console.print(title if is_brief else f"\n{title}", style="bold")
        console.print(facts(*((f"  {name:13}", text) for name, text in shown)))
    if is_brief:
        console.print("Add --details for the pinout, the memory and each platform.", style="dim")
        return 0
    console.print()
    console.print(_backends(part, n))
    if isinstance(part, SingleWirePart):
        console.print("\nSPI may pause inside a frame here (suspected, not measured)", style="bold")
        console.print(facts(*_suspected_pauses(part, n)))
    return 0
