// An RP2350 for emulate.mjs, from rp2350js, with what that lacks for CircuitPython.
import { asleep, keepPriorities, mendInstructions } from './cortex_m33.mjs';

const [CLOCKS, PLL_SYS, QMI, CLK_PERI_CTRL] = [0x40010, 0x40050, 0x400d0, 0x48];

function afterWrite(peripheral, action) {
  const write = peripheral.writeUint32.bind(peripheral);
  peripheral.writeUint32 = (offset, value) => { write(offset, value); action(offset, value); };
}

function answerForTheFlash(chip) {
  // The firmware asks the flash for its size, and waits for a byte in answer to each that it sends. Zeros give a drive of 1 MB.
  const qmi = chip.peripherals[QMI];
  const readQmi = qmi.readUint32.bind(qmi);
  let unread = 0;
  afterWrite(qmi, (offset) => { if (offset === 4) unread++; });
  qmi.readUint32 = (offset) => {
    if (offset === 8 && unread) unread--;
    return offset === 0 && unread ? (readQmi(0) & ~0x10000) >>> 0 : readQmi(offset);
  };
}

function swapBytesInDma(chip) {
  // rp2350js drops the bit of a DMA channel's CTRL that swaps the bytes of each word.
  for (const channel of chip.dma.channels) {
    afterWrite(channel, (offset, value) => {
      if ([0x0c, 0x10, 0x20, 0x30].includes(offset) && value & (1 << 24) && channel.dataSize === 4) channel.transferFn = channel.transferSwap32;
    });
  }
}

function followTheClocks(chip) {
  // rp2350js stays at 125 MHz. Follow the firmware's PLL, and its choice of a clock for SPI.
  let periFromUsb = false;
  function followClocks() {
    const hz = chip.peripherals[PLL_SYS].foutpostdiv;
    if (hz > 10e6 && hz < 500e6) chip.clkSys = hz; // the PLL passes through nonsense while it is set up
    chip.clkPeri = periFromUsb ? 48e6 : chip.clkSys;
  }
  afterWrite(chip.peripherals[PLL_SYS], followClocks);
  afterWrite(chip.peripherals[CLOCKS], (offset, value) => {
    if (offset === CLK_PERI_CTRL && value & 0xe0) periFromUsb = (value >> 5 & 7) === 2;
    followClocks();
  });
}

export function newChip(require, tools) {
  const { RP2350, USBCDC } = require('rp2350js');
  mendInstructions(require(`${tools}/node_modules/rp2350js/dist/cjs/cortex-m33/execute-thumb32.js`));
  const chip = new RP2350({ coreArch: 'arm' });
  [keepPriorities, answerForTheFlash, swapBytesInDma, followTheClocks].forEach((mend) => mend(chip));

  // A state machine has work from a word in its FIFO until it waits for the next.
  let working = [];
  const machines = chip.pio.flatMap((pio) => pio.machines);
  const hasWork = (machine) => machine.enabled && !(machine.waiting && machine.txFIFO.empty);
  const findWork = () => { working = machines.filter(hasWork); };
  for (const pio of chip.pio) afterWrite(pio, () => { findWork(); pio.checkChangedPins(); });

  // rp2350js moves the clock once for each instruction, which would shift PIO's edges. Here it moves with every cycle.
  function runPio(cycles) {
    for (let cycle = 0; cycle < cycles; cycle++) {
      for (const machine of working) { machine.step(); machine.pio.checkChangedPins(); }
      chip.clock.tick(1e9 / chip.clkSys);
    }
    if (!working.every(hasWork)) findWork();
  }

  // Hurries through most of the half second for which the host pauses after a bus reset, while the program only waits for it.
  let hurryUntil = 0;
  const resetDevice = chip.usbCtrl.resetDevice.bind(chip.usbCtrl);
  chip.usbCtrl.resetDevice = () => { hurryUntil = chip.clock.nanos + 490e6; resetDevice(); };

  const { clock, core: [core] } = chip; // CircuitPython leaves the second core asleep
  function step(haste) {
    if (!working.length && asleep(core)) return clock.tick(clock.nanosToNextAlarm || 8);
    const cycles = core.executeInstruction();
    if (working.length) return runPio(cycles);
    return clock.tick((cycles * (clock.nanos < hurryUntil ? 10 : haste) * 1e9) / chip.clkSys);
  }
  return { mcu: chip, clock, USBCDC, step };
}
