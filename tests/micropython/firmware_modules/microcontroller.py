"""An RP2040's clock."""


class cpu:
    frequency = 125_000_000
