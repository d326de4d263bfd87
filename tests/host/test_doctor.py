"""ledchain doctor, on made-up system trees."""

import os
import sys

import pytest

from ledchain import parts
from ledchain_tools._commands.cli import main
from ledchain_tools._host.diagnosis import diagnose
from ledchain_tools._host.system import System

from ..rig import run_command

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the trees have Unix permissions")

CONFIG, CMDLINE = "boot/firmware/config.txt", "boot/firmware/cmdline.txt"
BUFSIZ = "sys/module/spidev/parameters/bufsiz"
PI_4 = {
    "proc/cpuinfo": "Revision\t: c03114\n",
    "proc/device-tree/model": "Raspberry Pi 4 Model B Rev 1.4\0",
    "proc/device-tree/compatible": "raspberrypi,4-model-b\0brcm,bcm2711\0",
}
PI_5 = {
    "proc/cpuinfo": "Revision\t: d04170\n",
    "proc/device-tree/model": "Raspberry Pi 5 Model B Rev 1.0\0",
    "proc/device-tree/compatible": "raspberrypi,5-model-b\0brcm,bcm2712\0",
    "dev/spidev10.0": "",
}
PC = {"proc/cpuinfo": "vendor_id\t: GenuineIntel\nmodel name\t: Intel(R) Core(TM)\n"}
SPI = {"dev/spidev0.0": ""}
STRANGER = 54321


@pytest.fixture
def doctor(tmp_path):
    def doctor(files, *, n=1024, part=parts.SK6812_MINI_E, installed=False, uid=STRANGER, gids=()):
        for name, text in files.items():
            path = tmp_path / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
            path.chmod(0o660)
        before = sorted((path, path.lstat().st_mtime_ns) for path in tmp_path.rglob("*"))
        unmet = ["gpiod>=2.2.2,<3"].copy if not installed else list
        findings = diagnose(
            System(tmp_path, uid, frozenset(gids), lambda _: installed, (3, 11), unmet),
            part,
            n,
        )
        assert sorted((path, path.lstat().st_mtime_ns) for path in tmp_path.rglob("*")) == before
        assert all(finding.fix for finding in findings if finding.status != "ok")
        return {f.topic: " ".join([f"{f.status}:", f.text, *f.fix]) for f in findings}

    return doctor


def to_fix(findings):
    return [topic for topic, text in findings.items() if text.startswith("fix")]


def test_a_fresh_pi_4(doctor):
    findings = doctor(PI_4)
    assert "RASPBERRY_PI_4B" in findings["Board"]
    assert "pip install rpi_ws281x" in findings["neopixel_write"]
    assert "sudo" in findings["Root"]
    assert "407 ns" in findings["Pulses"]
    assert "raspi-config nonint do_spi 0" in findings["SPI"]
    assert "spidev.bufsiz=12416" in findings["spidev.bufsiz"]
    assert "core_freq=500 core_freq_min=500" in findings["Core clock"]


def test_a_pi_4_that_is_ready(doctor):
    files = {**PI_4, **SPI, BUFSIZ: "12416\n", CONFIG: "[pi4]\ncore_freq_min=500 # LEDs\n"}
    assert to_fix(doctor(files, installed=True, gids=[os.getegid()])) == []


@pytest.mark.parametrize(
    ("config", "pinned"),
    [
        ("force_turbo=1", True),
        ("core_freq=250\r\ncore_freq_min=250\r\n", True),
        ("include extra.txt", True),
        ("core_freq=500", False),
        ("#core_freq_min=500", False),
        ("[pi5]\ncore_freq_min=500\n[all]", False),
    ],
)
def test_the_core_clock(doctor, config, pinned):
    findings = doctor({**PI_4, CONFIG: config, "boot/firmware/extra.txt": "core_freq_min=500"})
    assert findings["Core clock"].startswith("ok") == pinned


