import pytest

from . import emulator, samd21


@pytest.fixture(autouse=True)
def _needs_its_emulator(request):
    if reason := (samd21 if "samd21" in request.module.__name__ else emulator).what_is_missing():
        pytest.skip(reason)
