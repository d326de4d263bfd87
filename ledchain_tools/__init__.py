"""Virtual LED chains, for testing with no LEDs on the desk, and a receiver for light shows."""

from ._chips.chain import Frame, Violation, VirtualChain
from ._chips.clocked import ClockedChain
from ._chips.ports import VirtualPin, VirtualSPI
from ._chips.single_wire import SingleWireChain
from ._network.outputs import Output
from ._network.receiver import Receiver
from ._network.status import Status

__all__ = [
    "ClockedChain",
    "Frame",
    "Output",
    "Receiver",
    "SingleWireChain",
    "Status",
    "Violation",
    "VirtualChain",
    "VirtualPin",
    "VirtualSPI",
]
