import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Clock, SimulatedClock } from '../../drivers/clock.ts';
import { DRIVERS } from '../../drivers/index.ts';
import { LOADED } from '../../drivers/loaded.ts';
import { type Binding, bindTree } from '../../drivers/model/bind.ts';
import { DeviceModel } from '../../drivers/model/devices.ts';
import { Ram } from '../../drivers/ram.ts';
import { ramBanks } from '../../drivers/ram-banks.ts';
import { BoardError, onHost } from '../../lib/errors.ts';
import { Events } from '../../lib/events.ts';
import { Random } from '../../lib/random.ts';
import { Slots } from '../../lib/slots.ts';
import { Host, type HostAccess } from '../../state/host.ts';
import { Storage } from '../../state/storage.ts';
import { rememberLoad } from '../boot/origins.ts';
import { COMMAND_GROUPS } from '../commands/index.ts';
import type { SerialPort } from '../console/serial-port.ts';
import { builtInDefaults } from '../env/defaults.ts';
import { type Build, RunningFirmware } from './firmware.ts';
import { applyOptions, type BoardOptions } from './options/index.ts';
import { Setup } from './setup.ts';

const BUILT_IN_COMMANDS = COMMAND_GROUPS.flatMap((group) => group.commands);

/** What a board is handed by whoever runs it. */
export interface Surroundings {
  readonly port: SerialPort;
  readonly clock: Clock;
  /** Where relative paths start. */
  readonly folder: string;
  /** Give this to hear the events of putting the board together. */
  readonly events?: Events;
}

/** One board, put together. Its firmware has not started until `startUp` runs on it. */
export class Assembly {
  #firmware: RunningFirmware;

  private constructor(
    private readonly bindings: readonly Binding[],
    private readonly build: Build,
    firmware: RunningFirmware,
  ) {
    this.#firmware = firmware;
    firmware.events.on(LOADED, (load) => rememberLoad(this.#firmware, load));
  }

  static create(options: BoardOptions, { port, clock, folder, events = new Events() }: Surroundings): Assembly {
    const setup = new Setup(folder);
    applyOptions(options, setup);
    const { tree, outside } = setup;
    const ram = new Ram(ramBanks(tree));
    const bindings = bindTree(tree, [...DRIVERS, ...setup.drivers]);
    const replaced = new Set(setup.commands.map((command) => command.name));
    const build = {
      commands: [...BUILT_IN_COMMANDS.filter((command) => !replaced.has(command.name)), ...setup.commands],
      defaultEnv: setup.defaultEnv ?? [...new Map([...builtInDefaults(ram), ...setup.defaultChanges])],
    };
    const firmware = new RunningFirmware(build, {
      ...{ tree, ram, clock, events, outside, port },
      random: new Random(options.seed ?? 1),
      storage: new Storage(events, options.snapshot ?? false),
      host: new Host(hostAccess(options.hostfs, folder), setup.images),
      slots: new Slots(),
      devices: (hardware) => new DeviceModel(bindings, hardware),
    });
    try {
      for (const device of firmware.devices.all()) device.driver.check?.(device);
      for (const step of setup.onceBound) step(firmware);
    } finally {
      firmware.storage.sync();
    }
    return new Assembly(bindings, build, firmware);
  }

  /** A new object after each restart. */
  get firmware(): RunningFirmware {
    return this.#firmware;
  }

  /** Forgets what the firmware and the chips' registers held. RAM keeps its contents only through a reset. */
  restart(cause: 'reset' | 'power-cycle'): void {
    const old = this.#firmware;
    this.#firmware = new RunningFirmware(this.build, {
      ...old,
      port: old.console.port,
      ram: cause === 'reset' ? old.ram : new Ram(old.ram.banks),
      slots: new Slots(),
      devices: (hardware) => new DeviceModel(this.bindings, hardware),
    });
  }

  /** A twin in the same state, on simulated time and with no listeners. It never writes to a host file. */
  fork(port: SerialPort): Assembly {
    const old = this.#firmware;
    const events = new Events();
    const twin = new RunningFirmware(this.build, {
      ...{ tree: old.tree, host: old.host, events, port },
      ram: old.ram.fork(),
      clock: SimulatedClock.from(old.clock),
      random: old.random.fork(),
      storage: old.storage.fork(events),
      outside: old.outside.fork(),
      slots: old.slots.fork(),
      devices: (hardware) => old.devices.fork(hardware),
    });
    return new Assembly(this.bindings, this.build, twin);
  }
}

function hostAccess(hostfs: BoardOptions['hostfs'], folder: string): HostAccess {
  if (typeof hostfs !== 'string') return hostfs ? { folder, confined: false } : undefined;
  const root = resolve(folder, hostfs);
  if (!onHost(`cannot open ${hostfs}`, () => statSync(root)).isDirectory()) {
    throw new BoardError(`${hostfs} is not a folder`, 'ENOTDIR');
  }
  return { folder: root, confined: true };
}
