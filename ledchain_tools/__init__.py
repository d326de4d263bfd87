"""Virtual LED chains, for testing a program with no LEDs on the desk."""

from ._chips.chain import Frame, Violation, VirtualChain
from ._chips.clocked import ClockedChain
from ._chips.ports import VirtualPin, VirtualSPI
from ._chips.single_wire import SingleWireChain

__all__ = [
    "ClockedChain",
    "Frame",
    "SingleWireChain",
    "Violation",
    "VirtualChain",
    "VirtualPin",
    "VirtualSPI",
]
