import type { Clock } from '../../drivers/clock.ts';
import type { DeviceModel } from '../../drivers/model/devices.ts';
import type { Hardware } from '../../drivers/model/driver.ts';
import { flashWindows } from '../../drivers/parallel-nor/index.ts';
import type { Ram } from '../../drivers/ram.ts';
import type { DtNode } from '../../dts/node.ts';
import type { Events } from '../../lib/events.ts';
import type { Random } from '../../lib/random.ts';
import type { Slots } from '../../lib/slots.ts';
import type { Host } from '../../state/host.ts';
import type { Storage } from '../../state/storage.ts';
import { Console } from '../console/console.ts';
import type { SerialPort } from '../console/serial-port.ts';
import { Environment } from '../env/environment.ts';
import type { Variable } from '../env/table.ts';
import type { Command } from '../shell/command.ts';
import type { Firmware, Shell } from '../shell/firmware.ts';
import { Hush } from '../shell/hush.ts';

/** What a firmware image would have compiled in. */
export interface Build {
  readonly commands: readonly Command[];
  readonly defaultEnv: readonly Variable[];
}

export interface FirmwareParts extends Omit<Hardware, 'devices'> {
  readonly port: SerialPort;
  readonly slots: Slots;
  devices(hardware: () => Hardware): DeviceModel;
}

/** One life of the firmware, from a reset to the next. It holds no state of its own: that is all in its parts. */
export class RunningFirmware implements Firmware {
  readonly tree: DtNode;
  readonly ram: Ram;
  readonly clock: Clock;
  readonly random: Random;
  readonly storage: Storage;
  readonly host: Host;
  readonly events: Events;
  readonly outside: Slots;
  readonly slots: Slots;
  readonly devices: DeviceModel;
  readonly console: Console;
  readonly env: Environment;
  readonly shell: Shell;

  constructor(build: Build, parts: FirmwareParts) {
    ({ tree: this.tree, ram: this.ram, clock: this.clock, random: this.random, storage: this.storage } = parts);
    ({ host: this.host, events: this.events, outside: this.outside, slots: this.slots } = parts);
    this.devices = parts.devices(() => this);
    this.ram.windows = () => flashWindows(this.devices);
    this.console = new Console(parts.port, this, parts.slots);
    this.env = new Environment(this, build.defaultEnv);
    this.shell = new Hush(this, build.commands);
  }
}
