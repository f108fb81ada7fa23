import { chmodSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Events, NOTICE } from '../../lib/events.ts';
import { STORE_WRITE, Storage } from '../../state/storage.ts';
import { readStore } from '../../state/store.ts';
import { scratchFolder } from '../support/tools.ts';

function openChip(contents, { size = 8, snapshot = false, folder = scratchFolder() } = {}) {
  const spec = { name: 'chip.bin', file: join(folder, 'chip.bin'), size, blank: 0xff };
  if (contents !== undefined) writeFileSync(spec.file, contents, 'latin1');
  const [events, notices] = [new Events(), []];
  events.on(NOTICE, (notice) => notices.push(notice));
  const storage = new Storage(events, snapshot);
  const store = storage.open(spec);
  storage.sync();
  const onDisk = () => {
    storage.sync();
    return readFileSync(spec.file, 'latin1');
  };
  return { spec, storage, store, events, notices, onDisk };
}

test('a missing file is created erased, with a note', () => {
  const { onDisk, notices } = openChip(undefined);
  expect([onDisk(), notices]).toEqual(['\xff'.repeat(8), ['created chip.bin: 8 Bytes, erased']]);
});

test('the rest of a longer file is left alone', () => {
  const { store, onDisk } = openChip('0123456789');
  store.erase(0, 8, 'erase');
  expect(onDisk()).toBe(`${'\xff'.repeat(8)}89`);
});

test('the rest of a shorter file reads as erased, and stays so when it grows', () => {
  const { store, onDisk } = openChip('01');
  expect(readStore(store, 1, 2).toString('latin1')).toBe('1\xff');
  store.write(4, Buffer.from('x'), 'program');
  expect(onDisk()).toBe('01\xff\xffx');
});

test('a read-only file reads, and refuses writes', () => {
  const { spec, store, onDisk } = openChip('01234567');
  chmodSync(spec.file, 0o444);
  expect(readStore(store).toString()).toBe('01234567');
  expect(() => store.write(0, Uint8Array.of(0), 'program')).toThrow('chip.bin is read-only');
  expect(onDisk()).toBe('01234567');
});

test('what another program wrote is seen after a sync', () => {
  const { spec, store, storage } = openChip('01234567');
  readStore(store);
  storage.sync();
  writeFileSync(spec.file, 'abcdefgh');
  expect(readStore(store).toString()).toBe('abcdefgh');
  storage.sync();
});

test('a snapshot neither changes nor creates a file', () => {
  const { store, onDisk } = openChip('01234567', { snapshot: true });
  store.write(0, Buffer.from('x'), 'program');
  expect([readStore(store).toString(), onDisk()]).toEqual(['x1234567', '01234567']);
  expect(existsSync(openChip(undefined, { snapshot: true }).spec.file)).toBe(false);
});

test('a listener that throws prevents the write', () => {
  const { store, events, onDisk } = openChip('01234567');
  events.on(STORE_WRITE, () => {
    throw new Error('cut');
  });
  expect(() => store.erase(0, 8, 'erase')).toThrow('cut');
  expect(onDisk()).toBe('01234567');
});

test('a file and its forks each hold what a plain buffer would, and only the first writes the file', () => {
  const [size, folder] = [0x30000, scratchFolder()];
  const offset = fc.tuple(fc.nat(2), fc.nat(600)).map(([window, delta]) => Math.max(window * 0x10000 + delta - 300, 0));
  const action = fc.constantFrom('write', 'write', 'erase', 'read', 'sync', 'fork');
  const step = fc.tuple(action, fc.nat(), offset, fc.constantFrom(1, 256, 5000), fc.nat(255));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 30, size: 'max' }), (steps) => {
      const { spec, storage, onDisk } = openChip(Buffer.alloc(size, 'abc'), { size, folder });
      const twins = [{ storage, model: Buffer.alloc(size, 'abc') }];
      for (const [name, which, at, length, value] of steps) {
        const { storage, model } = twins[which % twins.length];
        const [store, range] = [storage.open(spec), model.subarray(at, at + length)];
        if (name === 'write') store.write(at, range.fill(value), 'bytes');
        else if (name === 'erase') store.erase(at, range.fill(0xff).length, 'erase');
        else if (name === 'read') expect(readStore(store, at, length).equals(range)).toBe(true);
        else if (name === 'sync') storage.sync();
        else twins.push({ storage: storage.fork(new Events()), model: Buffer.from(model) });
      }
      for (const { storage, model } of twins) expect(readStore(storage.open(spec)).equals(model)).toBe(true);
      expect(onDisk() === twins[0].model.toString('latin1')).toBe(true);
    }),
  );
});

test('a store that grows refuses a write before its start', () => {
  const store = new Storage(new Events(), true).open({ name: 'file', blank: 0 });
  store.write(2, Uint8Array.of(1), 'bytes');
  expect(store.size).toBe(3);
  expect(() => store.write(-1, Uint8Array.of(1), 'bytes')).toThrow('access past the end of file');
});
