import type { DtNode } from '../../dts/node.ts';
import { decodeUtf8 } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';
import { defineTopic } from '../../lib/events.ts';
import { defineSlot, Slots } from '../../lib/slots.ts';
import type { Store } from '../../state/store.ts';
import type { Binding } from './bind.ts';
import type { Device, DeviceClass, Devices, Driver, Hardware } from './driver.ts';

export const DEVICE_PROBED = defineTopic<Device>('probe');

const PROBED = defineSlot(() => false);

/** The live devices of one board, made as they are asked for. */
export class DeviceModel implements Devices {
  readonly #devices = new Map<Binding, BoundDevice>();

  constructor(
    private readonly bindings: readonly Binding[],
    readonly hardware: () => Hardware,
    private readonly slots = new Map<Binding, Slots>(),
  ) {}

  all(): Device[] {
    return this.bindings.map((binding) => this.device(binding));
  }

  list<T>(deviceClass: DeviceClass<T>): Device<T>[] {
    const members = this.bindings.filter((binding) => binding.driver.class === deviceClass);
    return members.sort((a, b) => a.seq - b.seq).map((binding) => this.device(binding) as Device<T>);
  }

  find<T>(deviceClass: DeviceClass<T>, seq: number): Device<T> | undefined {
    const binding = this.bindings.find((binding) => binding.driver.class === deviceClass && binding.seq === seq);
    return binding && (this.device(binding) as Device<T>);
  }

  at(node: DtNode | undefined): Device | undefined {
    const binding = this.bindings.find((binding) => binding.node === node);
    return binding && this.device(binding);
  }

  device(binding: Binding): Device {
    let device = this.#devices.get(binding);
    if (!device) {
      const slots = this.slots.get(binding) ?? new Slots();
      device = new BoundDevice(binding, this, slots);
      this.slots.set(binding, slots);
      this.#devices.set(binding, device);
    }
    return device;
  }

  fork(hardware: () => Hardware): DeviceModel {
    const slots = new Map(Array.from(this.slots, ([binding, slots]) => [binding, slots.fork()]));
    return new DeviceModel(this.bindings, hardware, slots);
  }
}

class BoundDevice implements Device {
  readonly node: DtNode;
  readonly name: string;
  readonly driver: Driver;
  readonly seq: number;
  #built: { readonly value: unknown } | undefined;

  constructor(
    private readonly binding: Binding,
    private readonly model: DeviceModel,
    readonly slots: Slots,
  ) {
    this.node = binding.node;
    this.driver = binding.driver;
    this.seq = binding.seq;
    this.name = this.node.name || 'root_driver';
  }

  get parent(): Device | undefined {
    return this.binding.parent && this.model.device(this.binding.parent);
  }

  get children(): Device[] {
    return this.binding.children.map((child) => this.model.device(child));
  }

  get hardware(): Hardware {
    return this.model.hardware();
  }

  get probed(): boolean {
    return this.slots.get(PROBED);
  }

  use(): unknown {
    if (this.#built) return this.#built.value;
    this.parent?.use();
    this.#built = { value: this.driver.probe(this) };
    if (!this.probed) {
      this.slots.set(PROBED, true);
      this.hardware.events.emit(DEVICE_PROBED, this);
    }
    return this.#built.value;
  }

  as<U>(deviceClass: DeviceClass<U>): U {
    if (this.driver.class === deviceClass) return this.use() as U;
    throw new BoardError(`${this.node.path} is not a device of class ${deviceClass.name}`, 'ENODEV');
  }

  store(label: string, size: number, blank = 0, grain?: number): Store {
    return this.hardware.storage.open({ name: `${this.node.path}:${label}`, size, blank, grain });
  }

  image(property: string, size: number, blank: number, grain?: number): Store {
    const name = decodeUtf8(this.node.string(property) ?? '');
    const file = name && this.hardware.host.image(name);
    if (!file) return this.store('contents', size, blank, grain);
    return this.hardware.storage.open({ name, file, size, blank, grain });
  }
}
