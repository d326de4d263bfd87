"""What ledchain needs on CPython alone: fast paths, stricter checks, threads, signals and Linux.

``ledchain`` imports this by itself, and this imports nothing of ``ledchain``. None of it is public.
"""

from .bus import SharedBus
from .channels import Channels
from .encoders import ClockedEncoder, SymbolEncoder
from .mistakes import for_import_statement, warn_if_black
from .pin import SharedPin, explain_pin_failure
from .pixelbuf import PixelBuf, between_frames, one_at_a_time
from .state_machine import open_pio
from .tables import Curve, look_up
from .transfers import keep_in_one_transfer
from .words import LaneWords

__all__ = [
    "Channels",
    "ClockedEncoder",
    "Curve",
    "LaneWords",
    "PixelBuf",
    "SharedBus",
    "SharedPin",
    "SymbolEncoder",
    "between_frames",
    "explain_pin_failure",
    "for_import_statement",
    "keep_in_one_transfer",
    "look_up",
    "one_at_a_time",
    "open_pio",
    "warn_if_black",
]