@pytest.mark.parametrize(
    ("files", "step"),
    [
        ({"boot/cmdline.txt": "quiet"}, "one line in /boot/cmdline.txt"),
        ({CMDLINE: "quiet spidev.bufsiz=8192"}, "change spidev.bufsiz=8192 to spidev.bufsiz=12416"),
        ({CMDLINE: "quiet spidev.bufsiz=65536"}, "already, so only sudo reboot"),
        ({CMDLINE: "rootwait,spidev.bufsiz=32768"}, "with a space and no comma"),
        ({CMDLINE: "spidev.bufsiz=32768,rootwait"}, "with a space and no comma"),
        ({CMDLINE: "quiet spidev.bufsiz = 32768"}, "as a word of its own"),
        ({CMDLINE: "quiet\nspidev.bufsiz=32768"}, "only the first line"),
    ],
)
def test_the_fix_for_bufsiz_fits_the_command_line(doctor, files, step):
    assert step in doctor({**PI_4, BUFSIZ: "4096", **files})["spidev.bufsiz"]


def test_spi_without_permission(doctor):
    findings = doctor({**PI_4, **SPI, "etc/group": f"spi:x:{os.getegid()}:\n"})
    assert "usermod -aG spi" in findings["SPI"]
    assert doctor({}, uid=0)["SPI"].startswith("ok")


def test_a_pi_5(doctor):
    findings = doctor(PI_5, n=60)
    assert "pip install Adafruit-Blinka-Raspberry-Pi5-Neopixel" in findings["neopixel_write"]
    assert to_fix(findings) == ["Pins", "neopixel_write", "PIO", "SPI"]
    assert "Root" not in findings and "Pulses" not in findings
    assert "udev" in doctor({"dev/pio0": ""})["PIO"]


def test_the_pio(doctor, tmp_path):
    assert "SK6812_PIO does not work here use SK6812_SPI" in doctor(PI_4)["PIO"]
    findings = doctor({**PI_5, **SPI, "dev/pio0": "", "dev/ttyAMA0": ""}, uid=0)
    assert findings["PIO"].startswith("ok") and "State machines" not in findings
    assert "SPI0 has D8, D9, D10, D11; UART0 has D14, D15" in findings["PIO pins"]
    (tmp_path / "proc/77/fd").mkdir(parents=True)
    for number in range(4):
        (tmp_path / f"proc/77/fd/{number}").symlink_to("/dev/pio0")
        text = doctor({"proc/77/comm": "python\n"})["State machines"]
        assert f"{number + 1} of the 4 may be in use, by python (process 77)" in text
        assert text.startswith("fix" if number == 3 else "note")


def test_why_the_pio_is_missing(doctor):
    text = doctor(PI_5)["PIO"]
    assert "kernel lacks the driver" in text and "full-upgrade" in text
    text = doctor({"sys/module/rp1_pio/refcnt": "0"})["PIO"]
    assert "firmware is too old" in text and "sudo rpi-eeprom-update -a" in text


@pytest.mark.parametrize(
    ("files", "is_taken"),
    [
        ({CONFIG: "dtparam=spi=on,i2s=on"}, True),
        ({CONFIG: "dtoverlay=hifiberry-dac\ndtoverlay=vc4-kms-v3d"}, True),
        ({CONFIG: "dtoverlay=max98357a,sdmode-pin=4"}, True),
        ({"sys/bus/platform/devices/1f000a0000.i2s/uevent": ""}, True),
        ({CONFIG: "#dtparam=i2s=on\ndtparam=audio=on\ndtoverlay=vc4-kms-v3d"}, False),
        ({CONFIG: "dtparam=i2s=off\n[pi3]\ndtoverlay=iqaudio-dac"}, False),
    ],
)
@pytest.mark.parametrize("pi", [PI_4, PI_5], ids=["Pi 4", "Pi 5"])
def test_an_i2s_sound_card(doctor, pi, files, is_taken):
    assert ("an I2S sound card has D18, D19, D20" in str(doctor({**pi, **files}))) == is_taken


def test_an_lc8822_needs_only_the_bus(doctor):
    assert to_fix(doctor(PI_4, part=parts.LC8822_2020, installed=True)) == ["SPI"]


def test_a_pc(doctor):
    findings = doctor(PC)
    assert "GENERIC_LINUX_PC" in findings["Board"] and "ledchain run" in findings["Board"]
    assert to_fix(findings) == ["Board"]


