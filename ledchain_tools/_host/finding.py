"""One line of the doctor's report."""

from __future__ import annotations

import shlex
import sys
from dataclasses import dataclass

PYTHON = shlex.quote(sys.executable)


@dataclass(frozen=True)
class Finding:
    status: str  # ok, note or fix
    topic: str
    text: str
    fix: tuple[str, ...] = ()


def not_in_container(topic: str, device: str) -> Finding:
    text = f"this container was started without {device}"
    return Finding("fix", topic, text, (f"start it with: docker run --device {device} ...",))
