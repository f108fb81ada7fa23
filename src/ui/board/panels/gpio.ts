import { allPins } from '../../../../drivers/gpio/bank.ts';
import { BUTTON, LED, labelOf, lineOf, Line as Wire } from '../../../../drivers/gpio/lines.ts';
import { driveLine } from '../../../../drivers/gpio/names.ts';
import { decodeUtf8 } from '../../../../lib/bytes.ts';
import type { Firmware } from '../../../shell/firmware.ts';
import type { Line } from '../../style.ts';
import { type PanelFactory, TONES } from '../panel.ts';

interface Item {
  readonly label: string;
  readonly wire: Wire;
  /** For off and on. */
  readonly states: readonly [string, string];
}

/** Buttons first, then LEDs, then every pin. */
function itemsOf(firmware: Firmware): Item[] {
  const { devices } = firmware;
  const wired = (deviceClass: typeof LED, states: Item['states']): Item[] =>
    devices.list(deviceClass).flatMap((device) => {
      const wire = lineOf(devices, device.node);
      return wire ? [{ label: `${decodeUtf8(labelOf(device))} (${wire.pin.name})`, wire, states }] : [];
    });
  const pins = allPins(firmware).map((pin): Item => {
    const direction = pin.registers.output ? 'output' : 'input';
    return { label: pin.name, wire: new Wire(pin, 0), states: [`${direction} 0`, `${direction} 1`] };
  });
  return [...wired(BUTTON, ['released', 'held']), ...wired(LED, ['dark', 'lit']), ...pins];
}

/** Drives the line to its other state, or lets it go. */
function toggle({ wire }: Item): void {
  if (wire.pin.driven === undefined) driveLine(wire, wire.on ? 0 : 1);
  else driveLine(wire, undefined);
}

export const gpioPanel: PanelFactory = (board) => {
  const count = itemsOf(board.firmware).length;
  if (count === 0) return undefined;
  let selected = 0;
  return {
    title: 'GPIO',
    hints: [{ label: 'Space', action: 'Hold or let go' }],
    press(key) {
      const item = itemsOf(board.firmware)[selected];
      const isSpace = key.name === 'character' && key.text === ' ';
      if (key.name === 'up') selected = (selected + count - 1) % count;
      else if (key.name === 'down') selected = (selected + 1) % count;
      else if (item && (key.name === 'enter' || isSpace)) toggle(item);
      else return false;
      return true;
    },
    lines({ height }) {
      const items = itemsOf(board.firmware);
      const width = Math.max(...items.map(({ label }) => label.length));
      const lines = items.map((item, index): Line => {
        const { label, wire, states } = item;
        return [
          { text: `${index === selected ? '>' : ' '} ${label.padEnd(width)}  `, click: () => toggle(item) },
          { text: states[wire.on ? 1 : 0], style: wire.on ? TONES.good : TONES.faint },
          { text: wire.pin.driven === undefined ? '' : '  driven', style: TONES.changed },
        ];
      });
      const first = Math.max(0, selected + 1 - height);
      return lines.slice(first, first + height);
    },
  };
};
