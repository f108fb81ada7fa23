import { BoardError, SilentFailure } from '../../lib/errors.ts';
import { MiB } from '../../lib/numbers.ts';
import { type Field, u8 } from '../../lib/record.ts';
import { defineSlot } from '../../lib/slots.ts';
import { readStore, type Store } from '../../state/store.ts';
import { type Device, type Driver, defineClass } from '../model/driver.ts';
import { savedStores } from '../model/saved-store.ts';
import { BlockDevice } from './block-device.ts';
import { openDiskImage } from './disk-image.ts';

/** By hardware partition: the name of its store, and the property that gives it a file. */
export const MMC_AREAS = [
  { label: 'user', property: 'filename' },
  { label: 'boot0', property: 'sandbox,boot0-filename' },
  { label: 'boot1', property: 'sandbox,boot1-filename' },
] as const;

const DEFAULT_USER_SIZE = MiB;
const DEFAULT_BOOT_SIZE = 4 * MiB;
const EXT_CSD_SIZE = 512;
const EXT_CSD = { rstNFunction: u8(162), bootBusConditions: u8(177), partitionConfig: u8(179) };

// The bits of PARTITION_CONFIG.
const BOOT_ACK = 0x40;
const BOOT_PARTITION_ENABLE = { shift: 3, mask: 7 };

// The bits of BOOT_BUS_CONDITIONS, above the width.
const RESET_BOOT_BUS_CONDITIONS_SHIFT = 2;
const BOOT_MODE_SHIFT = 3;

/** The lasting fields of an eMMC's PARTITION_CONFIG register. */
export interface BootConfig {
  readonly acknowledge: boolean;
  /** What the boot ROM reads: 0 for nothing, 1 or 2 for a boot partition, 7 for the user area. */
  readonly partition: number;
}

const REGISTERS = defineSlot(() => ({ selected: 0, bootProtected: false }));

/** An SD or eMMC slot, with what is in it. */
export class MmcSlot {
  readonly isEmmc: boolean;

  constructor(private readonly device: Device) {
    const marks = ['no-sd', 'sandbox,boot-size', MMC_AREAS[1].property, MMC_AREAS[2].property];
    this.isEmmc = marks.some((property) => device.node.has(property));
  }

  /** The hardware partition that transfers go to. Power-up selects the user area. */
  get selected(): number {
    return this.device.slots.get(REGISTERS).selected;
  }

  /** Power-on write protection, which only a reset of the card ends. */
  get bootProtected(): boolean {
    return this.device.slots.get(REGISTERS).bootProtected;
  }

  protectBoot(): void {
    this.device.slots.get(REGISTERS).bootProtected = true;
  }

  /** Throws a `SilentFailure`, and changes nothing, if the slot is empty or the card has no such hardware partition. */
  select(hardwarePartition: number): void {
    if (!this.open(hardwarePartition)) {
      throw new SilentFailure(`${this.device.name} has no hardware partition ${hardwarePartition}`, 'ENODEV');
    }
    this.device.slots.get(REGISTERS).selected = hardwarePartition;
  }

  /** Undefined if the slot is empty, or the card has no such hardware partition. */
  open(hardwarePartition = this.selected): BlockDevice | undefined {
    const { seq, hardware } = this.device;
    const user = this.#area(0);
    const store = user && hardwarePartition !== 0 ? this.#area(hardwarePartition) : user;
    const writeProtected = hardwarePartition !== 0 && this.bootProtected;
    const traits = { hardwarePartition, writeProtected, removable: !this.isEmmc };
    return store && new BlockDevice({ iface: 'mmc', number: seq }, store, hardware.events, traits);
  }

  get bootConfig(): BootConfig {
    const register = this.#readRegister(EXT_CSD.partitionConfig);
    const { shift, mask } = BOOT_PARTITION_ENABLE;
    return { acknowledge: (register & BOOT_ACK) !== 0, partition: (register >> shift) & mask };
  }

  set bootConfig({ acknowledge, partition }: BootConfig) {
    const { shift, mask } = BOOT_PARTITION_ENABLE;
    this.#writeRegister(EXT_CSD.partitionConfig, (acknowledge ? BOOT_ACK : 0) | ((partition & mask) << shift));
  }

  setBootBus(width: number, retained: number, mode: number): void {
    const conditions = (mode << BOOT_MODE_SHIFT) | (retained << RESET_BOOT_BUS_CONDITIONS_SHIFT) | width;
    this.#writeRegister(EXT_CSD.bootBusConditions, conditions);
  }

  /** The field can be programmed once. Asking again for the value that it holds is no failure. */
  setResetFunction(value: number): void {
    const current = this.#readRegister(EXT_CSD.rstNFunction);
    if (current === 0) {
      this.#writeRegister(EXT_CSD.rstNFunction, value);
    } else if (current !== value) {
      throw new BoardError('RST_n_FUNCTION is already programmed, and cannot change', 'EROFS');
    }
  }

  /** What has no file of its own, by its name in the state file. */
  storesInMemory(): [string, Store][] {
    const stores = MMC_AREAS.flatMap(({ label, property }, index): [string, Store][] => {
      const store = this.device.node.has(property) ? undefined : this.#area(index);
      return store ? [[label, store]] : [];
    });
    return this.isEmmc ? [...stores, ['ext-csd', this.#extCsd()]] : stores;
  }

  #readRegister({ offset, size }: Field<number>): number {
    return readStore(this.#extCsd(), offset, size).readUInt8();
  }

  #writeRegister({ offset }: Field<number>, value: number): void {
    this.#extCsd().write(offset, Uint8Array.of(value), 'atomic');
  }

  #extCsd(): Store {
    return this.device.store('ext-csd', EXT_CSD_SIZE);
  }

  #area(hardwarePartition: number): Store | undefined {
    const { device } = this;
    const area = MMC_AREAS[hardwarePartition];
    if (!area || (hardwarePartition > 0 && !this.isEmmc)) return undefined;
    if (device.node.has(area.property)) return openDiskImage(device, area.property);
    const size = hardwarePartition ? this.#bootSize() : (device.node.number('sandbox,size') ?? DEFAULT_USER_SIZE);
    return device.store(area.label, size);
  }

  /** The two boot partitions of an eMMC are of one size, so one without a file follows the other. */
  #bootSize(): number {
    const { device } = this;
    const withFile = MMC_AREAS.slice(1).find(({ property }) => device.node.has(property));
    const other = withFile && openDiskImage(device, withFile.property);
    return device.node.number('sandbox,boot-size') ?? other?.size ?? DEFAULT_BOOT_SIZE;
  }
}

export const MMC = defineClass<MmcSlot>('mmc');

export const mmcDriver: Driver<MmcSlot> = {
  name: 'mmc_sandbox',
  class: MMC,
  compatible: ['sandbox,mmc'],
  probe: (device) => new MmcSlot(device),
  state: savedStores((device) => new MmcSlot(device).storesInMemory()),
};
