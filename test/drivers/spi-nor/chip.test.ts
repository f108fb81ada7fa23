import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PARTS } from '../../../drivers/spi-nor/parts.ts';
import { hex } from '../../../lib/numbers.ts';
import { readStore } from '../../../state/store.ts';
import { chipOnBench } from './bench.ts';

describe('M25P16', () => {
  test('gives its JEDEC ID, and then the length of its factory data', () => {
    expect(chipOnBench('M25P16').send('9f 00 00 00 00')).toBe('ff20201510');
  });

  test('WREN sets the latch, and WRDI or the end of a write clears it', () => {
    const { send, modify } = chipOnBench('M25P16');
    send('06');
    expect(send('05 00 00')).toBe('ff0202');
    send('04');
    expect(send('05 00')).toBe('ff00');
    modify('02 000000 00');
    expect(send('05 00')).toBe('ff00');
  });

  test('FAST_READ takes a dummy byte, and reads roll over at the end', () => {
    const { send, modify } = chipOnBench('M25P16');
    modify('02 000000 11');
    modify('02 1fffff 22');
    expect(send('0b 1fffff 00 0000')).toBe('ffffffffff2211');
    expect(send('03 ffffff 0000')).toBe('ffffffff2211');
  });

  test.each([
    ['02 000000 00', 640],
    ['d8 000000', 0.6e6],
    ['c7', 13e6],
  ])('%s keeps it busy, and deaf, for %d microseconds', (instruction, micros) => {
    const { send, clock } = chipOnBench('M25P16');
    send('06');
    send(instruction);
    clock.skip(micros - 1);
    expect(send('9f 00')).toBe('ffff');
    clock.skip(1);
    expect(send('9f 00')).toBe('ff20');
  });

  test('a poll sees the busy bit once, and skips the clock to the end', () => {
    const { send, clock } = chipOnBench('M25P16');
    send('06');
    send('d8 000000');
    expect([send('05 00'), send('05 00'), clock.micros()]).toEqual(['ff03', 'ff00', 0.6e6]);
  });

  test.each(['d8 0000', 'd8 000000 00', 'c7 00', '20 000000', '60'])('%s erases nothing', (instruction) => {
    const { send, modify } = chipOnBench('M25P16');
    modify('02 000000 5a');
    modify(instruction);
    expect(send('03 000000 00')).toBe('ffffffff5a');
  });

  test('counts the erases of each sector', () => {
    const { modify, array } = chipOnBench('M25P16');
    for (const instruction of ['d8 010000', 'd8 01ffff', 'c7']) modify(instruction);
    expect(array.wear.counts()).toEqual([1, 3, ...new Array(30).fill(1)]);
  });

  test('in deep power-down it hears only RES', () => {
    const { send } = chipOnBench('M25P16');
    expect(['b9', '06', '05 00', 'ab 000000 0000', '05 00'].map(send)).toEqual([
      'ff',
      'ff',
      'ffff',
      'ffffffff1414',
      'ff00',
    ]);
  });
});

/** The M25P16 as its datasheet reads, a byte at a time. */
class DatasheetModel {
  static readonly PROTECTED_SECTORS = [0, 1, 2, 4, 8, 16, 32, 32];
  cells = Buffer.alloc(0x200000, 0xff);
  enabled = false;
  asleep = false;
  status = 0;

  transfer([opcode, ...rest]) {
    const address = ((rest[0] << 16) | (rest[1] << 8) | rest[2]) & 0x1fffff;
    const data = rest.slice(3);
    const reply = new Array(rest.length + 1).fill(0xff);
    const level = (this.status >> 2) & 7;
    const open = address >> 16 < 32 - DatasheetModel.PROTECTED_SECTORS[level];
    if (opcode === 0xab) this.asleep = false;
    if (this.asleep) return reply;
    if (opcode === 0xb9) this.asleep = true;
    if (opcode === 0x06 || opcode === 0x04) this.enabled = opcode === 0x06;
    if (opcode === 0x05) reply.fill(this.status | (this.enabled ? 2 : 0), 1);
    if (opcode === 0x03) for (const at of data.keys()) reply[4 + at] = this.cells[(address + at) & 0x1fffff];
    if (!this.enabled) return reply;
    if (opcode === 0x01) this.status = rest[0] & 0x9c;
    else if (opcode === 0xd8 && open) this.cells.fill(0xff, address & ~0xffff, (address | 0xffff) + 1);
    else if (opcode === 0xc7 && level === 0) this.cells.fill(0xff);
    else if (opcode === 0x02 && open && data.length) {
      const page = new Map(data.map((byte, at) => [(address & ~0xff) | ((address + at) & 0xff), byte]));
      for (const [at, byte] of page) this.cells[at] &= byte;
    } else return reply;
    this.enabled = false;
    return reply;
  }
}

