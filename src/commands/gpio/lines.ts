import { BUTTON, LED, type Line, labelOf } from '../../../drivers/gpio/lines.ts';
import type { DeviceClass } from '../../../drivers/model/driver.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError, ERRNO } from '../../../lib/errors.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { explainFailure } from '../failure.ts';

const LABEL_COLUMNS = 15;

const stateOf = ({ on }: Line): string => (on ? 'on' : 'off');

interface LineKind {
  readonly deviceClass: DeviceClass<Line>;
  /** As U-Boot's messages call it. */
  readonly noun: string;
  sameLabel(a: ByteString, b: ByteString): boolean;
}

// U-Boot ignores the case of a button's label, but not of an LED's.
const LEDS: LineKind = { deviceClass: LED, noun: 'LED', sameLabel: (a, b) => a === b };
const BUTTONS: LineKind = {
  deviceClass: BUTTON,
  noun: 'Button',
  sameLabel: (a, b) => a.toLowerCase() === b.toLowerCase(),
};

function list({ devices, console }: Firmware, { deviceClass }: LineKind): void {
  for (const device of devices.list(deviceClass)) {
    const state = device.probed ? stateOf(device.use()) : '<inactive>';
    console.println(`${labelOf(device).padEnd(LABEL_COLUMNS)} ${state}`);
  }
}

function requireLine(firmware: Firmware, { deviceClass, noun, sameLabel }: LineKind, label: ByteString): Line {
  const notFound = (errno: number): BoardError =>
    new BoardError(`${noun} '${label}' not found (err=${errno})`, 'ENODEV');
  const line = attempt(() => {
    const device = firmware.devices.list(deviceClass).find((device) => sameLabel(labelOf(device), label));
    return device?.use();
  });
  if (!line) throw notFound(-ERRNO.ENODEV);
  if (line instanceof BoardError) {
    explainFailure(firmware, line, 'point its gpios at a free line of a sandbox,gpio bank');
    throw notFound(line.errno);
  }
  return line;
}

export const led = defineCommand({
  name: 'led',
  summary: 'show or switch an LED',
  usage: ['list', '<label> [on | off | toggle]'],
  minArgs: 1,
  maxArgs: 3,
  repeatable: true,
  complete: ({ devices }, args) => (args.length > 1 ? ['on', 'off', 'toggle'] : devices.list(LED).map(labelOf)),
  run(firmware, [label = '', action, period]) {
    if (label === 'list') return list(firmware, LEDS);
    if (action === 'blink' && period === undefined) return USAGE;
    const line = requireLine(firmware, LEDS, label);
    if (action === 'blink') throw new BoardError(`LED '${label}' operation failed (err=${-ERRNO.ENOSYS})`, 'ENOSYS');
    if (action === undefined) firmware.console.println(`LED '${label}': ${stateOf(line)}`);
    else if (action === 'on' || action === 'off') line.set(action === 'on');
    else if (action === 'toggle') line.set(!line.on);
    else explainFailure(firmware, new BoardError(`led ignores the state '${action}'`), 'use on, off or toggle');
    return 0;
  },
});

export const button = defineCommand({
  name: 'button',
  summary: 'succeed if a button is held',
  usage: ['list', '<label>'],
  minArgs: 1,
  maxArgs: 1,
  repeatable: true,
  complete: ({ devices }) => devices.list(BUTTON).map(labelOf),
  run(firmware, [label = '']) {
    if (label === 'list') return list(firmware, BUTTONS);
    const line = requireLine(firmware, BUTTONS, label);
    firmware.console.println(stateOf(line));
    return line.on ? 0 : 1;
  },
});
