"""Opens the drivers for a command's outputs: real ones, and virtual ones to draw."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Any

import ledchain
from ledchain._chain import Chain
from ledchain_cpython.raspberry_pi import is_pi_5

from .._chips.chain import Frame, VirtualChain
from .._chips.ports import VirtualSPI
from .._drawing.terminal import UsageError
from .._hardware.platforms import spi_driver, virtual_chain
from .._network.outputs import Output
from .._virtual_board.wiring import show_tint, sleep_until
from .output_options import SPI, Wanted, any_are_real

_MOST_STRANDS = 8


class _PacedSPI(VirtualSPI):
    """A write takes as long as on the wire, so a preview has the frame rate of real LEDs."""

    def write(self, buffer: Any, *, start: int = 0, end: int | None = None) -> None:
        start_s = time.monotonic()
        super().write(buffer, start=start, end=end)
        sleep_until(start_s + 8 * len(self.last_write) / self.real_rate_hz)


@dataclass
class _Model:
    """A virtual chain, and the driver that sends to it."""

    chain: VirtualChain
    driver: Chain


class Leds:
    """``settings`` are the drivers'. With ``mirrors``, real outputs get a virtual chain too."""

    def __init__(
        self, wanted: list[Wanted], mirrors: bool, is_paced: bool, **settings: Any
    ) -> None:
        self._wanted = wanted
        self._mirrors = mirrors
        self._is_paced = is_paced and not any_are_real(wanted)
        self._settings = {"auto_write": False, **settings}
        self._models: dict[Chain, _Model] = {}
        self.outputs: list[Output] = []
        self.real_chains: list[Chain] = []
        #: What there is to draw, by name.
        self.virtual_chains: dict[str, VirtualChain] = {}

    @contextmanager
    def opened(self) -> Iterator[None]:
        """Real LEDs are blanked at the end. What the platform refuses becomes one line."""
        outputs: dict[Wanted, Output] = {}
        for number, each in enumerate(self._wanted, 1):
            if each.place is None:
                is_longest = each is max(self._wanted, key=lambda each: each.n)
                bus_type = _PacedSPI if self._is_paced and is_longest else VirtualSPI
                model = self._new_model(f"Output {number}", each, each.n, bus_type)
                self._models[model.driver] = model
                outputs[each] = Output(model.driver, **each.wiring)
        try:
            with ExitStack() as stack:
                for group, driver in self._real_drivers():
                    self.real_chains.append(stack.enter_context(driver))
                    start = 0
                    for each in group:
                        outputs[each] = Output(driver, start=start, n=each.n, **each.wiring)
                        start += each.n
                    if self._mirrors:
                        name = ", ".join(str(each.place) for each in group)
                        self._models[driver] = self._new_model(
                            name, group[0], len(driver), VirtualSPI
                        )
                self.outputs = [outputs[each] for each in self._wanted]
                yield
        except BrokenPipeError:
            raise
        except (ImportError, OSError, RuntimeError, TypeError, ValueError) as error:
            raise UsageError(f"{error}. 'ledchain doctor' says more") from error

    def mirror(self) -> None:
        """Show on the virtual chains what the real ones were last given."""
        for chain, model in self._models.items():
            if model.driver is not chain:
                model.driver.max_milliamps = chain.max_milliamps
                model.driver[:] = chain[:]
                model.driver.show()

    def line(self) -> str:
        """Every output's LEDs in the order of its wire, as ``--colors`` prints them."""
        texts = []
        for output, each in zip(self.outputs, self._wanted):
            shown = self._models[output.chain].chain.shown
            leds = slice(output.start, output.start + each.n)
            texts.append(str(Frame(shown.colors[leds], shown.levels and shown.levels[leds])))
        return " ".join(texts)

    def _options_for(self, each: Wanted) -> dict[str, Any]:
        options = {"part": each.part, "pixel_order": each.order, **self._settings}
        if not each.has_white:
            options.pop("white_from_rgb", None)
        return options

    def _new_model(self, name: str, each: Wanted, n: int, bus_type: type[VirtualSPI]) -> _Model:
        try:
            chain = virtual_chain(each.part, n, pixel_order=each.order, on_frame=lambda _: None)
            driver = spi_driver(spi=bus_type(chain), n=n, **self._options_for(each))
        except ValueError as error:
            raise UsageError(str(error)) from error
        show_tint(driver, chain)
        self.virtual_chains[name if len(self._wanted) > 1 else "Virtual chain"] = chain
        return _Model(chain, driver)

    def _real_drivers(self) -> Iterator[tuple[list[Wanted], Chain]]:
        """Each driver, with the outputs that it sends."""
        places = {each: _on_board(each.place) for each in self._wanted if each.place is not None}
        pins = {each: pin for each, pin in places.items() if each.place != SPI}
        for each in places.keys() - pins.keys():
            yield [each], spi_driver(spi=places[each](), n=each.n, **self._options_for(each))
        if not (pins and is_pi_5()):
            for each, pin in pins.items():
                yield [each], ledchain.SK6812(pin, each.n, **self._options_for(each))
            return
        for group in _consecutive(pins):
            lengths, options = [each.n for each in group], self._options_for(group[0])
            yield (
                group,
                ledchain.SK6812_PIO(pins[group[0]], sum(lengths), strands=lengths, **options),
            )


def _on_board(name: str) -> Any:
    import board

    if not hasattr(board, name) or (name != SPI and callable(getattr(board, name))):
        meant = "D" + name.removeprefix("GPIO").removeprefix("GP").removeprefix("BCM")
        advice = f"did you mean {meant}?" if hasattr(board, meant) else "run 'ledchain doctor'"
        raise UsageError(f"this board has no {name}: {advice}")
    return getattr(board, name)


def _consecutive(pins: dict[Wanted, Any]) -> list[list[Wanted]]:
    """The outputs in groups that one state machine can send."""
    groups: list[list[Wanted]] = []
    for each in sorted(pins, key=lambda each: pins[each].id):
        last = groups[-1][-1] if groups else each
        is_alike = last.part == each.part and last.wire_order == each.wire_order
        follows = is_alike and pins[last].id + 1 == pins[each].id
        if not follows or len(groups[-1]) == _MOST_STRANDS:
            groups.append([])
        groups[-1].append(each)
    return groups
