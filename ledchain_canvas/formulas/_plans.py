"""Keeps the plans of the formulas that are in use. Formulas that are equal share one."""

import gc

from micropython import const

from .._arrays import IS_ULAB, tidy_heap
from .._clock import clock
from .._shape import FULL, Shape
from ._formula import TIME, sum_of
from ._moving_distance import Ruler
from ._planner import Plan
from ._steps import Register, new_words
from ._sums import BY_TIME, UNIT, Dial, alone, new_part, plus, scaled, shifted

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from array import array
    from collections.abc import Callable
    from typing import Any

    from .._arrays import Array
    from .._look_up import PlaneLookUp
    from .._numbers import PerPixel
    from ._sums import Sum

_FRAMES_TO_KEEP_A_PLAN = const(4)
_ROOMY_HEAP_BYTES = const(40_000)
_MOST_PLANS = const(48)
_PLANNING_FRAMES_TO_WARN = const(5)
_MOST_OFFSET = const(1 << 24)


class _Kept:
    """What was made for a key, and the frame that last used it."""

    def __init__(self, key: "tuple[Any, ...]", plan: "Any") -> None:
        self.key, self.plan, self.frame = key, plan, clock.frames_shown


class Plans:
    """The plans of the pictures that share a scratch, with the workspace that they run in.

    A shape is given as a ``Points``, or as the width and the height of a grid.
    """

    milliseconds = 0
    _last_planning_frame = -2
    _planning_frames = 0
    _has_warned = False

    def __init__(self, look_up: "PlaneLookUp", spare_bytes: memoryview) -> None:
        self.look_up, self.spare_bytes = look_up, spare_bytes
        self._register_buffers: "list[object]" = []
        self._registers: "dict[tuple[int, int, int], Register]" = {}
        self._rulers: "dict[object, Ruler]" = {}
        self._kept: "list[_Kept]" = []
        self._offset = Dial()

    def register(self, k: int, width: int, height: int) -> Register:
        while len(self._register_buffers) <= k:
            self._register_buffers.append(new_words(self.look_up.band_pixels))
        if (k, width, height) not in self._registers:
            self._registers[k, width, height] = Register(self._register_buffers[k], width, height)
        return self._registers[k, width, height]

    def ruler(self, shape: Shape, pixels: range, width: int, height: int) -> Ruler:
        key = (shape.width, shape.height) if shape.is_grid else shape, pixels.start
        if key not in self._rulers:
            self._rulers[key] = Ruler(shape, pixels, width, height)
        return self._rulers[key]

    def for_positions(
        self, formula: "PerPixel", shape: "Any", is_cyclic: bool, offset: int
    ) -> Plan:
        """The plan for each pixel's position in a palette."""
        steps_in_one = 256 if is_cyclic else 255
        offset = offset % 256 if is_cyclic else min(max(offset, -_MOST_OFFSET), _MOST_OFFSET)
        self._offset.value = (offset + _MOST_OFFSET) * FULL // 256 if offset else 0
        key = "positions", sum_of(formula), shape, steps_in_one, offset != 0
        return self._plan_for(key, self._plan_positions)

    def for_shades(self, brightness: "PerPixel", shape: "Any") -> Plan:
        """The plan for how much of each pixel's light is taken away."""
        return self._plan_for(("shades", sum_of(brightness), shape), self._plan_shades)

    def samples(
        self, x: object, y: object, shape: "Any", width: int, height: int, row_length: int
    ) -> "array[int]":
        """For ``stretch``: each pixel's index in a source, whose rows start so far apart."""
        from ._samples import samples_for, sums_for

        key = "samples", sums_for(x, y), shape, width, height, row_length
        return self._plan_for(key, samples_for)

    def run(self, plan: Plan) -> "Array":
        """A byte for each pixel, which lasts until the next plan is run."""
        self.milliseconds = TIME.milliseconds
        for step, first, second in plan.steps:
            step(first, second)
        return plan.results

    def _plan_positions(
        self, total: "Sum", shape: Shape, steps_in_one: int, has_offset: bool
    ) -> Plan:
        if has_offset:  # it may change in each frame, so it is a dial, and not a number
            high = 2 * _MOST_OFFSET * UNIT // 256
            dial = alone(new_part("dial", detail=self._offset, high=high, varies=BY_TIME))
            total = plus(total, scaled(shifted(dial, -high // 2), 256, steps_in_one))
        return Plan(new_part("wrap" if steps_in_one == 256 else "clamp", total), shape, self)

    def _plan_shades(self, brightness: "Sum", shape: Shape) -> Plan:
        return Plan(new_part("clamp", shifted(scaled(brightness, -UNIT), UNIT)), shape, self)

    def _plan_for(self, key: "tuple[Any, ...]", make: "Callable[..., Any]") -> "Any":
        """After its name, a key has the arguments of ``make``."""
        kept = self._find(key) or self._make(key, make)
        kept.frame = clock.frames_shown
        return kept.plan

    def _find(self, key: "tuple[Any, ...]") -> "_Kept | None":
        for kept in self._kept:
            if kept.key == key:
                return kept
        return None

    def _make(self, key: "tuple[Any, ...]", make: "Callable[..., Any]") -> _Kept:
        self._count_the_planning()
        _, formula, shape, *others = key
        shape = shape if isinstance(shape, Shape) else Shape(*shape)
        # Old plans go before the new one is made. If it finds no room even so, all of them go.
        is_roomy = not IS_ULAB or gc.mem_free() > _ROOMY_HEAP_BYTES  # type: ignore[attr-defined]
        for frames_kept in _FRAMES_TO_KEEP_A_PLAN if is_roomy else 0, -1:
            self._keep_only_since(clock.frames_shown - frames_kept)
            try:
                self._kept.append(_Kept(key, make(formula, shape, *others)))
                return self._kept[-1]
            except MemoryError:
                self.look_up.forget_tables(spare_grids=True)
        self._keep_only_since(clock.frames_shown + 1)
        raise MemoryError(  # the module of messages might not fit
            "the heap has no room for this formula's plan. Use fewer waves, noise() or distance()"
            + " in it, or paint a smaller view"
        )

    def _keep_only_since(self, frame: int) -> None:
        count = len(self._kept)
        self._kept = [kept for kept in self._kept[-_MOST_PLANS:] if kept.frame >= frame]
        if not self._kept:
            self._register_buffers.clear()
        # These go with the plans, or each size that was ever painted would keep some.
        if len(self._kept) < count or not count:
            self._registers.clear()
            self._rulers.clear()
        self.look_up.forget_tables()
        tidy_heap()

    def _count_the_planning(self) -> None:
        frame = clock.frames_shown
        if frame != self._last_planning_frame:
            is_next = frame == self._last_planning_frame + 1
            self._planning_frames = self._planning_frames + 1 if is_next else 1
            self._last_planning_frame = frame
        is_constant = self._planning_frames >= _PLANNING_FRAMES_TO_WARN
        if (is_constant or len(self._kept) > _MOST_PLANS) and not self._has_warned:
            from .._mistakes import warn
            from ._errors import PLANNED_ANEW

            self._has_warned = True
            warn(PLANNED_ANEW)
