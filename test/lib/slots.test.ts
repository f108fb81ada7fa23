import { expect, test } from 'vitest';
import { defineSlot, Slots } from '../../lib/slots.ts';

test('a fork copies plain data deeply, and shares what is frozen', () => {
  const create = () => ({ list: [{ n: 1 }], map: new Map([[1, [2]]]), bytes: Buffer.of(3), fixed: Object.freeze({}) });
  const [slot, slots] = [defineSlot(create), new Slots()];
  const original = slots.get(slot);
  const twin = slots.fork().get(slot);
  original.list[0].n = original.map.get(1)[0] = original.bytes[0] = 9;
  expect(twin).toEqual(create());
  expect(twin.fixed).toBe(original.fixed);
});