def test_the_command_runs_where_blinka_has_no_packages():
    result = run_command("doctor", BLINKA_FORCEBOARD="RASPBERRY_PI_4B", BLINKA_FORCECHIP="BCM2XXX")
    assert (result.returncode, result.stderr) == (0, "")
    assert "RASPBERRY_PI_4B" in result.stdout and "Core clock" in result.stdout


@pytest.mark.parametrize(
    ("files", "clashes"),
    [
        ({CONFIG: "dtparam=audio=on\ndtparam=spi=on"}, True),
        ({CONFIG: "dtparam=spi=on,audio"}, True),
        ({"proc/modules": "snd_bcm2835 24576 1 - Live\n"}, True),
        ({CONFIG: "dtparam=audio=on\n[pi4]\ndtparam=audio=off"}, False),
        ({CONFIG: "#dtparam=audio=on"}, False),
        ({**PI_5, CONFIG: "dtparam=audio=on"}, False),
    ],
)
def test_on_board_audio(doctor, files, clashes):
    assert ("blacklist snd_bcm2835" in doctor({**PI_4, **files}).get("Audio", "")) == clashes


@pytest.mark.parametrize(
    ("version", "is_debians", "is_accepted"),
    [
        ("1.6.3", False, False),
        ("2.2.0", False, False),
        ("2.2.0", True, True),
        ("2.10", False, True),
    ],
)
def test_gpiod_is_judged_by_blinka(monkeypatch, tmp_path, capsys, version, is_debians, is_accepted):
    (tmp_path / "gpiod.py").touch()
    (tmp_path / f"gpiod-{version}.dist-info").mkdir()
    (tmp_path / f"gpiod-{version}.dist-info/METADATA").write_text(f"Version: {version}\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(
        "adafruit_blinka._gpiod_compat.is_supported_system_gpiod", lambda: is_debians
    )
    monkeypatch.setenv("BLINKA_FORCEBOARD", "RASPBERRY_PI_5")
    monkeypatch.setenv("BLINKA_FORCECHIP", "BCM2XXX")
    assert main(["doctor"]) == 0
    assert ("gpiod has a wrong version" not in capsys.readouterr().out) == is_accepted


def test_a_container_without_devices(doctor):
    findings = doctor({**PI_5, ".dockerenv": ""}, installed=True)
    for topic, device in ("SPI", "spidev0.0"), ("GPIO", "gpiochip0"), ("PIO", "pio0"):
        assert f"docker run --device /dev/{device}" in findings[topic]


def test_a_chain_that_a_pi_4_would_cut(doctor):
    assert "SPI frame" not in doctor(PI_4, n=5455)
    assert "65532" in doctor(PI_4, n=5456)["SPI frame"]


def test_a_u2if_adapter_is_sent_to_a_pin(doctor, monkeypatch):
    monkeypatch.setenv("BLINKA_FORCEBOARD", "PICO_U2IF")
    findings = doctor(PC, n=8)
    assert findings["neopixel_write"].startswith("ok")
    assert "refuses it use SK6812 on a pin" in findings["SPI frame"]


def test_a_board_that_blinka_detects_and_cannot_import(doctor):
    findings = doctor(
        {
            "proc/device-tree/model": "OrangePi Zero3\0",
            "proc/device-tree/compatible": "xunlong,orangepi-zero3\0allwinner,sun50i-h618\0",
        }
    )
    assert "ORANGE_PI_ZERO_3" in findings["Board"] and "'import board' fails" in findings["Board"]
    assert to_fix(findings)[:2] == ["Board", "SPI"]


@pytest.mark.parametrize("devices", [{}, SPI])
def test_a_jetson_is_sent_to_jetson_io(doctor, devices):
    compatible = "nvidia,p3449-0000-b00+p3448-0000-b00\0nvidia,jetson-nano\0nvidia,tegra210\0"
    findings = doctor({"proc/device-tree/compatible": compatible, **devices})
    assert findings["Board"].startswith("ok") and "jetson-io.py" in findings["SPI pins"]
