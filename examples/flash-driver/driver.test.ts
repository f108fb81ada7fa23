import { createFlashChip } from 'sandboard';
import { expect, test } from 'vitest';
import { FlashDriver } from './driver.js';

const pattern = (length: number) => Uint8Array.from({ length }, (_, index) => index % 251);

function bench() {
  const chip = createFlashChip('M25P16');
  return { chip, driver: new FlashDriver(chip) };
}

test('reads the JEDEC ID', () => {
  expect(bench().driver.id()).toEqual([0x20, 0x20, 0x15]);
});

test('splits a write at page boundaries', () => {
  const { chip, driver } = bench();
  driver.write(0x10f0, pattern(600));
  // The cells are read behind the driver's back, so that two bugs cannot cancel out.
  expect(chip.cells.read(0x10f0, 600)).toEqual(pattern(600));
  expect(chip.cells.read(0x1000, 0xf0)).toEqual(new Uint8Array(0xf0).fill(0xff));
});

test('erases one sector, once, and waits for the chip', () => {
  const { chip, driver } = bench();
  chip.cells.write(0xffff, Uint8Array.of(1, 2));
  driver.eraseSector(0x10000);
  expect([...driver.read(0xffff, 2)]).toEqual([1, 0xff]);
  expect(chip.cells.eraseCounts().slice(0, 3)).toEqual([0, 1, 0]);
  // The datasheet's 0.6 s, which took no real time.
  expect(chip.clock.micros).toBeGreaterThanOrEqual(600_000);
});

test('notices a write without an erase', () => {
  const { driver } = bench();
  driver.write(0, Uint8Array.of(0xf0));
  expect(() => driver.write(0, Uint8Array.of(0x0f))).toThrow('verify failed at 0x0');
});

test('notices a sector that has worn out', () => {
  const { chip, driver } = bench();
  chip.cells.wearOut({ offset: 0x20000, length: 0x10000, after: 1 });
  const rewrite = () => {
    driver.eraseSector(0x20000);
    driver.write(0x20000, pattern(256));
  };
  rewrite();
  expect(rewrite).toThrow('verify failed');
});
