"""Rows of numbers in a temporary file, to be read again without taking memory."""

from __future__ import annotations

import tempfile
import weakref
from array import array
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

BLOCK_ROWS = 4096


class Spool:
    def __init__(self, typecode: str, width: int) -> None:
        self._typecode = typecode
        self._width = width
        self._file = tempfile.TemporaryFile()  # noqa: SIM115 - it lives as long as the spool
        weakref.finalize(self, self._file.close)

    def extend(self, rows: Iterable[Iterable[float]]) -> None:
        array(self._typecode, chain.from_iterable(rows)).tofile(self._file)

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        return chain.from_iterable(zip(*[iter(block)] * self._width) for block in self._blocks())

    def column(self, place: int) -> Iterator[Any]:
        return chain.from_iterable(block[place :: self._width] for block in self._blocks())

    def _blocks(self) -> Iterator[array[Any]]:
        position, rows = 0, 4 * BLOCK_ROWS // self._width + 1
        while True:
            block = array(self._typecode)
            self._file.seek(position)  # another reader may have moved it
            block.frombytes(self._file.read(rows * self._width * block.itemsize))
            if not block:
                return
            position = self._file.tell()
            yield block
