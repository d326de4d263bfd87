"""Tests that multicast or listen on every address run in a network of their own."""

import functools
import shutil
import subprocess
import sys
import time

import pytest

from ..runtimes import ROOT
from .conftest import channels_of


def in_own_network(test):
    """Only loopback exists there at first."""

    @functools.wraps(test)
    def run():
        unshare = ["unshare", "--map-root-user", "--net"]
        has_tools = shutil.which("unshare") and shutil.which("ip")
        if not has_tools or subprocess.run([*unshare, "true"], capture_output=True).returncode:
            pytest.skip("this system makes no network namespaces")
        setup = 'ip link set lo up && ip route add 224.0.0.0/4 dev lo src 127.0.0.1 && exec "$@"'
        script = f"from {test.__module__} import {test.__name__} as test; test.__wrapped__()"
        command = [*unshare, "sh", "-c", setup, "sh", sys.executable, "-c", script]
        result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=100)
        assert result.returncode == 0, result.stderr

    return run


def wait_for(receiver, rig, channels):
    end_s = time.monotonic() + 30
    while channels_of(rig.chain) != channels and time.monotonic() < end_s:
        receiver.poll(0.1)
    assert channels_of(rig.chain) == channels, receiver.status
