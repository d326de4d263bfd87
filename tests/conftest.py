import os
import subprocess
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from ledchain_tools._commands.cli import main

from .rig import KINDS

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(params=KINDS, scope="session")
def kind(request):
    """Each driver's name in turn."""
    return request.param


def _outside_folder(variable, contents):
    if not os.environ.get(variable):
        pytest.skip(f"{variable} names no folder of {contents}")
    return Path(os.environ[variable])


@pytest.fixture
def captures():
    return _outside_folder("LEDCHAIN_CAPTURES", "real captures")


@pytest.fixture
def shapes():
    return _outside_folder("LEDCHAIN_SHAPES", "real maps and palettes")


@pytest.fixture
def captured_packets():
    return _outside_folder("LEDCHAIN_PACKETS", "packets from real senders")


@pytest.fixture
def check(tmp_path, capsys):
    """Runs ledchain check on a file with this content."""

    def check(content, *options, part="sk6812-mini-e"):
        path = tmp_path / "capture"
        if content is not None:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        status = main(["check", str(path), *["--part", part] * bool(part), *map(str, options)])
        return subprocess.CompletedProcess([], status, *capsys.readouterr())

    return check
