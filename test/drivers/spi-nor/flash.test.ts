import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SimulatedClock } from '../../../drivers/clock.ts';
import { SpiPort } from '../../../drivers/spi/port.ts';
import { identify, SpiFlash } from '../../../drivers/spi-nor/flash.ts';
import { PARTS, requirePart } from '../../../drivers/spi-nor/parts.ts';
import { Events } from '../../../lib/events.ts';
import { updateFlash } from '../../../src/storage/mtd/nor-update.ts';
import { readStore } from '../../../state/store.ts';
import { chipOnBench } from './bench.ts';

/** The driver on a wire that records what it sends, and answers every byte with `answer`. */
function driverAlone(name, answer = 0) {
  const sent = [];
  const wire = {
    select: () => sent.push(''),
    exchange(mosi, miso) {
      sent.push(sent.pop() + Buffer.from(mosi).toString('hex'));
      miso.fill(answer);
    },
    deselect() {},
  };
  const clock = new SimulatedClock();
  const port = new SpiPort(wire, { bus: 0, chipSelect: 0, hz: 1e6 }, { clock, events: new Events() });
  return { port, sent, flash: new SpiFlash(name, requirePart(name), port, clock) };
}

function driverOnChip(name) {
  const bench = chipOnBench(name);
  return { ...bench, flash: new SpiFlash(name, identify(bench.port), bench.port, bench.clock) };
}

describe('on the wire', () => {
  test('a write is split at pages, and each is enabled and waited for', () => {
    const { flash, sent } = driverAlone('M25P16');
    flash.write(0x1ff, Uint8Array.of(0xaa, 0xbb));
    expect(sent).toEqual(['0500', '06', '020001ffaa', '0500', '06', '02000200bb', '0500']);
  });

  test.each([
    ['M25P16', 0x10000, 'd8010000'],
    ['W25Q128', 0x1000, '20001000'],
    ['W25Q256', 0x1000, '2100001000'],
  ])('%s erases its smallest unit', (name, unit, instruction) => {
    const { flash, sent } = driverAlone(name);
    flash.erase(unit, unit);
    expect(sent).toEqual(['0500', '06', instruction, '0500']);
  });

  test('a bad range sends nothing', () => {
    const { flash, sent } = driverAlone('M25P16');
    expect(() => flash.erase(0x1000, 0x10000)).toThrow('multiple of 0x10000');
    expect(() => flash.write(0x1fffff, new Uint8Array(2))).toThrow('past the end');
    expect(sent).toEqual([]);
  });

  test('a chip that is absent or stays busy is an error', () => {
    const { flash, port } = driverAlone('M25P16', 0xff);
    expect(() => identify(port)).toThrow('unrecognized JEDEC id bytes: ff, ff, ff');
    expect(() => flash.erase(0, 0x10000)).toThrow('stays busy');
  });
});

describe('on the chip', () => {
  test.each(PARTS)('$name is found by its ID, and its last sector works', ({ name, size }) => {
    const { flash, array } = driverOnChip(name);
    expect(flash.size).toBe(size);
    flash.write(size - 2, Uint8Array.of(1, 2));
    expect([...readStore(array.contents, size - 3)]).toEqual([0xff, 1, 2]);
    expect([...readStore(flash, size - 3)]).toEqual([0xff, 1, 2]);
    flash.erase(size - flash.eraseSize, flash.eraseSize);
    expect([...readStore(flash, size - 2)]).toEqual([0xff, 0xff]);
  });

  test('updates change their range and nothing else, and a repeat erases nothing', () => {
    const update = fc.tuple(fc.nat(0x4000), fc.integer({ min: 1, max: 0x3000 }), fc.nat(255));
    fc.assert(
      fc.property(fc.array(update, { maxLength: 6 }), (updates) => {
        const { flash } = driverOnChip('W25Q16');
        const expected = Buffer.alloc(0x8000, 0xff);
        for (const [offset, length, value] of updates) {
          expected.fill(value, offset, offset + length);
          updateFlash(flash, offset, Buffer.alloc(length, value));
          expect(updateFlash(flash, offset, Buffer.alloc(length, value))).toBe(length);
        }
        expect(readStore(flash, 0, expected.length).equals(expected)).toBe(true);
      }),
    );
  });

  test('a locked range ignores writes until it is unlocked', () => {
    const { flash } = driverOnChip('M25P16');
    const top = [0x1c0000, 0x40000];
    flash.lock(...top);
    expect([flash.isLocked(0x1bffff, 1), flash.isLocked(0x1c0000, 1)]).toEqual([false, true]);
    flash.write(0x1bffff, Uint8Array.of(0, 0));
    expect([...readStore(flash, 0x1bffff, 2)]).toEqual([0, 0xff]);
    flash.unlock(...top);
    flash.write(0x1c0000, Uint8Array.of(7));
    expect([...readStore(flash, 0x1c0000, 1)]).toEqual([7]);
    expect(() => flash.lock(0, 0x10000)).toThrow('no setting');
  });
});
