// Putting a board together. The options (options/) edit a `Setup`, mostly its devicetree; this file binds drivers to the
// tree, and makes the profile and the firmware. life-cycle.ts then runs the board.
import { type Clock, SimulatedClock } from '../../drivers/clock.ts';
import { DRIVERS } from '../../drivers/index.ts';
import { LOADED } from '../../drivers/loaded.ts';
import { type Binding, bindTree } from '../../drivers/model/bind.ts';
import { DeviceModel } from '../../drivers/model/devices.ts';
import { Ram } from '../../drivers/ram.ts';
import { ramBanks } from '../../drivers/ram-banks.ts';
import { Events } from '../../lib/events.ts';
import { Random } from '../../lib/random.ts';
import { Slots } from '../../lib/slots.ts';
import { Host } from '../../state/host.ts';
import { Storage } from '../../state/storage.ts';
import { rememberLoad } from '../boot/origins.ts';
import { COMMAND_GROUPS } from '../commands/index.ts';
import type { SerialPort } from '../console/serial-port.ts';
import { findEnvConfigs } from '../env/configs.ts';
import { builtInProfile } from '../profile/built-in.ts';
import { builtInDefaults } from '../profile/default-env.ts';
import type { Profile } from '../profile/profile.ts';
import { socOf } from '../profile/soc.ts';
import type { Command } from '../shell/command.ts';
import { BLOCK_INTERFACES } from '../storage/block/interfaces.ts';
import { type DeviceMaker, type FirmwareParts, RunningFirmware } from './firmware.ts';
import { applyOptions, type BoardOptions } from './options/index.ts';
import { Setup } from './setup.ts';

const BUILT_IN_COMMANDS = COMMAND_GROUPS.flatMap((group) => group.commands);
const BLOCK_DRIVERS = BLOCK_INTERFACES.map(({ access }) => access.driver);

/** What a board is handed by whoever runs it. */
export interface Surroundings {
  readonly port: SerialPort;
  readonly clock: Clock;
  /** Where relative paths start. */
  readonly folder: string;
  /** Give this to hear the events of putting the board together. */
  readonly events?: Events;
  /** Adds commands and chips that are the caller's own code, after the options. */
  extend?(setup: Setup): void;
}

/** What stays the same through every restart, and in every fork. */
interface Design {
  readonly bindings: readonly Binding[];
  /** Every command that there is code for. A profile picks among them. */
  readonly modelledCommands: readonly Command[];
}

/** One board, put together. Its firmware has not started until a `LifeCycle` runs it. */
export class Assembly {
  readonly #design: Design;
  /** Without a `DeviceMaker`: that of a fork holds the parent, which must be free to go. */
  #parts: FirmwareParts;
  #firmware: RunningFirmware;

  private constructor(design: Design, parts: FirmwareParts, makeDevices: DeviceMaker) {
    this.#design = design;
    this.#parts = parts;
    this.#firmware = new RunningFirmware(parts, makeDevices);
    parts.events.on(LOADED, (load) => rememberLoad(this.#firmware, load));
  }

  static create(options: BoardOptions, surroundings: Surroundings): Assembly {
    const { port, clock, folder, events = new Events() } = surroundings;
    const setup = new Setup(folder);
    applyOptions(options, setup);
    surroundings.extend?.(setup);
    const { tree, outside } = setup;
    const ram = new Ram(ramBanks(tree));
    const bindings = bindTree(tree, [...DRIVERS, ...BLOCK_DRIVERS, ...setup.drivers]);
    const commands = withBuiltInCommands(setup.commands);
    const profile = builtInProfile({
      soc: socOf(tree),
      commands: namesOf(commands),
      customCommands: namesOf(setup.commands),
      defaultEnv: setup.defaultEnv ?? [...new Map([...builtInDefaults(ram.banks[0]), ...setup.defaultChanges])],
    });
    const design = { bindings, modelledCommands: commands };
    const parts = {
      profile,
      commands,
      tree,
      ram,
      clock,
      events,
      outside,
      port,
      random: new Random(setup.seed),
      storage: new Storage(events, setup.snapshot),
      host: new Host(setup.hostAccess, setup.images),
      slots: new Slots(),
    };
    const board = new Assembly(design, parts, (hardware) => new DeviceModel(bindings, hardware));
    board.#finish(setup);
    return board;
  }

  /** A new object after each restart. */
  get firmware(): RunningFirmware {
    return this.#firmware;
  }

  /** Makes the firmware another build of U-Boot. That is for a board that has not started since its last restart. */
  install(profile: Profile): void {
    const { devices } = this.#firmware;
    const commands = this.#design.modelledCommands.filter(({ name }) => profile.commands.has(name));
    this.#replaceParts({ profile, commands }, (hardware) => devices.fork(hardware));
  }

  /** Forgets what the firmware and the chips' registers held. RAM keeps its contents only through a reset. */
  restart(cause: 'reset' | 'power-cycle'): void {
    const oldRam = this.#parts.ram;
    const ram = cause === 'reset' ? oldRam : new Ram(oldRam.banks);
    this.#replaceParts({ ram, slots: new Slots() }, (hardware) => new DeviceModel(this.#design.bindings, hardware));
  }

  /** A twin in the same state, on simulated time and with no listeners. It never writes to a host file. */
  fork(port: SerialPort): Assembly {
    const old = this.#firmware;
    const events = new Events();
    const parts = {
      ...this.#parts,
      events,
      port,
      ram: old.ram.fork(),
      clock: SimulatedClock.from(old.clock),
      random: old.random.fork(),
      storage: old.storage.fork(events),
      outside: old.outside.fork(),
      slots: old.slots.fork(),
    };
    return new Assembly(this.#design, parts, (hardware) => old.devices.fork(hardware));
  }

  /** The part of putting a board together that needs its devices. */
  #finish(setup: Setup): void {
    const machine = this.#firmware;
    try {
      for (const device of machine.devices.all()) device.driver.check?.(device);
      for (const step of setup.onceBound) step(machine);
      this.install({ ...machine.profile, envConfigs: findEnvConfigs(machine, setup.fwEnvLines) });
    } finally {
      machine.storage.sync();
    }
  }

  #replaceParts(changes: Partial<FirmwareParts>, makeDevices: DeviceMaker): void {
    this.#parts = { ...this.#parts, ...changes };
    this.#firmware = new RunningFirmware(this.#parts, makeDevices);
  }
}

function namesOf(commands: readonly Command[]): Set<string> {
  return new Set(commands.map(({ name }) => name));
}

/** A command that an option adds replaces the built-in one of its name. */
function withBuiltInCommands(added: readonly Command[]): Command[] {
  const replaced = namesOf(added);
  return [...BUILT_IN_COMMANDS.filter(({ name }) => !replaced.has(name)), ...added];
}
