"""The pi extra, against what Blinka's ``import board`` asks for."""

from importlib.metadata import requires
from types import SimpleNamespace

import pytest
from adafruit_blinka.platform_dependencies import get_platform_dependencies
from packaging.requirements import Requirement


@pytest.mark.parametrize(
    ("machine", "is_pi_5"), [("aarch64", True), ("aarch64", False), ("armv7l", False)]
)
def test_blinka_has_nothing_left_to_ask_for(machine, is_pi_5):
    system = {
        "extra": "pi",
        "sys_platform": "linux",
        "platform_machine": machine,
        "python_version": "3.11",
    }
    ours = map(Requirement, requires("circuitpython-ledchain"))
    installed = {each.name for each in ours if each.marker and each.marker.evaluate(system)}
    board = SimpleNamespace(any_raspberry_pi=True, any_raspberry_pi_5_board=is_pi_5)
    asked = get_platform_dependencies(SimpleNamespace(board=board), (3, 11))
    assert {Requirement(text).name for _, text in asked} <= installed
