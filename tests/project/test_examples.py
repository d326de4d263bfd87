"""Every example runs, lights something, and breaks no rule. pytest itself runs the pytest one."""

import re
import time
from contextlib import suppress

import pytest

from ledchain import parts
from ledchain_tools import ClockedChain, SingleWireChain, VirtualSPI

from ..boards import ROOT
from ..linux.machine import PI_4, on
from ..rig import readme_example, run_command

EXAMPLES = sorted(set((ROOT / "examples").glob("*.py")) - {ROOT / "examples/ledchain_pytest.py"})


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_example(example):
    assert example.name.startswith("ledchain_")
    result = run_command(
        "run", example, "--colors", "--frames", 1 if "finder" in example.name else 3
    )
    assert result.returncode == 0 and "broken" not in result.stderr
    assert re.search("#(?!000000)", result.stdout)


def test_the_readmes_example(tmp_path):
    program = tmp_path / "code.py"
    program.write_text(readme_example())
    lines = run_command("run", program, "--colors").stdout.splitlines()
    assert lines[-1].startswith("#320000 #001932")  # v x 51 >> 8


@pytest.mark.parametrize("name", ["README", "simpletest", "spi_simpletest", "lc8822_simpletest"])
@on(PI_4)
def test_the_first_examples_run_as_written_on_a_pi(pi, name):
    def sleep_until_lit(seconds, sleep=time.sleep):
        if seconds >= 0.02:
            raise SystemExit
        sleep(seconds)

    time.sleep = sleep_until_lit
    path = ROOT / f"examples/ledchain_{name}.py"
    with suppress(SystemExit):
        exec(readme_example() if name == "README" else path.read_text(), {})
    if name == "simpletest":
        assert pi.sent[18] == [bytes([0, 50, 0]) * 8]
        return
    spi = VirtualSPI(ClockedChain() if "lc8822" in name else SingleWireChain(part=parts.WS2812B))
    spi.try_lock(), spi.configure(baudrate=3_289_473), spi.write(pi.transfers[-1]), spi.unlock()
    assert spi.chain.colors[0][0] and spi.chain.violations == []
