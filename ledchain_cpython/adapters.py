"""Blinka's USB adapters. It has no public way to name one, so this looks at its backends."""

from __future__ import annotations

from typing import Any

FTDI_TRANSFER_BYTES = 65_280

#: Blinka's USB backends, by their package: the adapter, and the bytes that one command holds.
USB_ADAPTERS = {
    "rp2040_u2if": ("a U2IF adapter", 61),
    "nxp_lpc4330": ("a GreatFET", 255),
    "nova": ("a Binho Nova", 1024),
    "ftdi_mpsse": ("an FTDI adapter", FTDI_TRANSFER_BYTES),
}


def usb_adapter(spi: object) -> tuple[str, int] | None:
    """The name of the adapter under a bus and its longest transfer, if there is one."""
    backend: Any = getattr(spi, "_spi", None)
    for package in USB_ADAPTERS.keys() & type(backend).__module__.split("."):
        name, transfer_bytes = USB_ADAPTERS[package]
        if int(getattr(backend, "_novaCMDVer", 1)) < 1:
            transfer_bytes = 64  # a Binho with its first firmware
        return name, transfer_bytes
    return None
