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
import type { Profile } from '../profile/profile.ts';
import type { Command } from '../shell/command.ts';
import type { Firmware, Shell } from '../shell/firmware.ts';
import { Hush } from '../shell/hush.ts';

export interface FirmwareParts extends Omit<Hardware, 'devices'> {
  readonly profile: Profile;
  /** The code of the commands that the profile names. */
  readonly commands: readonly Command[];
  readonly port: SerialPort;
  readonly slots: Slots;
}

/** Devices reach the rest of the board, so they are made with the firmware that they belong to. */
export type DeviceMaker = (hardware: () => Hardware) => DeviceModel;

/** One life of the firmware, from a reset to the next. It holds no state of its own: that is all in its parts. */
export class RunningFirmware implements Firmware {
  readonly profile: Profile;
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

  constructor(parts: FirmwareParts, makeDevices: DeviceMaker) {
    this.profile = parts.profile;
    this.tree = parts.tree;
    this.ram = parts.ram;
    this.clock = parts.clock;
    this.random = parts.random;
    this.storage = parts.storage;
    this.host = parts.host;
    this.events = parts.events;
    this.outside = parts.outside;
    this.slots = parts.slots;
    this.devices = makeDevices(() => this);
    this.ram.windows = () => flashWindows(this.devices);
    this.console = new Console(parts.port, this, parts.slots, parts.profile.maxLineLength);
    this.env = new Environment(this);
    this.shell = new Hush(this, parts.commands);
  }
}
