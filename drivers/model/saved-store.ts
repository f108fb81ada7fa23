import type { DtNode } from '../../dts/node.ts';
import { isFilledWith } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';
import { hex } from '../../lib/numbers.ts';
import { readStore, type Store } from '../../state/store.ts';
import type { Device, Driver } from './driver.ts';

/**
 * Puts a store into the state file, as a child node with its `size` and a `data-<hex offset>` property for each
 * piece that is not blank. A store with a file of its own is left out.
 */
export function saveStore(saved: DtNode, name: string, store: Store): void {
  if (store.spec.file !== undefined) return;
  const node = saved.ensureChild(name);
  node.properties.clear();
  node.setCells('size', Math.floor(store.size / 2 ** 32), store.size);
  for (const { offset, length } of store.used()) {
    const chunk = readStore(store, offset, length);
    if (!isFilledWith(chunk, store.spec.blank)) node.setBytes(`data-${hex(offset)}`, chunk);
  }
}

export function restoreStore(saved: DtNode, name: string, store: Store): void {
  const node = saved.child(name);
  if (!node || store.spec.file !== undefined) return;
  const size = node.number('size');
  if (size !== store.size) throw new BoardError(`${node.path} holds ${size} bytes, but this device has ${store.size}`);
  for (const [property, data] of node.properties) {
    const offset = /^data-([0-9a-f]+)$/.exec(property)?.[1];
    if (offset) store.write(Number.parseInt(offset, 16), data, 'bookkeeping');
  }
}

/** The `state` of a driver whose devices remember nothing but these stores, each under its name. */
export function savedStores(storesOf: (device: Device) => Iterable<readonly [string, Store]>): Driver['state'] {
  return {
    read(device, saved) {
      for (const [name, store] of storesOf(device)) restoreStore(saved, name, store);
    },
    write(device, saved) {
      for (const [name, store] of storesOf(device)) saveStore(saved, name, store);
    },
  };
}
