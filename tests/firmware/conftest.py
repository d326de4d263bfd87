import pytest

from . import emulator


@pytest.fixture(autouse=True)
def _needs_the_emulator():
    if reason := emulator.what_is_missing():
        pytest.skip(reason)
