import pytest


@pytest.fixture(autouse=True)
def _needs_its_emulator(request):
    """A test has a ``board``, or its module has a ``BOARD``."""
    has_board = "board" in request.fixturenames
    board = request.getfixturevalue("board") if has_board else request.module.BOARD
    if reason := board.what_is_missing():
        pytest.skip(reason)
