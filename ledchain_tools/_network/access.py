"""Who may send, and how often a query is answered. None of the protocols has a password."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from ipaddress import IPv4Address, IPv4Network

#: Loopback, the three private ranges, and link-local.
LOCAL_NETWORKS = ("127.0.0.0/8", "10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "169.254.0.0/16")
_ANSWERS_PER_ASKER_PER_S = 5
_ANSWERS_PER_S = 20


def _network(text: str) -> IPv4Network:
    try:
        return IPv4Network(str(text), strict=False)
    except ValueError:
        raise ValueError(
            f"allow takes an IPv4 address or network, such as 192.168.1.0/24, not {text!r}"
        ) from None


class Access:
    def __init__(self, networks: Iterable[str]) -> None:
        self._networks = [_network(text) for text in networks]
        self.allows = lru_cache(64)(self._allows)
        self._answers: Counter[str] = Counter()
        self._counted_since_s = -math.inf

    def may_answer(self, address: str, now_s: float) -> bool:
        if now_s - self._counted_since_s >= 1:
            self._answers.clear()
            self._counted_since_s = now_s
        is_busy = sum(self._answers.values()) >= _ANSWERS_PER_S
        if is_busy or self._answers[address] >= _ANSWERS_PER_ASKER_PER_S:
            return False
        self._answers[address] += 1
        return True

    def _allows(self, address: str) -> bool:
        parsed = IPv4Address(address)
        return any(parsed in network for network in self._networks)
