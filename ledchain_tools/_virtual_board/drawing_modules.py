"""Stand-ins for ulab and gifio. Fonts and bitmaps come from adafruit-blinka-displayio."""

from __future__ import annotations

from importlib import import_module
from types import ModuleType
from typing import Any

from .gifio import OnDiskGif
from .pins import module


def _from_numpy(name: str) -> object:
    """numpy takes long to load, so only a program that uses ulab waits for it."""
    if name.startswith("__"):
        raise AttributeError(name)
    return getattr(import_module("numpy"), name)


def _array(values: object, dtype: Any = float) -> object:
    return import_module("numpy").array(values, dtype=dtype)  # ulab's default is always float


def drawing_modules() -> list[ModuleType]:
    numpy = module("ulab.numpy", __getattr__=_from_numpy, array=_array, float=float, bool=bool)
    return [module("ulab", numpy=numpy, __path__=[]), numpy, module("gifio", OnDiskGif=OnDiskGif)]
