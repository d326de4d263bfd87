"""The recipes, each with the real library that it uses. KMK's is among the firmware's tests."""

import json
import os
import queue
import runpy
import shutil
import signal
import socket
import subprocess
import sys
import threading
import time

import pytest

from ledchain import parts
from ledchain_tools import SingleWireChain, VirtualSPI

from ..linux.machine import PI_4, on
from ..rig import run_command
from ..runtimes import ROOT

EXAMPLES = ROOT / "examples"
MOSQUITTO = shutil.which("mosquitto", path=os.pathsep.join([os.environ["PATH"], "/usr/sbin"]))


def test_asyncio_fades_out_at_a_press():
    options = ["--colors", "--frames", 26, "--input", "GP2=0@0.1"]
    frames = run_command("run", EXAMPLES / "ledchain_asyncio.py", *options).stdout.splitlines()
    reds = [int(frame[1:3], 16) for frame in frames]
    assert reds == sorted(reds, reverse=True) and (reds[0], reds[-1]) == (255, 0)


def adalight(value, name=b"Ada", ending=b""):
    return name + b"\0\x3b\x6e" + bytes([value]) * 180 + ending


def run_adalight(folder, stream, frames):
    """pyserial, on a pseudo-terminal, has the interface of the firmware's usb_cdc.Serial."""
    (folder / "usb_cdc.py").write_text(
        "import os, pty, serial\nsender, port = pty.openpty()\n"
        f"data = serial.Serial(os.ttyname(port))\nos.write(sender, {stream!r})\n"
    )
    shutil.copy(EXAMPLES / "ledchain_adalight.py", folder)
    result = run_command("run", folder / "ledchain_adalight.py", "--colors", "--frames", frames)
    return [set(line.split()) for line in result.stdout.splitlines()], result.stderr


needs_a_pty = pytest.mark.skipif(sys.platform == "win32", reason="no pseudo-terminals")


@needs_a_pty
@pytest.mark.parametrize("lost", [slice(0, 1), slice(2, 9), slice(50, 53), slice(20, 150)])
def test_adalight_finds_its_place_after_lost_bytes(tmp_path, lost):
    damaged = bytearray(adalight(2))
    del damaged[lost]
    stream = b"noise" + adalight(1) + damaged + adalight(3) + adalight(4) + adalight(5)
    frames, _ = run_adalight(tmp_path, stream, 4)
    assert [frames[0], *frames[2:]] == [{"#010101"}, {"#040404"}, {"#050505"}]


@needs_a_pty
def test_adalight_takes_hyperhdrs_frames_and_names_a_wrong_length(tmp_path):
    stream = (b"Awa\0\x1d\x48" + bytes(93)) * 4 + adalight(1, b"Awa", b"xyz")
    stream += adalight(2, b"AwA", b"calbxyz") + adalight(3, b"Awa", b"xyz")
    frames, words = run_adalight(tmp_path, stream, 3)
    assert frames == [{"#010101"}, {"#020202"}, {"#030303"}]
    assert set(words.splitlines()) == {"The sender has 30 LEDs, and this program has N = 60"}


@pytest.mark.skipif(not MOSQUITTO, reason="mosquitto is not installed")
@on(PI_4)
def test_home_assistant(pi):
    import paho.mqtt.client as mqtt

    def shown():
        spi = VirtualSPI(SingleWireChain(60, part=parts.WS2812B))
        spi.try_lock(), spi.configure(baudrate=3_289_473), spi.write(pi.transfers[-1])
        return set(spi.chain.colors)

    def next_on(topic):
        return next(
            m.payload for m in iter(lambda: heard.get(timeout=20), None) if m.topic == topic
        )

    def be_home_assistant():
        try:
            light = json.loads(next_on("homeassistant/light/ledchain_shelf/config"))
            assert light["flash"] is light["transition"] is False
            assert next_on(light["availability_topic"]) == b"online"
            assistant.publish(light["command_topic"], "[not a command")
            for command in (
                {"state": "ON", "color": {"r": 255, "g": 0, "b": 0}},
                {"state": "ON", "brightness": 128},
                {"state": "ON", "brightness": 3},
                {"state": "OFF"},
                {"state": "ON"},
            ):
                assistant.publish(light["command_topic"], json.dumps(command))
                assert command.items() <= json.loads(next_on(light["state_topic"])).items()
                seen.append(shown())
        finally:
            os.kill(os.getpid(), signal.SIGTERM)

    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    heard, seen = queue.Queue(), []
    # With no configuration, it listens only on loopback.
    with subprocess.Popen([MOSQUITTO, "-p", str(port)], stderr=subprocess.DEVNULL) as broker:
        try:
            assistant = mqtt.Client(mqtt.CallbackAPIVersion.VERSION2)
            assistant.on_message = lambda client, _, message: heard.put(message)
            is_subscribed = threading.Event()
            assistant.on_connect = lambda *_: assistant.subscribe("#")
            assistant.on_subscribe = lambda *_: is_subscribed.set()
            time.sleep(0.2)  # or the first try fails, and the second comes a second later
            assistant.connect_async("127.0.0.1", port), assistant.loop_start()
            assert is_subscribed.wait(20)
            threading.Thread(target=be_home_assistant, daemon=True).start()
            sys.argv[1:] = [f"127.0.0.1:{port}"]
            with pytest.raises(SystemExit):
                runpy.run_path(str(EXAMPLES / "ledchain_home_assistant.py"))
        finally:
            broker.kill()
    # Gamma 2.2 makes 128 into 56.
    assert [*seen, shown()] == [{(red, 0, 0)} for red in (255, 56, 1, 0, 1, 0)]
