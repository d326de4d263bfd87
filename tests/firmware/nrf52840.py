"""The registers of an nRF52840. Bluetooth is never on."""

import struct

from .cortex import Chip, CortexBoard, Transfer

_RTC_COUNT, _ERASE_PAGE, _GPIO, _CYCLE_COUNT = 0x40024504, 0x4001E508, 0x50000000, 0xE0001004
_SPIMS = 0x40003000, 0x40004000, 0x40023000, 0x4002F000
_PWMS = 0x4001C000, 0x40021000, 0x40022000, 0x4002D000
# The other values of FREQUENCY count 16 MHz as 2**32.
_FAST_SPI_HZ = {0x0A000000: 16e6, 0x14000000: 32e6}
# Other registers read as they were written.
_FIXED = {
    0x40000100: 1,  # both clocks have started
    0x40000104: 1,
    0x40000418: 0x10001,  # the slow one runs
    0x40007110: 1,  # the ADC is calibrated
    0x4000D100: 1,  # a random number is ready
    0x4001E400: 1,  # the flash is ready
    0x4001E408: 1,
}
# The flash's geometry. Then the reset pin, no NFC and 3.3 V, or the firmware would set them.
_FACTORY = {0x10: 4096, 0x14: 256, 0x1200: 18, 0x1204: 18, 0x120C: 0xFFFFFFFE, 0x1304: 5}
_SVC, _IS_BLUETOOTH_ON = 0xDF, 0x12


class Nrf52840(Chip):
    DRIVE, DRIVE_KB = 0xB4000, 256
    MEMORY = (0x10000000, 0x2000), (0xF0000000, 0x1000)
    REGISTERS = (0x40000000, 0x40000), (_GPIO, 0x1000)
    _bits, _cycles, _rose_at = "", 0, None

    def __init__(self, *arguments):
        super().__init__(*arguments)
        for offset, value in _FACTORY.items():
            self.cpu.mem_write(0x10000000 + offset, struct.pack("<I", value))
        for pwm in _PWMS:  # no pin is connected
            self.store(pwm + 0x560, -1, 16)
        self.cpu.hook_add(self.unicorn.UC_HOOK_INTR, self._answer_for_bluetooth)

    def read(self, address, size):
        if address == _RTC_COUNT:
            return self.clock_count(32768) & 0xFFFFFF
        if address == _CYCLE_COUNT:
            self._cycles += 4
            return self._cycles & 0xFFFFFFFF
        if address - _GPIO in (0x508, 0x50C, 0x808, 0x80C):  # OUTSET and OUTCLR
            return 0
        if address - _GPIO in (0x510, 0x810):  # IN, with no button pressed
            return 0xFFFFFFFF
        return _FIXED.get(address, self.register(address, size))

    def write(self, address, value):
        if address - 0x10 in _SPIMS:
            self._start_spi(address - 0x10)
        elif address - 0x14 in _SPIMS:  # it has stopped
            self.store(address - 0x14 + 0x104, 1)
        elif address - 0x08 in _PWMS:
            self._start_pwm(address - 0x08)
        elif address == _ERASE_PAGE:
            self.cpu.mem_write(value, b"\xff" * 4096)
        elif address in (_GPIO + 0x508, _GPIO + 0x808):  # OUTSET
            self._rose_at = self._cycles
        elif address in (_GPIO + 0x50C, _GPIO + 0x80C) and self._rose_at is not None:
            # With no heap, neopixel_write holds a 0 for 18 cycles, and a 1 for 41.
            if self._cycles > self._rose_at:
                self._bits += "01"[self._cycles - self._rose_at > 30]
            self._rose_at = None

    def end_transfer(self):
        bits, self._bits = self._bits, ""
        self.note_bits(bits)

    def _answer_for_bluetooth(self, cpu, exception, _):
        """The UF2 has no Bluetooth stack, so each call to it just succeeds."""
        number, opcode = cpu.mem_read(cpu.reg_read(self.arm.UC_ARM_REG_PC) - 2, 2)
        if opcode != _SVC:
            self.console += b"\nTraceback: the processor took exception %d" % exception
            self.end()
        elif number == _IS_BLUETOOTH_ON:
            cpu.mem_write(self.arguments()[0], b"\0")
        cpu.reg_write(self.arm.UC_ARM_REG_R0, 0)

    def _start_spi(self, spim):
        frequency = self.register(spim + 0x524)
        data = self.cpu.mem_read(self.register(spim + 0x544), self.register(spim + 0x548))
        self.note(Transfer(bytes(data), _FAST_SPI_HZ.get(frequency, 16e6 * frequency / 2**32)))
        self.store(spim + 0x118, 1)  # it has ended

    def _start_pwm(self, pwm):
        """Each word of the sequence is the high of one period."""
        tick_ns = 62.5 * 2 ** self.register(pwm + 0x50C)
        count = self.register(pwm + 0x524) & 0x7FFF  # SEQ.CNT has 15 bits
        words = struct.unpack(
            f"<{count}H", self.cpu.mem_read(self.register(pwm + 0x520), 2 * count)
        )
        highs_ns = [(word & 0x7FFF) * tick_ns for word in words if word & 0x7FFF]
        zero_ns = max([each for each in highs_ns if each < 550], default=312.5)
        one_ns = max([each for each in highs_ns if each > 550], default=750)
        bits = "".join("01"[each > 550] for each in highs_ns)
        period_ns = self.register(pwm + 0x508) * tick_ns
        self.note_bits(bits[: len(bits) // 8 * 8], (zero_ns, one_ns, period_ns))
        self.store(pwm + 0x110, 1)  # it has ended


class Nrf52840Board(CortexBoard):
    chip_class = Nrf52840
