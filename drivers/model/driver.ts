// The driver model, after U-Boot's: each node of the devicetree is bound to a driver by its `compatible`, each driver
// belongs to a class that has one interface, and a device is probed when it is first used. Start here, with the types.
// bind.ts matches nodes to drivers and numbers them, once for a tree; devices.ts makes the live devices of one board.
// saved-state.ts and saved-store.ts move what devices remember to and from the state file.
import type { DtNode } from '../../dts/node.ts';
import type { Events } from '../../lib/events.ts';
import type { Random } from '../../lib/random.ts';
import type { Slots } from '../../lib/slots.ts';
import type { Host } from '../../state/host.ts';
import type { Storage } from '../../state/storage.ts';
import type { Store } from '../../state/store.ts';
import type { Clock } from '../clock.ts';
import type { Ram } from '../ram.ts';

/** One interface, `T`, that several drivers can offer. `name` is also the stem of its aliases, as in `spi0`. */
export interface DeviceClass<T> {
  readonly name: string;
  /** Never set: it carries the type of the interface. */
  readonly offers?: T;
}

export function defineClass<T>(name: string): DeviceClass<T> {
  return { name };
}

export interface Driver<T = unknown> {
  readonly name: string;
  readonly class: DeviceClass<T>;
  readonly compatible: readonly string[];
  /** How the node's children are bound: each by its own `compatible`, or all to one driver. By default they are not. */
  readonly children?: 'by-compatible' | Driver;
  /**
   * Builds the interface, on first use. A fork calls it again around a copy of the device's slots, so whatever
   * changes, and whatever was learnt over a bus, belongs in a slot or a store, never in the object alone.
   */
  probe(device: Device): T;
  /** Runs when the board is put together, to fail early on a bad node or file. Keep it cheap. */
  check?(device: Device): void;
  /** Moves what the device remembers between its stores and its node of the state file. */
  readonly state?: {
    read(device: Device, saved: DtNode): void;
    write(device: Device, saved: DtNode): void;
  };
}

/** A node of the tree, bound to its driver. */
export interface Device<T = unknown> {
  readonly node: DtNode;
  readonly name: string;
  readonly driver: Driver<T>;
  /** Its number within its class: from an alias, or else the next one free. */
  readonly seq: number;
  readonly parent: Device | undefined;
  readonly children: readonly Device[];
  readonly hardware: Hardware;
  /** The registers of its chip and the variables of its driver: copied by a fork, lost with the power. */
  readonly slots: Slots;
  readonly probed: boolean;
  /** The driver's interface; the first call probes the device, after its parent. */
  use(): T;
  /** The same, for a device whose class the type does not tell, such as a parent. */
  as<U>(deviceClass: DeviceClass<U>): U;
  /** Lasting bytes of this device, held in memory. */
  store(label: string, size: number, blank?: number, grain?: number): Store;
  /** The same, but in the image file that a property of the node names, if it does. */
  image(property: string, size: number, blank: number, grain?: number): Store;
}

export interface Devices {
  /** In the order of the tree. */
  all(): Device[];
  /** By ascending number. */
  list<T>(deviceClass: DeviceClass<T>): Device<T>[];
  find<T>(deviceClass: DeviceClass<T>, seq: number): Device<T> | undefined;
  at(node: DtNode | undefined): Device | undefined;
}

/** The board below its firmware. */
export interface Hardware {
  /** The control devicetree. It never changes once bound. */
  readonly tree: DtNode;
  readonly devices: Devices;
  readonly ram: Ram;
  readonly clock: Clock;
  readonly random: Random;
  readonly storage: Storage;
  readonly host: Host;
  readonly events: Events;
  /** What is plugged in from outside, such as a held button or a network. It stays through a power cycle. */
  readonly outside: Slots;
}
