import { MiB } from '../../lib/numbers.ts';
import { defineSlot } from '../../lib/slots.ts';
import { readStore, type Store } from '../../state/store.ts';
import { type Device, type Driver, defineClass } from '../model/driver.ts';
import { restoreStore, saveStore } from '../model/saved-store.ts';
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
const EXT_CSD = { rstFunction: 162, bootBusConditions: 177, partitionConfig: 179 };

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

  /** False, with no change, if the card has no such hardware partition. */
  select(hardwarePartition: number): boolean {
    if (!this.open(hardwarePartition)) return false;
    this.device.slots.get(REGISTERS).selected = hardwarePartition;
    return true;
  }

  /** Undefined if the slot is empty, or the card has no such hardware partition. */
  open(hardwarePartition = this.selected): BlockDevice | undefined {
    const { seq, hardware } = this.device;
    const user = this.#area(0);
    const store = user && hardwarePartition !== 0 ? this.#area(hardwarePartition) : user;
    const writeProtected = hardwarePartition !== 0 && this.bootProtected;
    const traits = { hardwarePartition, writeProtected, removable: !this.isEmmc };
    return store && new BlockDevice('mmc', seq, store, hardware.events, traits);
  }

  get bootConfig(): BootConfig {
    const register = this.#readRegister(EXT_CSD.partitionConfig);
    return { acknowledge: (register & 0x40) !== 0, partition: (register >> 3) & 7 };
  }

  set bootConfig({ acknowledge, partition }: BootConfig) {
    this.#writeRegister(EXT_CSD.partitionConfig, (acknowledge ? 0x40 : 0) | ((partition & 7) << 3));
  }

  setBootBus(width: number, retained: number, mode: number): void {
    this.#writeRegister(EXT_CSD.bootBusConditions, (mode << 3) | (retained << 2) | width);
  }

  /** The field can be programmed once: false, with no change, if it already holds another value. */
  setResetFunction(value: number): boolean {
    const current = this.#readRegister(EXT_CSD.rstFunction);
    if (current === 0) this.#writeRegister(EXT_CSD.rstFunction, value);
    return current === 0 || current === value;
  }

  /** What has no file of its own, by its name in the state file. */
  storesInMemory(): [string, Store][] {
    const stores = MMC_AREAS.flatMap(({ label, property }, index): [string, Store][] => {
      const store = this.device.node.has(property) ? undefined : this.#area(index);
      return store ? [[label, store]] : [];
    });
    return this.isEmmc ? [...stores, ['ext-csd', this.#extCsd()]] : stores;
  }

  #readRegister(index: number): number {
    return readStore(this.#extCsd(), index, 1).readUInt8();
  }

  #writeRegister(index: number, value: number): void {
    this.#extCsd().write(index, Uint8Array.of(value), 'atomic');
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
  state: {
    read(device, saved) {
      for (const [name, store] of new MmcSlot(device).storesInMemory()) restoreStore(saved, name, store);
    },
    write(device, saved) {
      for (const [name, store] of new MmcSlot(device).storesInMemory()) saveStore(saved, name, store);
    },
  },
};
