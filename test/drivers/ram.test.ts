import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Ram } from '../../drivers/ram.ts';
import { GiB } from '../../lib/numbers.ts';
import { PAGE_SIZE } from '../../state/page-table.ts';

const BASE = 0x8000_0000;

test('any mix of writes and forks leaves each twin with what a plain buffer would hold', () => {
  const size = 4 * PAGE_SIZE;
  const edge = fc.tuple(fc.nat(4), fc.integer({ min: -3, max: 3 }));
  const position = edge.map(([page, delta]) => Math.min(Math.max(page * PAGE_SIZE + delta, 0), size));
  const action = fc.constantFrom('write', 'adopt', 'writable', 'fill', 'copy', 'fork');
  const step = fc.tuple(action, fc.nat(), position, position, fc.nat(255));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 20, size: 'max' }), (steps) => {
      const twins = [{ ram: new Ram([{ address: BASE, size }]), model: Buffer.alloc(size) }];
      for (const [name, which, a, b, value] of steps) {
        const { ram, model } = twins[which % twins.length];
        const [start, length] = [Math.min(a, b), Math.abs(a - b)];
        const pattern = Uint8Array.of(value, value >> 1);
        const data = Buffer.alloc(length, pattern);
        if (name === 'fork') twins.push({ ram: ram.fork(), model: Buffer.from(model) });
        else if (name === 'copy') {
          ram.copy(BASE + (start >> 1), BASE + start, length);
          model.copyWithin(start >> 1, start, start + length);
        } else {
          model.set(data, start);
          if (name === 'fill') ram.fill(BASE + start, length, pattern);
          else if (name === 'writable') ram.writable(BASE + start, length).set(data);
          else ram[name](BASE + start, data);
        }
      }
      for (const { ram, model } of twins) {
        expect(ram.view(BASE, size).equals(model)).toBe(true);
        expect(Buffer.concat([...ram.chunks(BASE + 1, size - 1)]).equals(model.subarray(1))).toBe(true);
      }
    }),
  );
});

test('8 GiB holds only what was written', () => {
  const ram = new Ram([{ address: BASE, size: 8 * GiB }]);
  ram.fill(BASE, GiB, Uint8Array.of(0));
  ram.writeValue(BASE + 8 * GiB - 8, 8, 0x1122334455667788n);
  expect(ram.readValue(BASE + 8 * GiB - 8, 2)).toBe(0x7788n);
  expect([...ram.written()].map(({ address }) => address)).toEqual([BASE + 8 * GiB - PAGE_SIZE]);
});

test('an access that leaves its bank names the range and changes nothing', () => {
  const ram = new Ram([
    { address: 0x1000, size: 0x1000 },
    { address: 0x4000, size: 0x1000 },
  ]);
  expect(() => ram.write(0x1fff, Uint8Array.of(1, 2))).toThrow(
    'Address range 0x00001fff..0x00002000 is outside RAM (0x00001000..0x00001fff, 0x00004000..0x00004fff)',
  );
  expect(ram.readValue(0x1fff, 1)).toBe(0n);
});
