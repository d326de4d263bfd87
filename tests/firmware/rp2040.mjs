// An RP2040 for emulate.mjs, from rp2040js.
import fs from 'fs';

const CYCLE_NS = 8;
const NOP = 0xa042;

// rp2040js steps PIO outside emulated time, and ignores the divider and delays.
function putOnTheClock(pio, clock) {
  const starters = pio.machines.map((machine) => {
    const checkWait = machine.checkWait.bind(machine);
    const writeFIFO = machine.writeFIFO.bind(machine);
    let position = 0; // in system clocks, with the divider's fraction
    let running = false;
    const stepAfter = (cycles) => {
      position += cycles * ((machine.clockDivInt || 65536) + machine.clockDivFrac / 256);
      alarm.schedule(Math.max(0, Math.floor(position) * CYCLE_NS - clock.nanos));
    };
    const alarm = clock.createAlarm(() => {
      if (!(running = machine.enabled)) return;
      const before = machine.cycles - machine.waiting;
      if (machine.waiting) checkWait();
      else machine.step();
      pio.checkChangedPins();
      const starved = machine.waiting && machine.txFIFO.empty && [3, 5].includes(machine.waitType);
      if ((running = !starved)) stepAfter(Math.max(1, machine.cycles - before));
    });
    const start = () => {
      if (!machine.enabled || running) return;
      running = true;
      position = clock.nanos / CYCLE_NS;
      stepAfter(1);
    };
    // rp2040js also takes "pull ifempty", which NeoPxl8 uses, for a plain pull.
    const execute = machine.executeInstruction.bind(machine);
    machine.executeInstruction = (opcode) => {
      const skips = (opcode & 0xe0c0) === 0x80c0 && machine.outputShiftCount < machine.pullThreshold;
      execute(skips ? (opcode & 0x1f00) | NOP : opcode);
    };
    machine.checkWait = () => {};
    machine.writeFIFO = (value) => { writeFIFO(value); start(); };
    return start;
  });
  const writeUint32 = pio.writeUint32.bind(pio);
  pio.run = () => {};
  pio.writeUint32 = (offset, value) => {
    writeUint32(offset, value);
    if (offset === 0) starters.forEach((start) => start());
    else if (offset >= 0xc8) pio.checkChangedPins();
  };
}

export function newChip(require, tools) {
  const { Simulator, USBCDC } = require('rp2040js');
  const { rp2040: mcu, clock } = new Simulator();
  const rom = fs.readFileSync(`${tools}/bootrom.bin`);
  mcu.loadBootrom(Uint32Array.from({ length: rom.length / 4 }, (_, i) => rom.readUInt32LE(4 * i)));
  mcu.core.PC = 0x10000000;
  mcu.pio.forEach((pio) => putOnTheClock(pio, clock));
  const { core } = mcu;
  const step = (haste) => clock.tick(core.waiting ? clock.nanosToNextAlarm || CYCLE_NS : core.executeInstruction() * CYCLE_NS * haste);
  return { mcu, clock, USBCDC, step };
}
