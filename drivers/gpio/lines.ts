// The drivers of what is wired to a GPIO line: LEDs, buttons and hogs.
import type { DtNode } from '../../dts/node.ts';
import type { ByteString } from '../../lib/bytes.ts';
import { attempt, BoardError } from '../../lib/errors.ts';
import { type Device, type Devices, type Driver, defineClass } from '../model/driver.ts';
import { GPIO, type Level, lineCount, Pin } from './bank.ts';
import { BUTTONS_COMPATIBLE, GPIO_FLAG, lineSpec } from './binding.ts';

/** A pin as its user sees it: on or off, whichever level that is. */
export class Line {
  constructor(
    readonly pin: Pin,
    private readonly flags: number,
  ) {}

  get on(): boolean {
    return this.pin.level === this.levelFor(true);
  }

  levelFor(on: boolean): Level {
    const activeLow = (this.flags & GPIO_FLAG.ACTIVE_LOW) !== 0;
    return on === activeLow ? 0 : 1;
  }

  set(on: boolean): void {
    this.pin.configure({ output: true, latch: this.levelFor(on) });
  }

  claim(owner: ByteString): void {
    const { pin, flags } = this;
    if (pin.registers.owner) throw new BoardError(`GPIO ${pin.name} belongs to ${pin.registers.owner}`, 'EBUSY');
    pin.configure({ owner, output: false, pull: pullOf(flags) });
  }
}

function pullOf(flags: number): Level | undefined {
  if (flags & GPIO_FLAG.PULL_UP) return 1;
  if (flags & GPIO_FLAG.PULL_DOWN) return 0;
  return undefined;
}

export const LED = defineClass<Line>('led');
export const BUTTON = defineClass<Line>('button');

export const labelOf = ({ node }: Device): ByteString => node.string('label') ?? node.name;

/** The line that a node's `gpios` names, unless its controller has no driver here. It probes nothing. */
export function lineOf(devices: Devices, node: DtNode): Line | undefined {
  const spec = lineSpec(node);
  const bank = devices.at(spec?.controller);
  if (!spec || bank?.driver.class !== GPIO || spec.line >= lineCount(bank)) return undefined;
  return new Line(new Pin(bank, spec.line), spec.flags);
}

function probeLine(device: Device, setUp?: (line: Line) => void): Line {
  const line = lineOf(device.hardware.devices, device.node);
  if (!line) throw new BoardError(`${device.node.path}: gpios names no line of a sandbox,gpio bank`, 'ENOENT');
  // A fork probes again, around registers that are already set up.
  if (!device.probed) {
    line.claim(`${device.name}.gpios`);
    setUp?.(line);
  }
  return line;
}

const ledDriver: Driver<Line> = {
  name: 'gpio_led',
  class: LED,
  compatible: [],
  probe(device) {
    const state = device.node.string('default-state');
    return probeLine(device, (line) => line.set(state === 'keep' ? line.on : state === 'on'));
  },
};

const buttonDriver: Driver<Line> = {
  name: 'button_gpio',
  class: BUTTON,
  compatible: [],
  probe: (device) => probeLine(device),
};

function group(name: string, compatible: string, children: Driver): Driver {
  return { name, class: defineClass(name), compatible: [compatible], children, probe: () => undefined };
}

export const lineDrivers: readonly Driver[] = [
  group('gpio_leds', 'gpio-leds', ledDriver),
  group('gpio_keys', BUTTONS_COMPATIBLE, buttonDriver),
];

/** What the firmware sets without being asked: the hogs, and the LEDs that have a `default-state`. */
export function applyPowerOnLevels(devices: Devices): void {
  const hogs = devices.list(GPIO).flatMap(({ node }) => node.children.filter((child) => child.has('gpio-hog')));
  // A line that is already taken is left as it is.
  for (const hog of hogs) attempt(() => applyHog(devices, hog));
  for (const led of devices.list(LED)) {
    if (led.node.has('default-state')) attempt(() => led.use());
  }
}

function applyHog(devices: Devices, hog: DtNode): void {
  const line = lineOf(devices, hog);
  if (!line) return;
  line.claim(`${hog.string('line-name') ?? hog.name}.gpio-hog`);
  if (hog.has('output-high') || hog.has('output-low')) line.set(hog.has('output-high'));
}
