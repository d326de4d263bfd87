"""A read-only look at a Linux system, or at a made-up tree that stands for one."""

from __future__ import annotations

import importlib.util
import os
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from adafruit_platformdetect import Detector


def _unmet_requirements() -> list[str]:
    from adafruit_blinka.platform_dependencies import get_missing_platform_dependencies

    return list(get_missing_platform_dependencies(Detector()))


@dataclass(frozen=True)
class System:
    root: Path
    uid: int
    gids: frozenset[int]
    has_module: Callable[[str], bool]
    python_version: tuple[int, int] = sys.version_info[:2]
    #: What Blinka finds missing or of a wrong version, as pip's requirements.
    unmet_requirements: Callable[[], list[str]] = list

    @classmethod
    def current(cls) -> System:
        posix = hasattr(os, "geteuid")
        return cls(
            Path("/"),
            os.geteuid() if posix else -1,
            frozenset([os.getegid(), *os.getgroups()] if posix else []),
            lambda name: importlib.util.find_spec(name) is not None,
            unmet_requirements=_unmet_requirements,
        )

    def path(self, path: str) -> Path:
        return self.root / path.lstrip("/")

    def read(self, path: str) -> str:
        """A file's text; nothing if it cannot be read."""
        try:
            return self.path(path).read_text(encoding="utf-8-sig", errors="replace")
        except OSError:
            return ""

    def may_write(self, path: str) -> bool:
        stat = self.path(path).stat()
        bit = 0o200 if stat.st_uid == self.uid else 0o020 if stat.st_gid in self.gids else 0o002
        return self.uid == 0 or bool(stat.st_mode & bit)

    def is_container(self) -> bool:
        markers = ("/.dockerenv", "/run/.containerenv")
        in_cgroup = re.search("docker|libpod|kubepods", self.read("/proc/1/cgroup"))
        return any(self.path(marker).exists() for marker in markers) or bool(in_cgroup)

    def boot_file(self, name: str) -> str:
        """Where a Pi's ``config.txt`` or ``cmdline.txt`` is. It moved in 2023."""
        new, old = f"/boot/firmware/{name}", f"/boot/{name}"
        return old if self.path(old).exists() and not self.path(new).exists() else new

    def boot_settings(self, sections: set[str], name: str = "config.txt") -> dict[str, str]:
        """What ``config.txt``, and the files that it includes, set for a Pi in these sections."""
        settings: dict[str, str] = {}
        applies = True
        for raw_line in self.read(self.boot_file(name)).splitlines():
            line = raw_line.partition("#")[0].strip()
            if section := re.fullmatch(r"\[(all|none|(?:pi|cm)[\w+]*)\]", line, re.IGNORECASE):
                applies = section[1].lower() in sections | {"all"}
            elif applies and line.startswith("include ") and name == "config.txt":
                included = line.split(maxsplit=1)[1]
                settings.update(self.boot_settings(sections, included) if included != name else {})
            elif applies and "=" in line:
                key, _, value = (text.strip() for text in line.partition("="))
                if key == "dtparam":  # a list of settings of its own, in which a bare name is on
                    for name_and_value in value.split(","):
                        parameter, _, setting = name_and_value.partition("=")
                        settings[f"dtparam={parameter.strip()}"] = setting.strip() or "on"
                else:
                    settings[key] = value
        return settings

    def detector(self) -> Detector:
        """Blinka's own board detection, on this tree."""
        read = self.read

        class TreeDetector(Detector):
            def get_cpuinfo_field(self, field: str) -> str | None:
                match = re.search(rf"(?im)^{field}[ \t]+:[ \t]+(.*)$", read("/proc/cpuinfo"))
                return match[1] if match else None

            def get_device_model(self) -> str | None:
                return read("/proc/device-tree/model") or None

            def get_device_compatible(self) -> str | None:
                return read("/proc/device-tree/compatible") or None

        return TreeDetector()
