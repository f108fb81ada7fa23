import { BUTTON, LED, type Line, labelOf } from '../../../drivers/gpio/lines.ts';
import type { DeviceClass } from '../../../drivers/model/driver.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { defineCommand, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { explainFailure } from '../failure.ts';

const LABEL_COLUMNS = 15;

const stateOf = ({ on }: Line): string => (on ? 'on' : 'off');

function list({ devices, console }: Firmware, deviceClass: DeviceClass<Line>): number {
  for (const device of devices.list(deviceClass)) {
    console.println(`${labelOf(device).padEnd(LABEL_COLUMNS)} ${device.probed ? stateOf(device.use()) : '<inactive>'}`);
  }
  return 0;
}

function requireLine(
  firmware: Firmware,
  deviceClass: DeviceClass<Line>,
  kind: string,
  label: ByteString,
  fold = (text: ByteString): ByteString => text,
): Line {
  const line = attempt(() =>
    firmware.devices
      .list(deviceClass)
      .find((device) => fold(labelOf(device)) === fold(label))
      ?.use(),
  );
  if (line && !(line instanceof BoardError)) return line;
  if (line) explainFailure(firmware, line, 'point its gpios at a free line of a sandbox,gpio bank');
  throw new BoardError(`${kind} '${label}' not found (err=${line?.errno ?? -19})`, 'ENODEV');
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
    if (label === 'list') return list(firmware, LED);
    if (action === 'blink' && period === undefined) return USAGE;
    const line = requireLine(firmware, LED, 'LED', label);
    if (action === undefined) firmware.console.println(`LED '${label}': ${stateOf(line)}`);
    else if (action === 'on' || action === 'off') line.set(action === 'on');
    else if (action === 'toggle') line.set(!line.on);
    else if (action === 'blink') throw new BoardError(`LED '${label}' operation failed (err=-38)`, 'ENOSYS');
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
    if (label === 'list') return list(firmware, BUTTON);
    // U-Boot ignores the case of a button's label, but not of an LED's.
    const line = requireLine(firmware, BUTTON, 'Button', label, (text) => text.toLowerCase());
    firmware.console.println(stateOf(line));
    return line.on ? 0 : 1;
  },
});
