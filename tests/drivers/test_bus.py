"""The bus's lock, and threads."""

import sys
import threading
import time

import pytest

import ledchain
from ledchain_tools import VirtualSPI

from ..rig import BLACK, WHITE, make_rig

spi_kinds = pytest.mark.parametrize("kind", ["SK6812_SPI", "LC8822"])


@spi_kinds
@pytest.mark.parametrize("method", ["configure", "write"])
@pytest.mark.parametrize("error", [OSError, KeyboardInterrupt])
def test_the_bus_is_unlocked_after_a_failure(kind, method, error, monkeypatch):
    def fail(*_, **__):
        raise error

    rig = make_rig(kind, 1)
    with monkeypatch.context() as patch:
        patch.setattr(rig.port, method, fail)
        with pytest.raises(error):
            rig.pixels.show()
    assert not rig.port.locked
    rig.pixels[0] = WHITE
    assert (rig.chain.colors, rig.port.locked) == ([WHITE], False)


@spi_kinds
def test_a_bus_that_stays_locked_is_an_error_after_a_second(kind, monkeypatch):
    rig = make_rig(kind, 1)
    idle_ma = rig.pixels.milliamps
    sleeps_s = []
    monkeypatch.setattr(time, "sleep", sleeps_s.append)
    rig.port.try_lock()
    with pytest.raises(RuntimeError, match="locked"):
        rig.pixels[0] = WHITE
    assert sum(sleeps_s) == pytest.approx(1)
    assert (rig.pixels[0], rig.pixels.milliamps, rig.port.locked) == (BLACK, idle_ma, True)


@spi_kinds
def test_deinit_leaves_the_callers_bus_alone(kind):
    rig = make_rig(kind, 1)
    rig.port.deinit = lambda: pytest.fail("the bus is the caller's")
    rig.pixels.deinit()
    assert not rig.port.locked


@spi_kinds
def test_something_that_is_no_bus(kind):
    with pytest.raises(TypeError, match=r"board\.SPI\(\)"):
        getattr(ledchain, kind)("D18", 1)


def run_together(*actions):
    errors = []

    def repeat(action):
        try:
            for _ in range(60):
                action()
        except Exception as error:
            errors.append(error)

    threads = [threading.Thread(target=repeat, args=[action]) for action in actions]
    interval_s = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
    finally:
        sys.setswitchinterval(interval_s)
    assert errors == []


@pytest.mark.parametrize("auto_write", [True, False])
def test_threads_never_send_a_torn_frame(kind, auto_write):
    rig = make_rig(kind, 16, auto_write=auto_write)
    pixels = rig.pixels
    actions = [
        lambda: pixels.fill((10, 20, 30)),
        lambda: pixels.__setitem__(slice(None, None, -1), [(40, 50, 60)] * 16),
        lambda: setattr(pixels, "max_milliamps", None if pixels.max_milliamps else 9000),
        pixels.show,
    ]
    if kind == "LC8822":
        actions.append(lambda: setattr(pixels, "current", 32 - pixels.current))
    run_together(*actions)
    assert len(rig.chain.frames) >= 60
    for frame in rig.chain.frames:
        assert set(frame.colors) in ({BLACK}, {(10, 20, 30)}, {(40, 50, 60)})
        assert len(set(frame.levels or [0])) == 1
    assert rig.chain.violations == []


def test_two_chains_on_one_bus_take_turns():
    class SlowFlag(VirtualSPI):
        """Blinka's lock is a plain flag; here its gap is wide open."""

        def try_lock(self):
            was_locked = self.locked
            time.sleep(0.0001)
            self.locked = True
            return not was_locked

        def write(self, buffer):
            time.sleep(0.0001)
            rates.add((len(buffer), self.frequency))
            super().write(buffer)

    rates = set()
    spi = SlowFlag(None)
    run_together(ledchain.LC8822(spi, 1).show, ledchain.SK6812_SPI(spi, 1).show)
    assert rates == {(17, 4_000_000), (96, 3_300_000)}
