import type { DtNode } from '../../dts/node.ts';
import { BoardError } from '../../lib/errors.ts';
import { hex } from '../../lib/numbers.ts';
import { defineSlot } from '../../lib/slots.ts';
import { type Device, type Driver, defineClass } from '../model/driver.ts';
import { I2C_CHIP, type I2cChip } from './chip.ts';
import { I2C_TRANSFER } from './transfer.ts';

export const I2C_BUS = defineClass<I2cBus>('i2c');

const STANDARD_SPEED = 100_000;
/** Eight bits and the acknowledge. */
const CLOCKS_PER_BYTE = 9;
const SPEED = defineSlot<number | undefined>(() => undefined);
const NOTHING = new Uint8Array();

/** A chip on the bus, and the node that gives it its address. */
interface Seat {
  readonly node: DtNode;
  readonly address: number;
  readonly chip: Device;
}

/** An I2C controller, and the wires to its chips. */
export class I2cBus {
  readonly #seats: Seat[] = [];

  constructor(readonly device: Device) {
    const { devices } = device.hardware;
    for (const node of device.node.children) {
      const chip = devices.at(node.follow('sandbox,emul') ?? node);
      const address = node.u32('reg');
      if (node.enabled && address !== undefined && chip?.driver.class === I2C_CHIP) {
        this.#seats.push({ node, address, chip });
      }
    }
  }

  /** In hertz. */
  get speed(): number {
    return this.device.slots.get(SPEED) ?? this.device.node.u32('clock-frequency') ?? STANDARD_SPEED;
  }

  set speed(hertz: number) {
    this.device.slots.set(SPEED, hertz);
  }

  /** Whether a chip acknowledges the address. */
  probe(address: number): boolean {
    return this.#exchange(address, NOTHING, NOTHING, 0);
  }

  /** Sends, then fills `received` after a repeated start. `offsetLength` only helps traces to decode it. */
  transfer(address: number, sent: Uint8Array, received: Uint8Array = NOTHING, offsetLength = 0): void {
    if (this.#exchange(address, sent, received, offsetLength)) return;
    throw new BoardError(`No chip answers at address ${hex(address, 2)} of I2C bus ${this.device.seq}`, 'ENOENT');
  }

  /** Whether the address was acknowledged. */
  #exchange(address: number, sent: Uint8Array, received: Uint8Array, offsetLength: number): boolean {
    const seat = this.#seats.find((seat) => seat.address === address) ?? this.#seatThatSpans(address);
    const chip = seat?.chip.as(I2C_CHIP);
    const acknowledged = seat !== undefined && (chip?.start?.(address - seat.address) ?? true);
    const bytes = 1 + (acknowledged ? sent.length + received.length : 0);
    // So that polling a busy chip comes to an end on simulated time.
    this.device.hardware.clock.skip((bytes * CLOCKS_PER_BYTE * 1e6) / (this.speed || STANDARD_SPEED));
    if (chip && acknowledged) converse(chip, sent, received);
    const { events } = this.device.hardware;
    if (events.heard(I2C_TRANSFER)) {
      events.emit(I2C_TRANSFER, {
        bus: this.device.seq,
        address,
        device: seat?.node.name,
        acknowledged,
        sent,
        received,
        offsetLength,
      });
    }
    return acknowledged;
  }

  #seatThatSpans(address: number): Seat | undefined {
    return this.#seats.find(
      (seat) => address > seat.address && address < seat.address + (seat.chip.as(I2C_CHIP).addresses ?? 1),
    );
  }
}

function converse(chip: I2cChip, sent: Uint8Array, received: Uint8Array): void {
  if (sent.length) chip.write(sent);
  if (received.length) chip.read(received.fill(0xff));
  chip.stop?.();
}

export const i2cBusDriver: Driver<I2cBus> = {
  name: 'sandbox_i2c',
  class: I2C_BUS,
  compatible: ['sandbox,i2c'],
  children: 'by-compatible',
  probe: (device) => new I2cBus(device),
};

/** The node that holds chip models, in the bindings of U-Boot's sandbox. */
export const chipHolderDriver: Driver<undefined> = {
  name: 'i2c_emul_parent_drv',
  class: defineClass('i2c_emul_parent'),
  compatible: ['sandbox,i2c-emul-parent'],
  children: 'by-compatible',
  probe: () => undefined,
};
