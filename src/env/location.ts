import type { DeviceClass } from '../../drivers/model/driver.ts';
import { BoardError } from '../../lib/errors.ts';
import { hex, MiB } from '../../lib/numbers.ts';
import type { Machine } from '../console/machine.ts';
import type { EnvConfig, Place } from '../profile/env-config.ts';
import { HEADER_SIZE } from './image.ts';

/** One copy, opened. It moves whole images and knows nothing of their format. Failures are `BoardError`s. */
export interface EnvCopy {
  read(): Uint8Array;
  /** Replaces the copy and keeps what is around it. It prints the location's words of progress. */
  write(image: Uint8Array): void;
  /** Clears bits in place, where the medium can: for the obsolete flag, and `env erase`. */
  clear?(offset: number, length: number): void;
}

/** A kind of place to keep the environment, by the name that `env select` takes. */
export interface EnvLocation {
  readonly name: string;
  readonly readOnly?: boolean;
  /** Used when the tree does not configure this location. Undefined if the board lacks the device. */
  defaults(machine: Machine): Omit<EnvConfig, 'location'> | undefined;
  /** `index` is 1 for the redundant copy. */
  open(machine: Machine, place: Place, size: number, index: number): EnvCopy;
  /** Runs once before the copies are opened, for a load, a save or an erase. */
  prepare?(machine: Machine, config: EnvConfig): void;
  /** What follows a finished save on the console; `index` is undefined without redundancy. */
  saved?(index: number | undefined): string;
}

/** That of U-Boot's own sandbox. */
export const DEFAULT_ENV_SIZE = 0x2000;
export const MAX_ENV_SIZE = 16 * MiB;

/** The locations that can clear a flag without an erase. */
const NOR_LOCATIONS = ['SPIFlash', 'Flash'];

/** The format that U-Boot gives so many copies in a location. */
export function layoutFor(location: string, copies: number): Pick<EnvConfig, 'header' | 'scheme'> {
  return { header: copies === 2 ? 'flagged' : 'plain', scheme: NOR_LOCATIONS.includes(location) ? 'flag' : 'count' };
}

/** For the locations whose `device` is the path of a node. */
export function deviceAt<T>({ devices, tree }: Machine, place: Place, deviceClass: DeviceClass<T>): T {
  const device = devices.at(tree.find(place.device));
  if (!device) throw new BoardError(`there is no device at ${place.device}`, 'ENODEV');
  return device.as(deviceClass);
}

/** Two counted copies of the default size. */
export function redundantDefaults(first: Place, second: Place): Omit<EnvConfig, 'location'> {
  return { size: DEFAULT_ENV_SIZE, header: 'flagged', scheme: 'count', places: [first, second] };
}

/** The offset of a copy on a device of `deviceSize` bytes. */
export function locate(place: Place, size: number, deviceSize: number): number {
  const offset = place.offset < 0 ? deviceSize + place.offset : place.offset;
  if (offset >= 0 && offset + size <= deviceSize) return offset;
  const at = `${place.offset < 0 ? '-' : ''}0x${hex(Math.abs(place.offset))}`;
  throw new BoardError(`an environment of 0x${hex(size)} bytes at ${at} does not fit on ${place.device}`, 'EIO');
}

/** Fails if the size or the places make no sense. The message begins with `origin`, if there is one. */
export function checkConfig({ size, header, places: [first, second] }: EnvConfig, origin?: string): void {
  const prefix = origin === undefined ? '' : `${origin}: `;
  const smallest = HEADER_SIZE[header] + 1;
  if (size < smallest || size > MAX_ENV_SIZE) {
    throw new BoardError(
      `${prefix}the environment's size must be from ${smallest} bytes to 16 MiB, not 0x${hex(size)}`,
    );
  }
  const together = first && second && first.device === second.device && first.file === second.file;
  if (together && Math.abs(first.offset - second.offset) < size) {
    throw new BoardError(`${prefix}the two copies of the environment overlap`);
  }
}
