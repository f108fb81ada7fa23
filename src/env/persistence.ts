import { attempt, BoardError, ERRNO } from '../../lib/errors.ts';
import { defineTopic } from '../../lib/events.ts';
import { defineSlot } from '../../lib/slots.ts';
import type { Machine } from '../console/machine.ts';
import type { EnvConfig } from '../profile/env-config.ts';
import type { Variable } from '../profile/profile.ts';
import type { Environment } from './environment.ts';
import { type ByteOrder, decodeImage, type EnvImage, encodeImage, FLAGGED_HEADER } from './image.ts';
import { importEntries } from './import.ts';
import { DEFAULT_ENV_SIZE, type EnvCopy, type EnvLocation } from './location.ts';
import { LOCATIONS } from './locations/index.ts';
import { activeCopy, nextSave } from './redundancy.ts';

export const NOWHERE: EnvConfig = Object.freeze({
  location: 'nowhere',
  size: DEFAULT_ENV_SIZE,
  header: 'flagged',
  scheme: 'count',
  places: [],
});

/** A load found no copy with a good CRC. */
export const ENV_BAD_CRC = defineTopic<EnvConfig>('env bad crc');

export interface ActiveCopy {
  readonly index: number;
  readonly flag: number;
  readonly byteOrder: ByteOrder;
}

export interface Persistence {
  config: EnvConfig | undefined;
  /** `unread` after `env select`, until the location is first loaded or saved. */
  active: ActiveCopy | 'unread' | undefined;
  usesDefaults: boolean;
  /** The variables as they were last loaded or saved. */
  stored: readonly Variable[];
}

export const PERSISTENCE = defineSlot(
  (): Persistence => ({ config: undefined, active: 'unread', usesDefaults: false, stored: [] }),
);

/** The selected location: at first the profile's, or else the first SPI flash. */
export function selectedConfig(machine: Machine): EnvConfig {
  const state = machine.slots.get(PERSISTENCE);
  state.config ??= machine.profile.envConfigs[0] ?? configFor(machine, 'SPIFlash') ?? NOWHERE;
  return state.config;
}

function configFor(machine: Machine, location: string): EnvConfig | undefined {
  const configured = machine.profile.envConfigs.find((config) => config.location === location);
  if (configured) return configured;
  if (location === NOWHERE.location) return NOWHERE;
  const defaults = LOCATIONS.find(({ name }) => name === location)?.defaults(machine);
  return defaults && Object.freeze({ location, ...defaults });
}

export function locationOf(config: EnvConfig): EnvLocation | undefined {
  return LOCATIONS.find(({ name }) => name === config.location);
}

export function selectLocation(machine: Machine, location: string): void {
  const state = machine.slots.get(PERSISTENCE);
  const selected = selectedConfig(machine);
  const config = location === selected.location ? selected : configFor(machine, location);
  if (!config) throw new BoardError(`Select Environment on ${location}: driver not found`, 'ENODEV');
  if (config !== selected) {
    state.config = config;
    state.active = 'unread';
  }
  if (config !== NOWHERE) state.usesDefaults = false;
}

function openCopies(machine: Machine, config: EnvConfig): EnvCopy[] {
  const location = locationOf(config);
  if (!location) return [];
  location.prepare?.(machine, config);
  return config.places.map((place, index) => location.open(machine, place, config.size, index));
}

/** The newest good copy. It fails only if no copy can be read at all. */
export function readStored(machine: Machine, config: EnvConfig): (EnvImage & ActiveCopy) | undefined {
  const reads = openCopies(machine, config).map((copy) => attempt(() => copy.read()));
  if (reads[0] instanceof BoardError && reads.every((read) => read instanceof BoardError)) throw reads[0];
  const images = reads.map((read) => (read instanceof BoardError ? undefined : decodeImage(read, config.header)));
  const index = activeCopy(images) ?? 0;
  const image = images[index];
  return image && { ...image, index };
}

export function restoreDefaults(env: Environment): void {
  importEntries(env, env.machine.profile.defaultEnv, { replace: true, force: true });
  env.machine.slots.get(PERSISTENCE).usesDefaults = true;
}

/** Replaces the environment with the stored one. If there is none, it takes the defaults, and fails. */
export function loadEnvironment(env: Environment): void {
  const { machine } = env;
  const state = machine.slots.get(PERSISTENCE);
  const config = selectedConfig(machine);
  const image = attempt(() => readStored(machine, config));
  if (image && !(image instanceof BoardError)) {
    // As on a board, an entry with no name only hides those after it.
    attempt(() => importEntries(env, image.entries, { replace: true, force: true }));
    state.active = { index: image.index, flag: image.flag, byteOrder: image.byteOrder };
  } else {
    restoreDefaults(env);
    state.active = undefined;
  }
  state.stored = Object.freeze(env.variables());
  if (image instanceof BoardError) throw image;
  if (image || config.places.length === 0) return;
  machine.events.emit(ENV_BAD_CRC, config);
  throw new BoardError('bad CRC', 'ENOMSG');
}

/** Writes the copy that is not active, and only then gives up the one that was. */
export function saveEnvironment(env: Environment): void {
  const { machine } = env;
  const state = machine.slots.get(PERSISTENCE);
  const config = selectedConfig(machine);
  const copies = openCopies(machine, config);
  const known = state.active === 'unread' ? attempt(() => readStored(machine, config)) : state.active;
  const active = known instanceof BoardError ? undefined : known;
  const next = { ...nextSave(config.scheme, copies.length, active), byteOrder: active?.byteOrder ?? 'little' };
  const variables = env.variables();
  const image = attempt(() => encodeImage(variables, config, next));
  if (image instanceof BoardError) {
    throw new BoardError(`${image.message}\nCannot export environment: errno = ${ERRNO[image.code]}`, 'EIO');
  }
  copies[next.index]?.write(image);
  if (config.scheme === 'flag') {
    const { offset, size } = FLAGGED_HEADER.flag;
    copies[1 - next.index]?.clear?.(offset, size);
  }
  const redundantIndex = copies.length === 2 ? next.index : undefined;
  machine.console.print(locationOf(config)?.saved?.(redundantIndex) ?? '');
  state.active = next;
  state.stored = Object.freeze(variables);
}

/** Spoils every copy, so that the next start takes the defaults. */
export function eraseEnvironment(machine: Machine): void {
  const config = selectedConfig(machine);
  for (const copy of openCopies(machine, config)) {
    if (copy.clear) copy.clear(0, config.size);
    else copy.write(new Uint8Array(config.size));
  }
}
