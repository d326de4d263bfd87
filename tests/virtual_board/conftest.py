import pytest

IMPORTS = "import time, board, busio, digitalio, ledchain\n"


@pytest.fixture
def program(tmp_path):
    def program(source):
        path = tmp_path / "code.py"
        path.write_text(IMPORTS + source)
        return path

    return program