test('any sequence of instructions, sent in any pieces, does what a model of the datasheet does', () => {
  const byte = fc.nat(255);
  const address = fc.tuple(fc.constantFrom(0, 0x0f, 0x10, 0x1e, 0x1f, 0xff), fc.constantFrom(0, 0xff), byte);
  const addressed = (opcode, maxLength) =>
    fc.tuple(address, fc.array(byte, { maxLength, size: 'max' })).map((parts) => [opcode, ...parts.flat()]);
  const instruction = fc.oneof(
    { weight: 8, arbitrary: fc.constant([0x06]) },
    { weight: 5, arbitrary: addressed(0x02, 300) },
    { weight: 3, arbitrary: addressed(0x03, 300) },
    { weight: 2, arbitrary: fc.constantFrom([0x04], [0x05, 0, 0], [0xc7], [0xb9], [0xab], [0xab], [0x01, 0]) },
    addressed(0xd8, 0),
    byte.map((value) => [0x01, value]),
  );
  const steps = fc.array(fc.tuple(instruction, fc.nat(6)), { maxLength: 50, size: 'max' });
  fc.assert(
    fc.property(steps, (sequence) => {
      const { chip, clock, array } = chipOnBench('M25P16');
      const model = new DatasheetModel();
      for (const [bytes, split] of sequence) {
        const [mosi, miso] = [Buffer.from(bytes), Buffer.alloc(bytes.length, 0xff)];
        chip.select();
        chip.exchange(mosi.subarray(0, split), miso.subarray(0, split));
        chip.exchange(mosi.subarray(split), miso.subarray(split));
        chip.deselect();
        clock.skip(20e6);
        expect(miso.toString('hex')).toBe(Buffer.from(model.transfer(bytes)).toString('hex'));
      }
      expect(readStore(array.contents).equals(model.cells)).toBe(true);
    }),
  );
});

describe('larger parts', () => {
  test('a W25Q erases 4 KiB, 32 KiB or 64 KiB', () => {
    const { modify, array } = chipOnBench('W25Q16');
    for (const instruction of ['20 000123', '52 000123', 'd8 000123']) modify(instruction);
    expect(array.wear.counts().slice(0, 17).join('')).toBe('32222222111111110');
  });

  test('a W25Q256 reaches its upper half by 4-byte opcodes, 4-byte mode or the extended address', () => {
    const { send, modify } = chipOnBench('W25Q256');
    modify('12 01000000 a5');
    expect(send('03 000000 00')).toBe('ffffffffff');
    expect(send('13 01000000 00')).toBe('ffffffffffa5');
    send('b7');
    expect(send('03 01000000 00')).toBe('ffffffffffa5');
    send('e9');
    modify('c5 01');
    expect(send('03 000000 00')).toBe('ffffffffa5');
  });

  test.each(PARTS)('$name has SFDP tables that give its size, or none', ({ name, sfdp, size }) => {
    const { send } = chipOnBench(name);
    const read = (at, length) => Buffer.from(send(`5a${hex(at, 6)}00${'00'.repeat(length)}`), 'hex').subarray(5);
    expect(read(0, 4).toString('latin1')).toBe(sfdp ? 'SFDP' : '\xff\xff\xff\xff');
    if (sfdp) expect(read(read(12, 3).readUIntLE(0, 3) + 4, 4).readUInt32LE()).toBe(size * 8 - 1);
  });
});
