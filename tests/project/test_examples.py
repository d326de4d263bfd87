"""Every example runs, lights something, and breaks no rule. pytest itself runs the pytest one."""

import re

import pytest

from ..boards import ROOT
from ..rig import run_command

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
    readme = (ROOT / "README.rst").read_text(encoding="utf-8")
    program = tmp_path / "code.py"
    program.write_text(re.sub("(?m)^    ", "", re.search(r"python\n\n((?: .*\n|\n)+)", readme)[1]))
    lines = run_command("run", program, "--colors").stdout.splitlines()
    assert lines[-1].startswith("#320000 #001932")  # v x 51 >> 8
