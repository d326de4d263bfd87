// Boots firmware in an RP2040 or an RP2350, and prints its serial output. rp2.py starts it.
import fs from 'fs';
import { createRequire } from 'module';

const [chip, tools, uf2Path, diskPath, outDir, limitSeconds, recordSeconds] = process.argv.slice(2);
const { newChip } = await import(`./${chip}.mjs`);
const { mcu, clock, USBCDC, step } = newChip(createRequire(`${tools}/`), tools);
const INTERRUPT_PIN = 14;
const RECORD_PIN = 15;
const LAP_PIN = 16;

function loadFlash() {
  const uf2 = fs.readFileSync(uf2Path);
  for (let at = 0; at < uf2.length; at += 512) {
    const payload = uf2.subarray(at + 32, at + 32 + uf2.readUInt32LE(at + 16));
    const offset = uf2.readUInt32LE(at + 12) - 0x10000000;
    if (offset + payload.length <= mcu.flash.length) mcu.flash.set(payload, offset);
  }
  mcu.flash.set(fs.readFileSync(diskPath), 0x100000);
  mcu.qspi[1].padValue |= 0x40; // BOOTSEL is not pressed
  mcu.qspi[1].setInputValue(true);
}

const levels = new Array(INTERRUPT_PIN).fill(0);
let capture = null;
let captures = 0;

function edge(ns, pin, level) {
  if (levels[pin] !== level) capture?.edges.push([ns, pin, level]);
  levels[pin] = level;
}

function saveCapture() {
  const edges = capture.edges.sort((a, b) => a[0] - b[0]);
  fs.writeFileSync(`${outDir}/${captures++}.json`, JSON.stringify({ edges, end: clock.nanos }));
  capture = null;
}

function recordPins() {
  const stop = clock.createAlarm(() => { saveCapture(); process.exit(0); });
  levels.forEach((_, pin) => mcu.gpio[pin].addListener((state) => edge(clock.nanos, pin, +(state === 1))));
  mcu.gpio[LAP_PIN].addListener((state) => {
    if (state === 1) fs.appendFileSync(`${outDir}/laps`, `${clock.nanos}\n`);
  });
  mcu.gpio[RECORD_PIN].addListener((state) => {
    if (state === 1) {
      capture = { edges: [] };
      if (+recordSeconds) stop.schedule(recordSeconds * 1e9);
    } else if (capture) saveCapture();
  });
}

// The emulators give SPI bytes, not edges. SPI0's are drawn on GP2 and GP3.
function drawSpi(spi, index) {
  const done = clock.createAlarm(() => spi.completeTransmit(0));
  spi.onTransmit = (byte) => {
    const bitNs = 1e9 / spi.clockFrequency;
    const phase = (spi.control0 >> 7) & 1;
    for (let bit = 0; capture && index === 0 && bit < 8; bit++) {
      const start = clock.nanos + bit * bitNs;
      edge(start, 3, (byte >> (7 - bit)) & 1);
      edge(start + (phase ? 0 : 0.5) * bitNs, 2, 1);
      edge(start + (phase ? 0.5 : 1) * bitNs, 2, 0);
    }
    done.schedule((phase ? 8 : 9.5) * bitNs);
  };
}

function delayed(action, ns) {
  let args;
  const alarm = clock.createAlarm(() => action(...args));
  return (...given) => { args = given; alarm.schedule(ns); };
}

let haste = 25; // hurries through the safe-mode wait, until USB starts

function connectTerminal() {
  const usb = mcu.usbCtrl;
  const cdc = new USBCDC(usb);
  // DTR must go to the interface, or CircuitPython never sees a terminal.
  cdc.cdcSetControlLineState = () => {
    usb.sendSetupPacket(new Uint8Array([0x21, 0x22, 3, 0, 0, 0, 0, 0]));
    cdc.initialized = true;
  };
  const onEnabled = usb.onUSBEnabled;
  usb.onUSBEnabled = () => { haste = 1; onEnabled(); };
  // A real host pauses after a bus reset and between requests.
  usb.onResetReceived = delayed(usb.onResetReceived, 500e6);
  usb.sendSetupPacket = delayed(usb.sendSetupPacket.bind(usb), 2e6);

  let pending = '';
  let done = false;
  let failed = false;
  // The firmware resets its pins and state machines around the time that it says so.
  const finish = clock.createAlarm(() => { if (capture) saveCapture(); process.exit(+failed); });
  cdc.onSerialData = (data) => {
    const lines = (pending + Buffer.from(data).toString()).split('\n');
    pending = lines.pop();
    for (const raw of lines) {
      const line = raw.replace(/\x1b\]0;.*?\x1b\\|\r/g, '');
      failed ||= /^Traceback|safe mode/.test(line);
      if (/Code done running|safe mode/.test(line)) { done = true; finish.schedule(50e6); }
      if (!done) fs.writeSync(1, `${line}\n`);
    }
  };
  let seed = 1;
  const ctrlC = clock.createAlarm(() => cdc.sendSerialByte(3));
  mcu.gpio[INTERRUPT_PIN].addListener((state) => {
    if (state === 1) ctrlC.schedule(0.2e6 + ((seed = (seed * 48271) % 2147483647) % 5e6));
  });
}

mcu.logger = { debug() {}, info() {}, warn() {}, error() {} };
loadFlash();
recordPins();
mcu.spi.forEach(drawSpi);
connectTerminal();
while (clock.nanos < limitSeconds * 1e9) step(haste);
console.error(`still running after ${limitSeconds} emulated seconds`);
process.exit(2);
